// @ts-check
// Fishman's disjoint sets under a drawing: each path as a coloured band, each cut as a dotted line.

import { svg } from "../base/dom.js";
import { distance } from "../diagram/geometry.js";

/** @typedef {import("../diagram/crowd.js").Point} Point */

const COLOURS = ["#009E73", "#56B4E9", "#CC79A7", "#F0E442", "#8E6BC8"];
const OVERHANG = { small: 26, large: 9 };
const SMALL = 12;

/** @param {Point} point */
const pair = ({ x, y }) => `${x.toFixed(1)},${y.toFixed(1)}`;

/**
 * An order in which a line through all the points is short: greedy, from the best start.
 * @param {Point[]} points
 */
export function chained(points) {
  const chains = points.slice(0, 30).map((start) => {
    const [chain, left] = [[start], new Set(points)];
    let length = 0;
    for (left.delete(start); left.size; ) {
      const end = chain[chain.length - 1];
      const next = [...left].reduce((best, each) => (distance(end, each) < distance(end, best) ? each : best));
      length += distance(end, next);
      chain.push(next);
      left.delete(next);
    }
    return { chain, length };
  });
  return chains.sort((one, other) => one.length - other.length)[0]?.chain ?? [];
}

/**
 * @param {Point} from
 * @param {Point} end
 * @param {number} length
 */
function extended(from, end, length) {
  const share = length / (distance(from, end) || 1);
  return { x: end.x + (end.x - from.x) * share, y: end.y + (end.y - from.y) * share };
}

export class Sets {
  #layer = svg("g", { class: "sets" });

  /**
   * @param {import("../diagram/canvas.js").Canvas} canvas
   * @param {string[][]} paths
   * @param {string[][]} cuts
   */
  constructor(canvas, paths, cuts) {
    this.canvas = canvas;
    this.paths = paths;
    this.cuts = cuts;
    canvas.svg.prepend(this.#layer);
    canvas.onViewChange = () => this.#draw();
  }

  // A line through a cut would cross the whole tree, so there each event gets a dotted frame.
  #drawOnTree() {
    const { items, viewport } = this.canvas.scene;
    /** @type {import("../diagram/tree/types.js").Place[]} */
    const places = [...items.keys()];
    /** @type {(names: string[], air: number) => string} */
    const frames = (names, air) =>
      places
        .filter(({ component }) => component && names.includes(component))
        .map(({ x, y, width, height }) => {
          const [start, end] = [{ x: x - width / 2 - air, y: y - air }, { x: x + width / 2 + air, y: y + height + air }].map(viewport.toScreen);
          return `M${pair(start)}H${end.x}V${end.y}H${start.x}Z`;
        })
        .join("");
    const bands = this.paths.map((path, at) => svg("path", { class: "band", d: frames(path, 0), stroke: COLOURS[at % COLOURS.length], "stroke-width": 9 }));
    this.#layer.replaceChildren(...bands, ...this.cuts.map((cut) => svg("path", { class: "cut-line", d: frames(cut, 4) })));
  }

  #draw() {
    const { items, nodeById, viewport, drawing } = this.canvas.scene;
    if (drawing.isTree) return this.#drawOnTree();
    /** @type {Map<string, { start: Point, middle: Point, end: Point }[]>} */
    const places = new Map();
    for (const [item, parts] of items) {
      if (!item.component) continue;
      const points = "id" in item ? [item, item, item] : [nodeById?.get(item.from), parts.middle, nodeById?.get(item.to)];
      const [start, middle, end] = points.map(viewport.toScreen);
      places.set(item.component, [...(places.get(item.component) ?? []), { start, middle, end }]);
    }
    const bands = this.paths.map((path, at) => {
      const own = path.flatMap((name) => places.get(name) ?? []);
      const d = own.map(({ start, middle, end }) => `M${pair(start)}Q${pair({ x: 2 * middle.x - (start.x + end.x) / 2, y: 2 * middle.y - (start.y + end.y) / 2 })} ${pair(end)}`);
      const isBlocks = own.every(({ start, end }) => !distance(start, end));
      const width = drawing.isMap ? 8 : isBlocks ? 56 * Math.max(this.canvas.scene.size ?? 1, 0.55) : 13;
      return svg("path", { class: "band", d: d.join(""), stroke: COLOURS[at % COLOURS.length], "stroke-width": width });
    });
    /** @type {(from: Point, end: Point) => Point} */
    const beyond = (from, end) => extended(from, end, places.size > SMALL ? OVERHANG.large : OVERHANG.small);
    const lines = this.cuts.map((cut) => {
      const own = cut.flatMap((name) => places.get(name)?.[0] ?? []);
      const chain = chained(own.map(({ middle }) => middle));
      if (chain.length > 1) return [beyond(chain[1], chain[0]), ...chain, beyond(chain[chain.length - 2], chain[chain.length - 1])];
      return own.flatMap(({ start, middle, end }) => {
        const side = distance(start, end) ? { x: middle.x + end.y - start.y, y: middle.y + start.x - end.x } : { x: middle.x, y: middle.y + 1 };
        const far = beyond(side, middle);
        return [far, { x: 2 * middle.x - far.x, y: 2 * middle.y - far.y }];
      });
    });
    this.#layer.replaceChildren(...bands, ...lines.filter((line) => line.length).map((line) => svg("path", { class: "cut-line", d: `M${line.map(pair).join("L")}` })));
  }
}
