// @ts-check
// From the marks of components to the looks of every place in a fault tree.

import { strongest } from "./logic.js";
import { chanceText, described } from "./words.js";

/**
 * @typedef {import("./types.js").Mark} Mark
 * @typedef {import("./types.js").Place} Place
 */

const LEADING_WEIGHT = 0.3;
const MOST_LEADERS = 5;

export class Marking {
  /**
   * @param {import("./logic.js").Tree} tree
   * @param {import("./types.js").Marks} marks
   */
  constructor(tree, { components = {}, dimRest, isQuiet, chances }) {
    this.tree = tree;
    this.dimRest = dimRest;
    this.chances = chances ?? {};
    /** @type {Map<string, Mark>} */
    this.own = new Map(Object.entries(components));
    const stated = [...this.own].filter(([, { state }]) => state && state !== "dim");
    this.failed = stated.filter(([, { state }]) => state === "failed" || state === "down").map(([name]) => name);
    /** The set that is lit against a dim rest. */
    this.members = dimRest ? stated.map(([name]) => name) : [];
    /** Its events in the tree. A cause that has failed is seen in those that it takes along. */
    this.lit = dimRest ? [...new Set([...this.members, ...tree.withEffects(this.failed)])].filter((name) => tree.uses.has(name)) : [];
    const weighty = [...this.own].filter(([, { weight = 0 }]) => weight >= LEADING_WEIGHT);
    /** The most important. */
    this.leaders = weighty.sort(([, a], [, b]) => (b.weight ?? 0) - (a.weight ?? 0)).slice(0, MOST_LEADERS).map(([name]) => name);
    this.occurring = isQuiet ? new Map() : tree.occurring(this.failed);
    for (const name of tree.events.keys()) if (this.occurring.has(name) && !this.own.get(name)?.state?.match(/failed|down/)) this.own.set(name, { state: "down" });
    this.within = tree.marksWithin(this.own);
    this.valued = [...(chances ? ["gate", "transfer"] : []), ...([...this.own.values()].some((mark) => mark.note) ? ["event"] : [])];
  }

  /** @param {Place} place */
  looksOf(place) {
    const { kind, name, hidden } = place;
    const occurs = kind !== "more" && this.occurring.has(name);
    const own = kind === "event" ? this.own.get(name) : occurs ? { state: "failed" } : undefined;
    const mark = kind === "event" && this.dimRest && !own?.state && !own?.colour ? { state: "dim" } : own;
    const within = strongest(hidden.map((each) => this.within.get(each)));
    const chance = (kind === "gate" || kind === "transfer") && Object.hasOwn(this.chances, name) ? this.chances[name] : undefined;
    /** @param {number} digits */
    const value = (digits) => own?.note ?? (chance === undefined ? "" : `P ${chance === null ? "= …" : chanceText(chance, digits)}`);
    const facts = [kind === "gate" && hidden.length && "folded", occurs && "occurs", within && "with something marked inside", value(6)];
    return { mark, within, occurs, value: value(3).replace(/ (.) /, "\u200a$1\u200a"), title: [described(this.tree, place), ...facts].filter(Boolean).join(", ") };
  }
}
