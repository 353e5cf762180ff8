// @ts-check
// What a map is drawn from, and what it works out for each node and edge.

/**
 * @typedef {import("../crowd.js").Point} Point
 * @typedef {{ id: string, x: number, y: number, component: string | null }} Node
 * @typedef {{ from: string, to: string, component: string | null, directed: boolean, label?: string }} Edge
 * @typedef {Node | Edge} Item
 * @typedef {{ nodes: Node[], edges: Edge[], terminals: string[] }} Drawing
 * @typedef {{ state?: string, colour?: string, weight?: number, note?: string, rank?: number }} Mark
 * @typedef {{ components?: Record<string, Mark>, dimRest?: boolean, cutOff?: string[] }} Marks
 *
 * @typedef {object} Spot A node or an edge on the screen; x and y are its middle.
 * @property {Item} item
 * @property {string} name
 * @property {number} x
 * @property {number} y
 * @property {Point} middle In the drawing's own units.
 * @property {number} length 0 for a node.
 * @property {number} degree 0 for an edge.
 * @property {number} lane
 * @property {[Spot, Spot]} [ends] Only an edge has them.
 * @property {Mark} [mark]
 * @property {boolean} [isTerminal]
 * @property {boolean} [isCutOff]
 *
 * @typedef {{ line: number, bold: number, dot: number, edge: number, isDense: boolean }} Sizes
 */

export {};
