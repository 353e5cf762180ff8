// @ts-check
// h, Q and Birnbaum's measure from the decision diagram that the library exports.
//
// Nothing is ever subtracted, so the rarest failure keeps all its digits. h and Q are summed apart.
// Birnbaum's measure is not taken as h(1) − h(0) but from a second diagram, which follows both
// branches of a node at once and ends in "critical" where one works and the other fails.

/**
 * @typedef {import("./types.js").Chance} Chance
 * @typedef {import("./types.js").Decisions} Decisions
 * @typedef {import("./types.js").Pivots} Pivots
 */

const FAILS = 0;
const WORKS = 1;
const FIRST = 2;
const MOST_PAIRS = 300_000;

/**
 * The second diagram, written as the first is, with WORKS for "critical". `entries` has for each
 * node of the first diagram its pair of branches, as a node of the next level.
 * @param {Int32Array[]} levels
 * @param {number} mostPairs
 */
function criticalDiagram(levels, mostPairs) {
  /** @type {{ levels: Int32Array[], entries: Int32Array[] }} */
  const found = { levels: [], entries: [] };
  /** @type {[number, number][]} */
  let pairs = [];
  let count = 0;
  for (const [at, level] of levels.entries()) {
    const width = FIRST + (levels[at + 1]?.length ?? 0) / 2;
    /** @type {Map<number, number>} */
    const numbers = new Map();
    /** @type {[number, number][]} */
    const next = [];
    /** @type {(low: number, high: number) => number} */
    const pair = (low, high) => {
      if (low === high || low === WORKS || high === FAILS) return FAILS;
      if (low === FAILS && high === WORKS) return WORKS;
      const number = numbers.get(low * width + high) ?? FIRST + next.push([low, high]) - 1;
      numbers.set(low * width + high, number);
      return number;
    };
    /** @type {(node: number, way: number) => number} */
    const child = (node, way) => (node < FIRST ? node : level[2 * (node - FIRST) + way]);
    found.levels.push(new Int32Array(2 * pairs.length).map((_, place) => pair(child(pairs[place >> 1][0], place & 1), child(pairs[place >> 1][1], place & 1))));
    found.entries.push(new Int32Array(level.length / 2).map((_, node) => pair(level[2 * node], level[2 * node + 1])));
    pairs = next;
    if ((count += pairs.length) > mostPairs) return null;
  }
  return found;
}

/**
 * A number for each node of each level, after two for the outcomes. One more level has only those.
 * @param {ArrayLike<number>[]} levels
 */
const tables = (levels) => [...levels, []].map((level) => new Float64Array(FIRST + level.length / 2));

/**
 * Fills in the probability of ending in `goal` from each node.
 * @param {ArrayLike<number>[]} levels
 * @param {Chance[]} chances By level.
 * @param {number} goal
 * @param {Float64Array[]} values
 */
function passUp(levels, chances, goal, values) {
  values[levels.length][goal] = 1;
  for (let at = levels.length - 1; at >= 0; at--) {
    const [level, here, below, { p, q }] = [levels[at], values[at], values[at + 1], chances[at]];
    here[goal] = 1;
    for (let place = 0; place < level.length; place += 2) here[FIRST + (place >> 1)] = q * below[level[place]] + p * below[level[place + 1]];
  }
}

/**
 * The probability of each gate of a fault tree, from a decision diagram for each.
 * @param {import("./types.js").GateDecisions} gates
 * @param {string[]} names
 * @param {Chance[]} chances
 * @returns {Record<string, number>}
 */
export function gateChances(gates, names, chances) {
  const places = new Map(names.map((name, at) => [name, at]));
  const entries = gates.map(([name, { components, levels, root }]) => {
    const values = tables(levels);
    passUp(levels, components.map((each) => chances[places.get(each) ?? -1]), FAILS, values);
    return [name, Math.min(values[0][root], 1)];
  });
  return Object.fromEntries(entries);
}

export class Evaluator {
  /**
   * None if the second diagram would be too large for every frame.
   * @param {Decisions} decisions
   */
  static of(decisions, mostPairs = MOST_PAIRS) {
    const levels = decisions.levels.map((level) => Int32Array.from(level));
    const critical = criticalDiagram(levels, mostPairs);
    return critical && new Evaluator(decisions, levels, critical);
  }

  /**
   * @param {Decisions} decisions
   * @param {Int32Array[]} levels
   * @param {NonNullable<ReturnType<typeof criticalDiagram>>} critical
   */
  constructor(decisions, levels, critical) {
    this.decisions = decisions;
    this.levels = levels;
    this.critical = critical;
    this.values = { h: tables(levels), q: tables(levels), arrival: tables(levels), critical: tables(critical.levels) };
  }

  /**
   * @param {string[]} names All components, in any order. The results follow it.
   * @param {Chance[]} chances
   */
  at(names, chances) {
    const { levels, values, critical, decisions } = this;
    const places = decisions.components.map((name) => names.indexOf(name));
    const byLevel = places.map((place) => chances[place]);
    const [h, q] = [this.#chanceOf(WORKS, byLevel), this.#chanceOf(FAILS, byLevel)];
    passUp(critical.levels, byLevel, WORKS, values.critical);
    /** @param {number} value What a component keeps that has no level. */
    const column = (value) => names.map(() => value);
    /** @type {Pivots} */
    const pivots = { h_failed: column(h), h_working: column(h), q_failed: column(q), q_working: column(q) };
    const birnbaum = column(0);
    values.arrival[0].fill(0)[decisions.root] = 1;
    for (const [at, level] of levels.entries()) {
      const [here, next, chance, entries] = [values.arrival[at], values.arrival[at + 1].fill(0), byLevel[at], critical.entries[at]];
      const [hBelow, qBelow, criticalBelow] = [values.h[at + 1], values.q[at + 1], values.critical[at + 1]];
      let [hLow, hHigh, qLow, qHigh, slope] = [here[WORKS], here[WORKS], here[FAILS], here[FAILS], 0];
      next.set(here.subarray(0, FIRST));
      for (let node = 0; node < entries.length; node++) {
        const weight = here[FIRST + node];
        const low = level[2 * node];
        const high = level[2 * node + 1];
        next[low] += weight * chance.q;
        next[high] += weight * chance.p;
        hLow += weight * hBelow[low];
        hHigh += weight * hBelow[high];
        qLow += weight * qBelow[low];
        qHigh += weight * qBelow[high];
        slope += weight * criticalBelow[entries[node]];
      }
      const place = places[at];
      [pivots.h_failed[place], pivots.h_working[place], pivots.q_failed[place], pivots.q_working[place], birnbaum[place]] = [hLow, hHigh, qLow, qHigh, slope].map((sum) => Math.min(sum, 1));
    }
    return { h, q, pivots, birnbaum };
  }

  /**
   * The one p for all components that gives this h. None if h does not depend on p.
   * @param {{ h: number, q: number }} outcome
   * @returns {Chance | null}
   */
  commonChanceFor({ h, q }) {
    /** @param {Chance} chance */
    const everywhere = (chance) => this.levels.map(() => chance);
    if (this.#chanceOf(WORKS, everywhere({ p: 0, q: 1 })) || this.#chanceOf(FAILS, everywhere({ p: 1, q: 0 }))) return null;
    if (!h || !q) return { p: h ? 1 : 0, q: q ? 1 : 0 };
    /** @param {number} logOdds */
    const chanceAt = (logOdds) => ({ p: 1 / (1 + Math.exp(-logOdds)), q: 1 / (1 + Math.exp(logOdds)) });
    let [low, high] = [-700, 700];
    while (high - low > 1e-6) {
      const middle = (low + high) / 2;
      const chances = everywhere(chanceAt(middle));
      if (q < h ? this.#chanceOf(FAILS, chances) > q : this.#chanceOf(WORKS, chances) < h) low = middle;
      else high = middle;
    }
    return chanceAt((low + high) / 2);
  }

  /**
   * @param {number} goal
   * @param {Chance[]} byLevel
   */
  #chanceOf(goal, byLevel) {
    const values = goal === WORKS ? this.values.h : this.values.q;
    passUp(this.levels, byLevel, goal, values);
    return Math.min(values[0][this.decisions.root], 1);
  }
}

/** @typedef {ReturnType<Evaluator["at"]>} Evaluation */

/**
 * The measures that follow from an evaluation, as rc.importance defines them.
 * @type {Record<string, (found: Evaluation, at: number, chance: Chance) => number>}
 */
export const MEASURES = {
  birnbaum: ({ birnbaum }, at) => birnbaum[at],
  improvement: ({ birnbaum }, at, chance) => chance.q * birnbaum[at],
  criticality: ({ birnbaum, q }, at, chance) => Math.min((chance.q * birnbaum[at]) / q, 1),
  raw: ({ pivots, q }, at) => pivots.q_failed[at] / q,
  rrw: ({ pivots, q }, at) => q / pivots.q_working[at],
};
