// @ts-check
// Chooses the words, the rows and the folds with which a fault tree can be read in its frame.

import { aroundSet, everything, fromTheTop, placesOf } from "./folding.js";
import { layOut } from "./layout.js";
import { halfSymbol, isTransferred, remarkOf } from "./symbols.js";

/**
 * @typedef {import("./types.js").Place} Place
 * @typedef {import("./types.js").Plan} Plan
 */

export const LEGIBLE = 0.85; // Names are then 12 pixels high.
export const SMALLEST = 0.74; // To see all of a tree is worth smaller type.
export const MARGIN = 8;
const ROOMY = 0.93;
const LARGEST = 1.3;
const PER_ROW = [Infinity, 10, 8, 6, 4, 2];
const MOST_IN_A_FRAME = 300;
/** @type {Record<string, number>} Fixed, so that the tree stands still while a slider moves. */
const VALUE_WIDTHS = { gate: 64, transfer: 64, event: 52 };

export class Fitting {
  frame = { width: 0, height: 0 };
  /** @type {Set<string>} The kinds of place that keep room for a number. */
  valued = new Set();
  /** @type {boolean | undefined} Unless it is chosen, labels are shown where they fit. */
  wantsLabels;

  /** @param {import("./words.js").Typesetter} typesetter */
  constructor(typesetter) {
    this.typesetter = typesetter;
    const { gates, events } = (this.tree = typesetter.tree);
    this.hasLabels = [...gates.values(), ...events.values()].some((each) => each.label);
  }

  /**
   * The plainest layout that can be read, or else the one that comes nearest.
   * @param {Plan} plan
   */
  arranged(plan, mayLabel = this.hasLabels) {
    const tries = [];
    for (const withLabels of this.wantsLabels === undefined && mayLabel ? [true, false] : [Boolean(this.wantsLabels)]) {
      for (const perRow of PER_ROW) {
        const each = this.#tried(plan, withLabels, perRow);
        if (each.scale >= LEGIBLE) return each;
        tries.push(each);
      }
      const nearly = tries.find(({ scale }) => scale >= (LEGIBLE + SMALLEST) / 2);
      if (nearly) return nearly;
    }
    return tries.reduce((best, each) => (each.scale > 1.03 * best.scale ? each : best));
  }

  /**
   * With room to spare, and without narrow rows: of a large tree, less is clearer.
   * @param {Plan} plan
   */
  #fits = (plan) => PER_ROW.some((perRow) => (perRow > 2 || plan.size === 1) && this.#tried(plan, Boolean(this.wantsLabels), perRow).scale >= ROOMY);

  /** @returns {Plan} */
  opening() {
    const whole = this.tree.placeCount <= MOST_IN_A_FRAME && everything(this.tree);
    return whole && this.arranged(whole, false).scale >= SMALLEST ? whole : fromTheTop(this.tree, this.#fits);
  }

  /**
   * The usual plan, unless that would hide some of a lit set.
   * @param {Plan} usual
   * @param {import("./marking.js").Marking} marking
   */
  showing(usual, { members, failed }) {
    const { tree } = this;
    const shown = new Set(placesOf(tree, usual).map((place) => place.component));
    const isHidden = [...tree.withEffects(members)].some((name) => tree.uses.has(name) && !shown.has(name));
    return isHidden ? aroundSet(tree, members, failed, this.#fits) : usual;
  }

  /**
   * @param {Plan} plan
   * @param {boolean} withLabels
   * @param {number} perRow
   */
  #tried(plan, withLabels, perRow) {
    const { tree, typesetter, frame } = this;
    /** @param {Place} place */
    const needsOf = (place) => {
      const [{ width, lines }, half] = [typesetter.wordsOf(place, withLabels), halfSymbol(tree, place)];
      const before = isTransferred(tree, place) ? 28 : half + 7 * remarkOf(tree, place).length;
      return { width, lines: lines.length, before, after: half + (this.valued.has(place.kind) ? VALUE_WIDTHS[place.kind] : 0) };
    };
    const places = placesOf(tree, plan);
    const bounds = layOut(places, needsOf, perRow);
    const scale = Math.min((frame.width - 2 * MARGIN) / bounds.width, (frame.height - 2 * MARGIN) / bounds.height, LARGEST);
    return { places, bounds, withLabels, scale: Math.max(scale, 0.01) };
  }
}
