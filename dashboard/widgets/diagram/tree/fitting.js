// @ts-check
// Chooses the words, the rows and the folds with which a fault tree can be read in its frame.

import { aroundSet, everything, fromTheTop, placesOf } from "./folding.js";
import { SYMBOL, layOut } from "./layout.js";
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
/** @type {Record<string, string>} The room for a number is fixed, so that the tree stands still while a slider moves. */
const WIDE_VALUES = { gate: "P=0.000102", transfer: "P=0.000102", event: "q=0.00123" };

export class Fitting {
  frame = { width: 0, height: 0 };
  /** @type {{ left: number, right: number, bottom: number }[]} The controls along its upper edge. */
  obstacles = [];
  /** @type {Set<string>} The kinds of place that keep room for a number. */
  valued = new Set();
  /** @type {string[]} The events of a lit set, which no fold hides. */
  lit = [];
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
      for (const perRow of this.#rowsFor(plan)) {
        const each = this.#tried(plan, withLabels, perRow);
        if (each.scale >= LEGIBLE) return each;
        tries.push(each);
      }
      const nearly = tries.find(({ scale }) => scale >= (LEGIBLE + SMALLEST) / 2);
      if (nearly) return nearly;
    }
    return tries.reduce((best, each) => (each.scale > 1.03 * best.scale ? each : best));
  }

  /** @param {Plan} plan */
  #rowsFor(plan) {
    const most = [...plan.values()].reduce((count, shown) => Math.max(count, shown.size + 1), this.lit.length);
    return PER_ROW.filter((perRow) => perRow === Infinity || perRow < most);
  }

  /**
   * With room to spare, and without narrow rows: of a large tree, less is clearer.
   * @param {Plan} plan
   */
  #fits = (plan) => this.#rowsFor(plan).some((perRow) => (perRow > 2 || plan.size <= 1) && this.#tried(plan, Boolean(this.wantsLabels), perRow).scale >= ROOMY);

  /**
   * @param {string[]} leaders
   * @returns {Plan}
   */
  opening(leaders) {
    const whole = this.tree.placeCount <= MOST_IN_A_FRAME && everything(this.tree);
    return whole && this.arranged(whole, false).scale >= SMALLEST ? whole : fromTheTop(this.tree, leaders, this.#fits);
  }

  /**
   * The usual plan, unless that would hide some of a lit set.
   * @param {Plan} usual
   * @param {string[]} failed
   */
  showing(usual, failed) {
    const { tree, lit } = this;
    const shown = new Set(placesOf(tree, usual).map((place) => place.component));
    if (lit.every((name) => shown.has(name))) return usual;
    const reasons = tree.reasons(failed);
    const isJustLegible = reasons.size && reasons.size < MOST_IN_A_FRAME && !this.#fits(reasons) && this.arranged(reasons, false).scale >= SMALLEST;
    return isJustLegible ? reasons : aroundSet(tree, lit, reasons, this.#fits);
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
      return { width, lines: lines.length, before, after: half + (this.valued.has(place.kind) ? typesetter.valueWidth(WIDE_VALUES[place.kind]) : 0) };
    };
    const places = placesOf(tree, plan, this.lit);
    const bounds = layOut(places, needsOf, perRow);
    /** @param {number} top */
    const below = (top) => {
      const scale = Math.max(Math.min((frame.width - 2 * MARGIN) / bounds.width, (frame.height - top - MARGIN) / bounds.height, LARGEST), 0.01);
      const [x, y] = [(frame.width - scale * bounds.width) / 2 - scale * bounds.left, (top + frame.height - MARGIN - scale * bounds.height) / 2];
      return { places, withLabels, scale, x, y };
    };
    const { x, y, scale } = below(MARGIN);
    const reach = scale * Math.max(places[0].width / 2, needsOf(places[0]).after);
    const inTheWay = this.obstacles.filter(({ left, right, bottom }) => bottom > y + scale * (places[0].height + SYMBOL) || (bottom > y && left < x + reach && right > x - reach));
    return below(Math.max(MARGIN, ...inTheWay.map(({ bottom }) => bottom + 2)));
  }
}
