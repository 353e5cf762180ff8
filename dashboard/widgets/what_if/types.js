// @ts-check
// What Python sends. See __init__.py and ranking.py.

/**
 * @typedef {import("../readout/certainty.js").Outcome} Outcome
 * @typedef {import("../readout/certainty.js").Ends} Ends
 * @typedef {{ p: number, q: number }} Chance
 * @typedef {{ send(message: object, topic?: string): void, isIdle: boolean }} Mailbox
 *
 * @typedef {{ components: string[], levels: number[][], root: number, names: string[] }} Decisions
 *   As rc.decision_diagram gives it, with the names of all components in the system's order.
 * @typedef {[gate: string, decisions: Omit<Decisions, "names">][]} GateDecisions
 * @typedef {Record<"h_failed" | "h_working" | "q_failed" | "q_working", number[]>} Pivots
 * @typedef {[hLow: number, hHigh: number, qLow: number, qHigh: number][]} Curve
 *
 * @typedef {{ size: number, ends?: Ends }} Value Only one that is not exact has ends.
 * @typedef {Value & { name: string, label: string, note: string, before?: Value }} Row
 * @typedef {{ key: string, title: string, floor: number, rows: Row[], rest: [string, number][] }} Ranking
 *
 * @typedef {object} Column
 * @property {string | null} name None for the system on show, if that is no scenario.
 * @property {string} [problem]
 * @property {boolean} [isOnShow]
 * @property {Outcome} [outcome]
 * @property {string[] | null} [differences] None in the column that the others are set against.
 * @property {[label: string, note: string][]} [top]
 * @typedef {{ columns: Column[], measure: string, most: number, longestName: number, areKept: boolean }} Comparison
 *
 * @typedef {object} Data Lists by component follow `names`, those that have a slider.
 * @property {string[]} names
 * @property {string[]} labels
 * @property {number[]} p
 * @property {number[]} q
 * @property {number} count Of all components.
 * @property {{ type: string, value: Chance | null }[]} groups
 * @property {number[]} stops
 * @property {[key: string, name: string, meaning: string][]} measures
 * @property {string} measure
 * @property {boolean} isPinned
 * @property {boolean} isOutdated
 * @property {boolean} isLarge
 * @property {boolean} hasCauses
 * @property {{ nodes: { x: number, y: number }[], edges: object[], gates?: { name: string }[] } | null} drawing
 * @property {{ marks: object, chances?: Record<string, number>, remark?: string }} picture
 * @property {Decisions | null} decisions
 * @property {GateDecisions | null} gateDecisions
 * @property {Outcome | null} outcome
 * @property {Outcome | null} baseline
 * @property {Curve | null} curve With every p at each of the stops.
 * @property {Pivots} [pivots]
 * @property {Ends[]} [slopes]
 * @property {string[]} [slopeTexts]
 * @property {Ranking | null} ranking
 * @property {string} insteadOfBars
 * @property {number} scenarioCount
 * @property {boolean} isComparing
 * @property {Comparison | null} comparison
 */

export {};
