// @ts-check
// The keys and the buttons that only a fault tree has.

import { html, setAttributes, setText } from "../../base/dom.js";
import { trees } from "../loading.js";
import { SMALLEST } from "./fitting.js";
import { MOST_PLACES } from "./folding.js";
import { TreeScene } from "./scene.js";

/** @typedef {import("./types.js").Place} Place */

/** @type {(place: Place, all: Place[], stride: number) => Place | undefined} */
function beside(place, all, stride) {
  const row = all.filter(({ depth }) => depth === place.depth);
  return row[row.indexOf(place) + stride];
}

/** @type {Record<string, (place: Place, all: Place[]) => Place | null | undefined>} */
const MOVES = {
  ArrowUp: (place) => place.parent,
  ArrowDown: (place) => place.inputs[0],
  ArrowLeft: (place, all) => beside(place, all, -1),
  ArrowRight: (place, all) => beside(place, all, 1),
  n: (place, all) => all[(all.indexOf(place) + 1) % all.length],
  p: (place, all) => all.at(all.indexOf(place) - 1),
};

export class TreeControls {
  #labels = html("button", { hidden: true, title: "Show the label of each event" }, "Labels");
  #folds = html("button", { hidden: true });

  /** @param {import("../canvas.js").Canvas} canvas */
  constructor(canvas) {
    this.canvas = canvas;
    canvas.element.querySelector(".view").prepend(this.#labels, this.#folds);
    // Before those who listen for the keys of a network.
    canvas.svg.addEventListener("keydown", (/** @type {KeyboardEvent} */ event) => this.#onKey(event), { capture: true });
    canvas.svg.addEventListener("focusin", (/** @type {FocusEvent} */ { target }) => {
      const place = this.#scene?.at(/** @type {Element} */ (target));
      if (place && !canvas.isBusy) this.#scene?.bringIntoView(place);
    });
  }

  get #scene() {
    const { scene } = /** @type {{ scene: unknown }} */ (this.canvas);
    return scene instanceof TreeScene ? scene : null;
  }

  refresh() {
    const scene = this.#scene;
    this.#labels.hidden = !scene?.fitting.hasLabels;
    const mayUnfold = scene?.isFolded && scene.tree.placeCount <= MOST_PLACES;
    this.#folds.hidden = !mayUnfold && !(scene?.isChosen && scene.viewport.scale < SMALLEST);
    if (!scene) return;
    setText(this.#folds, mayUnfold ? "Unfold all" : "Fold");
    this.#folds.onclick = () => {
      scene.unfoldAll(Boolean(mayUnfold));
      if (this.#folds.hidden) scene.canvas.focus({ preventScroll: true });
    };
    const onclick = () => {
      scene.fitting.wantsLabels = !scene.showsLabels;
      scene.fit();
    };
    setAttributes(this.#labels, { "aria-pressed": `${Boolean(scene.showsLabels)}`, onclick });
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const [scene, { tour }] = [this.#scene, this.canvas];
    if (!scene || event.ctrlKey || event.metaKey || event.altKey) return;
    const [all, key] = [[...scene.items.keys()], event.key.length === 1 ? event.key.toLowerCase() : event.key];
    const place = scene.at(/** @type {Element} */ (event.target)) ?? scene.current(/** @type {Place | undefined} */ (/** @type {unknown} */ (tour.stop)));
    const isPress = key === " " || (key === "Enter" && (scene.foldsByBox || place?.kind === "more"));
    if (Object.hasOwn(MOVES, key)) {
      if (key === "ArrowDown" && place?.kind === "gate" && place.hidden.length) scene.toggle(place);
      const from = scene.current(place);
      const next = from ? (MOVES[key](from, all) ?? from) : all[0];
      scene.canvas.focus({ preventScroll: true });
      scene.bringIntoView(next);
      tour.stopAt(next);
    } else if (isPress && place && place.kind !== "event" && place.kind !== "house") {
      scene.toggle(place);
      tour.stopAt(scene.current(place) ?? scene.current(place.parent ?? place));
    } else return;
    event.preventDefault();
    event.stopImmediatePropagation();
  }
}

Object.assign(trees, { Scene: TreeScene, Controls: TreeControls });
