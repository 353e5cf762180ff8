// @ts-check
// What follows from a fault tree's gates: which occur, why, and the way from the top to an event.

/**
 * @typedef {import("./types.js").Mark} Mark
 * @typedef {import("./types.js").Plan} Plan
 */

const URGENCY = ["lit", "critical", "cut", "down", "failed"];

/** @param {Mark | undefined} mark */
const strength = (mark) => (URGENCY.includes(mark?.state ?? "") ? 2 + URGENCY.indexOf(mark?.state ?? "") : mark?.colour ? (mark.weight ?? 0.6) : -1);

/**
 * The one that a folded gate shows for all that it holds.
 * @param {(Mark | undefined)[]} marks
 */
export const strongest = (marks) => marks.reduce((best, mark) => (strength(mark) > strength(best) ? mark : best), undefined);

export class Tree {
  /** @type {Map<string, number>} How many inputs each event or gate is. */
  uses = new Map();
  /** @type {Map<string, string[]>} */
  causesOf = new Map();
  /** @type {Map<string, [gate: string, at: number]>} The last step of a shortest way from the top. */
  #steps = new Map();
  /** @type {Map<string, Set<string>>} */
  #holders = new Map();

  /** @param {import("./types.js").Drawing} drawing */
  constructor({ gates, events, causes }) {
    this.top = gates[gates.length - 1].name;
    this.gates = new Map(gates.map((gate) => [gate.name, gate]));
    this.events = new Map(events.map((event) => [event.name, event]));
    this.hitBy = new Map(causes);
    for (const [cause, hit] of causes) for (const name of hit) this.causesOf.set(name, [...(this.causesOf.get(name) ?? []), cause]);
    const reached = new Set([this.top]);
    for (const gate of reached) {
      for (const [at, name] of this.inputsOf(gate).entries()) {
        this.uses.set(name, (this.uses.get(name) ?? 0) + 1);
        if (!reached.has(name)) this.#steps.set(name, [gate, at]);
        reached.add(name);
      }
    }
    this.topDown = [...reached].filter((name) => this.inputsOf(name).length);
    this.placeCount = gates.reduce((count, gate) => count + gate.inputs.length, 1);
  }

  /** @param {string} name */
  inputsOf(name) {
    return this.gates.get(name)?.inputs ?? [];
  }

  /**
   * An event, and every gate that it leads to.
   * @param {string} event
   */
  holdersOf(event) {
    const known = this.#holders.get(event);
    if (known) return known;
    const found = new Set([event]);
    for (const { name, inputs } of this.gates.values()) if (inputs.some((input) => found.has(input))) found.add(name);
    this.#holders.set(event, found);
    return found;
  }

  /**
   * These components, and all that fail with them through common causes.
   * @param {Iterable<string>} names
   */
  withEffects(names) {
    const all = new Set(names);
    for (const name of all) for (const hit of this.hitBy.get(name) ?? []) all.add(hit);
    return all;
  }

  /**
   * All events and gates that occur once these components have failed. Each has the number of
   * places that it takes to show why.
   * @param {Iterable<string>} failed
   */
  occurring(failed) {
    const sizes = new Map([...this.withEffects(failed)].map((name) => [name, 1]));
    for (const { name, k, inputs } of this.gates.values()) {
      const own = inputs.flatMap((input) => sizes.get(input) ?? []);
      if (own.length >= k) sizes.set(name, own.sort((a, b) => a - b).slice(0, k).reduce((sum, size) => sum + size, 1));
    }
    return sizes;
  }

  /**
   * Just enough inputs to show why the top event occurs. It is empty if that does not.
   * @param {Iterable<string>} failed
   * @returns {Plan}
   */
  reasons(failed) {
    const [sizes, plan] = [this.occurring(failed), new Map()];
    const wanted = new Set(sizes.has(this.top) ? [this.top] : []);
    for (const name of wanted) {
      const { k = 0, inputs = [] } = this.gates.get(name) ?? {};
      /** @param {number} at */
      const sizeAt = (at) => sizes.get(inputs[at]) ?? 0;
      const chosen = [...inputs.keys()].filter(sizeAt).sort((a, b) => sizeAt(a) - sizeAt(b)).slice(0, k);
      if (chosen.length) plan.set(name, new Set(chosen));
      for (const at of chosen) wanted.add(inputs[at]);
    }
    return plan;
  }

  /**
   * A copy of the plan that also shows this event or gate.
   * @param {Plan} plan
   * @param {string} name
   */
  withWayTo(plan, name) {
    const wider = new Map(plan);
    for (let step = this.#steps.get(name); step; step = this.#steps.get(step[0])) wider.set(step[0], new Set(wider.get(step[0])).add(step[1]));
    return wider;
  }

  /**
   * The marks of the events, and for each gate the strongest below it.
   * @param {Map<string, Mark | undefined>} marks
   */
  marksWithin(marks) {
    const within = new Map(marks);
    for (const { name, inputs } of this.gates.values()) within.set(name, strongest(inputs.map((input) => within.get(input))));
    return within;
  }
}
