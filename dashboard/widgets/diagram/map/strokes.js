// @ts-check
// A map's lines and dots. All that look alike share one path, which keeps 20,000 of them quick.

import { svg } from "../../base/dom.js";
import { spacing } from "../crowd.js";

/**
 * @typedef {import("./types.js").Spot} Spot
 * @typedef {import("./types.js").Sizes} Sizes
 */

const STATE_WEIGHT = 0.6;
const TINY = 5;
const FEW_TERMINALS = 12;

/** @type {(value: number, least: number, most: number) => number} */
const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

/** @param {import("./types.js").Point} point */
const pair = ({ x, y }) => `${Math.round(10 * x) / 10},${Math.round(10 * y) / 10}`;

/** @param {Spot} spot */
export const weightOf = ({ mark }) => mark?.weight ?? (mark?.state || mark?.colour ? STATE_WEIGHT : 0);

/**
 * From how close the things in view lie. Dots go before they would hide the lines.
 * @param {Spot[]} nodes
 * @param {Spot[]} edges
 * @returns {Sizes}
 */
export function sizesFor(nodes, edges) {
  const room = spacing(nodes);
  const edge = Float32Array.from(edges, (each) => each.length).sort()[edges.length >> 1] ?? 100;
  const dot = Math.min(Math.min(room, edge) / 7, 3.8);
  return { line: clamp(room / 16, 0.7, 1.8), bold: clamp(room / 5, 4.5, 6.5), dot: dot < 1.2 ? 0 : dot, edge, isDense: nodes.length > 150 };
}

/** @param {Spot} spot */
export function pathOf(spot) {
  if (!spot.ends) return `M${pair(spot)}h0`;
  const [start, end] = spot.ends;
  if (start === end) return `M${pair(start)}a4,4 0 1 1 0.1,0`;
  if (!spot.lane) return `M${pair(start)}L${pair(end)}`;
  const control = { x: 2 * spot.x - (start.x + end.x) / 2, y: 2 * spot.y - (start.y + end.y) / 2 };
  return `M${pair(start)}Q${pair(control)} ${pair(end)}`;
}

/** @param {Spot} spot */
function arrowOf(spot) {
  if (!spot.ends || spot.length < 12 || !("directed" in spot.item && spot.item.directed)) return "";
  const [start, end] = spot.ends;
  const [dx, dy] = [end.x - start.x, end.y - start.y].map((each) => (each / spot.length) * Math.min(spot.length / 6, 5));
  const tip = { x: start.x + (end.x - start.x) * 0.72, y: start.y + (end.y - start.y) * 0.72 };
  Object.assign(tip, { x: tip.x + 0.8 * (spot.x - (start.x + end.x) / 2), y: tip.y + 0.8 * (spot.y - (start.y + end.y) / 2) });
  /** @param {number} side */
  const wing = (side) => pair({ x: tip.x - 1.4 * dx + side * dy, y: tip.y - 1.4 * dy - side * dx });
  return `M${wing(0.8)}L${pair(tip)}L${wing(-0.8)}`;
}

/**
 * @param {string} kind
 * @param {Spot[]} spots
 * @param {number} width
 * @param {Record<string, unknown>} [more]
 * @returns {SVGElement[]}
 */
export function stroke(kind, spots, width, more = {}) {
  const d = spots.map((spot) => pathOf(spot) + arrowOf(spot)).join("");
  return d && width ? [svg("path", { class: `stroke ${kind}`, d, "stroke-width": width.toFixed(2), ...more })] : [];
}

/**
 * From the bottom up: the plain, then the marked by rising weight, then the terminals.
 * @param {Spot[]} nodes
 * @param {Spot[]} edges
 * @param {Sizes} sizes
 * @param {boolean} dimsRest
 */
export function strokes(nodes, edges, sizes, dimsRest) {
  /** @type {Map<string, Spot[]>} */
  const marked = new Map();
  /** @type {Record<string, Spot[]>} */
  const plain = { lines: [], faded: [], dots: [], hollow: [], blocks: [] };
  for (const spot of [...edges, ...nodes]) {
    const { mark, ends, item } = spot;
    if (mark?.state || mark?.colour) {
      const look = `${mark.state} ${mark.colour} ${weightOf(spot).toFixed(1)} ${!ends} ${spot.length < TINY}`;
      (marked.get(look) ?? marked.set(look, []).get(look))?.push(spot);
    } else if (ends) plain[dimsRest || (ends[0].isCutOff && ends[1].isCutOff) ? "faded" : "lines"].push(spot);
    else plain[item.component ? "blocks" : spot.isCutOff ? "hollow" : "dots"].push(spot);
  }
  const emphases = [...marked.values()]
    .sort((one, other) => weightOf(one[0]) - weightOf(other[0]))
    .map((spots) => {
      const [{ mark, ends, length }] = spots;
      const weight = weightOf(spots[0]);
      // Where marks abound they would cover the map, so they thin out.
      const bold = Math.min(sizes.bold, Math.max(sizes.edge / 4, spots.length > 200 ? 1 : sizes.bold));
      const width = (ends ? sizes.line : 2 * sizes.dot + 1) + bold * weight * (ends && length < TINY ? 1.3 : 1);
      const isDashed = mark?.state === "failed" || mark?.state === "down";
      const more = { "data-state": mark?.state, style: mark?.colour && `--mark: ${mark.colour}` };
      const dashes = isDashed && ends && length > 4 * width && `${width} ${1.7 * width}`;
      return { isNode: !ends, paths: stroke(ends ? "marked" : "marked square", spots, width, { ...more, "stroke-dasharray": dashes }) };
    });
  const terminals = nodes.filter((spot) => spot.isTerminal);
  const terminal = terminals.length > FEW_TERMINALS ? Math.max(2.2 * sizes.dot, 1.5) : 7;
  return [
    ...stroke("faded", plain.faded, sizes.line),
    ...stroke("plain", plain.lines, sizes.line),
    ...stroke(dimsRest && sizes.isDense ? "faded" : "plain", plain.dots, 2 * sizes.dot),
    ...stroke("faded", plain.hollow, 2 * sizes.dot),
    ...(terminals.length > FEW_TERMINALS ? [] : [...stroke("ink", terminals, 20), ...stroke("paper", terminals, 15)]),
    ...emphases.flatMap(({ isNode, paths }) => (isNode ? [] : paths)),
    ...stroke("plain", sizes.isDense ? [] : plain.dots, 2 * sizes.dot),
    ...stroke(dimsRest ? "faded square" : "plain square", plain.blocks, 2.2 * sizes.dot + 1),
    ...emphases.flatMap(({ isNode, paths }) => (isNode ? paths : [])),
    ...stroke("ink", terminals, terminal),
  ];
}
