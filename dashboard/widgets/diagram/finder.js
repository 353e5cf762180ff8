// @ts-check
// Search for a node or a component, and fly to it.

import { html, setAttributes } from "../base/dom.js";
import { folded } from "../base/pointing.js";
import { prefersStillness, scaledFrame } from "../base/scale.js";

/**
 * @typedef {import("./map/types.js").Item & { words?: string }} Item
 * @typedef {{ findable?: Item[], reveal?(name: string): Item | undefined }} Folding What a fault tree adds.
 * @typedef {{ scene: import("./map/map.js").MapScene & Folding, svg: SVGSVGElement, redraw(): void }} Canvas
 */

const MOST_MATCHES = 7;
const FLIGHT_MS = 450;
const NEIGHBOURS_PIXELS = 110;

/** @param {Item} item */
const nameOf = (item) => ("id" in item ? item.id : (item.label ?? item.component ?? ""));

/**
 * Whole names first, then those that begin so, then the rest; nodes before edges.
 * @param {Item[]} items
 * @param {string} words
 */
export function matching(items, words) {
  const wanted = folded(words.trim());
  /** @type {Item[][]} */
  const ranks = [[], [], []];
  for (const item of wanted ? items : []) {
    const names = [nameOf(item), item.component ?? "", item.words ?? ""].map(folded);
    if (names.includes(wanted)) ranks[0].push(item);
    else if (names[0].startsWith(wanted)) ranks[1].push(item);
    else if (names.some((name) => name.includes(wanted))) ranks[2].push(item);
  }
  return ranks.flat().slice(0, MOST_MATCHES);
}

export class Finder {
  /** @type {Item[]} */
  #matches = [];
  #chosen = 0;
  #list = html("div", { role: "listbox", "aria-label": "Matches" });

  /**
   * @param {Canvas} canvas
   * @param {(item: Item) => void} onFound
   */
  constructor(canvas, onFound) {
    this.canvas = canvas;
    this.onFound = onFound;
    this.input = html("input", {
      type: "search",
      placeholder: "Find",
      "aria-label": "Find a node or a component in the drawing",
      oninput: () => this.#search(),
      onblur: () => this.#list.replaceChildren(),
      onkeydown: (/** @type {KeyboardEvent} */ event) => this.#onKey(event),
    });
    this.element = html("div", { class: "finder", hidden: true }, this.input, this.#list);
  }

  #search() {
    const { findable, drawing } = this.canvas.scene;
    [this.#matches, this.#chosen] = [matching(findable ?? [...drawing.nodes, ...drawing.edges], this.input.value), 0];
    this.#show();
  }

  #show() {
    const options = this.#matches.map((item, at) => {
      const onpointerdown = (/** @type {Event} */ event) => {
        event.preventDefault();
        this.#go(item);
      };
      return setAttributes(html("div", { role: "option", onpointerdown }, nameOf(item)), { "aria-selected": `${at === this.#chosen}` });
    });
    const isInVain = this.input.value.trim() && !options.length;
    this.#list.replaceChildren(...(isInVain ? [html("div", { class: "muted" }, "Nothing has that name.")] : options));
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const count = this.#matches.length;
    if (event.key === "Enter" && count) this.#go(this.#matches[this.#chosen]);
    if (!count || (event.key !== "ArrowDown" && event.key !== "ArrowUp")) return;
    event.preventDefault();
    this.#chosen = (this.#chosen + (event.key === "ArrowDown" ? 1 : count - 1)) % count;
    this.#show();
  }

  /** @param {Item} item */
  #go(item) {
    this.#list.replaceChildren();
    const { scene } = this.canvas;
    const found = scene.reveal ? scene.reveal(item.component ?? "") : item;
    if (!scene.reveal) this.#fly(item);
    if (found) this.onFound(found);
  }

  /**
   * Until it is in the middle, with its neighbours around it.
   * @param {Item} item
   */
  #fly(item) {
    const { scene, svg } = this.canvas;
    const { viewport, nodeById, drawing, unit } = scene;
    const ids = "id" in item ? [item.id] : [item.from, item.to];
    const ends = ids.flatMap((id) => nodeById.get(id) ?? []);
    const lengths = ("id" in item ? drawing.edges.filter(({ from, to }) => from === item.id || to === item.id) : [item]).map((edge) => {
      const [start, end] = [edge.from, edge.to].flatMap((id) => nodeById.get(id) ?? []);
      return Math.hypot(start.x - end.x, start.y - end.y);
    });
    const reach = Math.max(...lengths, unit ?? 0) || NEIGHBOURS_PIXELS / viewport.scale;
    const { width, height } = scaledFrame(svg);
    const centre = { x: width / 2, y: height / 2 };
    const goal = { x: (ends[0].x + ends[ends.length - 1].x) / 2, y: (ends[0].y + ends[ends.length - 1].y) / 2 };
    const [from, scale, began] = [viewport.toScreen(goal), viewport.scale, performance.now()];
    const closer = Math.max(NEIGHBOURS_PIXELS / reach / scale, viewport.isFitted ? 1 : 0);
    const duration = prefersStillness() ? 1 : FLIGHT_MS;
    const step = () => {
      const done = Math.min((performance.now() - began) / duration, 1);
      const eased = done * done * (3 - 2 * done);
      viewport.scale = scale * closer ** eased;
      const now = viewport.toScreen(goal);
      viewport.pan(from.x + (centre.x - from.x) * eased - now.x, from.y + (centre.y - from.y) * eased - now.y);
      this.canvas.redraw();
      if (done < 1) requestAnimationFrame(step);
    };
    step();
  }
}
