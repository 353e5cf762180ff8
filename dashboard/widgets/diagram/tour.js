// @ts-check
// Going through a drawing by keyboard: each stop lights up, and is said for a screen reader.

import { html, setText } from "../base/dom.js";

/**
 * @typedef {import("./map/types.js").Item} Item
 * @typedef {import("./map/types.js").Marks} Marks
 */

/** @type {Record<string, string>} */
const STATES = { lit: "lit", cut: "in the cut", critical: "critical", failed: "failed", down: "down" };
/** @type {Record<string, number>} */
const STRIDES = { n: 1, p: -1 };

/**
 * @param {Item} item
 * @param {Marks} marks
 */
export function spoken(item, marks) {
  const { state = "", note } = (item.component && Object.hasOwn(marks.components ?? {}, item.component) && marks.components?.[item.component]) || {};
  const what = "id" in item ? (item.component ? `Component ${item.component}` : `Node ${item.id}`) : `${item.component ? `Component ${item.label ?? item.component}` : "Perfect edge"}`;
  return [what, STATES[state], note].filter(Boolean).join(", ");
}

export class Tour {
  element = html("div", { class: "unseen", "aria-live": "polite" });
  /** @type {Item | undefined} */
  stop;
  /** @type {((item: Item) => void) | undefined} */
  onStop;

  /** @param {import("./canvas.js").Canvas} canvas */
  constructor(canvas) {
    this.canvas = canvas;
    this.reset(false);
    canvas.svg.addEventListener("keydown", (/** @type {KeyboardEvent} */ event) => {
      const stride = STRIDES[event.key.toLowerCase()];
      if (stride && !(event.ctrlKey || event.metaKey || event.altKey)) this.go(stride);
    });
    canvas.svg.addEventListener("blur", () => canvas.scene.light([]));
  }

  /** @param {boolean} isTree Its keys are in tree/controls.js. */
  reset(isTree) {
    this.stop = undefined;
    const keys = isTree ? "The arrow keys go through the tree, and Space folds or unfolds a gate." : "Press N for the next part and P for the previous one, and Enter to choose it.";
    this.canvas.svg.setAttribute("aria-description", keys);
  }

  /** @param {number} stride */
  go(stride) {
    const { scene, wanted } = this.canvas;
    /** @type {Item[]} */
    const stops = [...scene.items.keys()].filter((item) => (wanted === "node" ? "id" in item : item.component || !wanted) && !["joint", "ghost"].includes(item.kind));
    const at = this.stop ? stops.indexOf(this.stop) : -1;
    this.stopAt(stops.at(at < 0 ? Math.min(stride, 0) : (at + stride) % stops.length));
  }

  /** @param {object | undefined} item A node, an edge, or a place in a fault tree. */
  stopAt(item) {
    this.stop = /** @type {Item | undefined} */ (item);
    if (!this.stop) return;
    this.canvas.scene.light([this.stop]);
    this.say();
    this.onStop?.(this.stop);
  }

  say() {
    /** @type {{ marks: Marks, spoken?(stop: object): string }} */
    const scene = this.canvas.scene;
    if (this.stop) setText(this.element, scene.spoken?.(this.stop) ?? spoken(this.stop, scene.marks));
  }
}
