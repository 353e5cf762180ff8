// @ts-check
// A map's words. They are placed in order of need, each only where there is room.

import { svg } from "../../base/dom.js";
import { Room } from "../crowd.js";
import { SIGNS } from "../scene.js";
import { weightOf } from "./strokes.js";

/**
 * @typedef {import("./types.js").Spot} Spot
 * @typedef {import("../crowd.js").Box} Box
 */

const FONT = 13;
const LONGEST = 22;
const CALLED_OUT = 10;
const WORTH_A_CALL = 0.08;
const TWIN_PIXELS = 60;
const MOST_TERMINALS = 12;
const MOST_TRIES = 400;
const ROOM_FOR_NUMBERS = 60; // The usual edge must be this long before serial numbers are shown.
const SERIAL = /^\W*\w?\d[\d\W]*$/;
const measuring = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));

export class Labels {
  /** @type {SVGElement[]} */
  leaders = [];
  /** @type {SVGElement[]} */
  elements = [];
  /** @type {[Box, Spot][]} */
  boxes = [];

  /**
   * @param {{ width: number, height: number }} view
   * @param {string} font
   * @param {Box[]} covered What the controls hide.
   */
  constructor({ width, height }, font, covered) {
    this.room = new Room(width, height);
    measuring.font = `600 ${FONT}px ${font}`;
    for (const box of covered) this.room.take(box);
  }

  /**
   * @param {Spot} spot
   * @param {string} words
   * @param {"name" | "pill" | "pill ink"} kind
   * @param {(number | null)[]} gaps
   * @param {{ margin?: number, widest?: number, longest?: number }} [limits]
   */
  add(spot, words, kind, gaps, { margin = 0, widest = Infinity, longest = LONGEST } = {}) {
    const text = words.length > longest ? `${words.slice(0, longest - 1)}…` : words;
    const size = { width: measuring.measureText(text).width + (kind === "name" ? 0 : 9), height: kind === "name" ? 12 : 18 };
    const box = text && size.width <= widest && this.room.place(spot, size, gaps);
    if (!box) return false;
    this.room.take({ ...box, width: box.width + 2 * margin, height: box.height + 2 * margin });
    const { x, y, width, height } = box;
    const attributes = { class: kind, "data-state": spot.mark?.state, style: spot.mark?.colour && `--mark: ${spot.mark.colour}` };
    const names = spot.ends ? { "data-component": spot.item.component } : { "data-node": "id" in spot.item && spot.item.id };
    const shape = kind === "name" ? null : svg("rect", { x: x - width / 2, y: y - height / 2, width, height, rx: 5 });
    this.elements.push(svg("g", { ...attributes, ...names }, shape, svg("text", { x, y }, text)));
    if (shape) this.leaders.push(svg("path", { class: "leader", d: `M${spot.x},${spot.y}L${x},${y}` }));
    this.boxes.push([box, spot]);
    return true;
  }

  /**
   * No label may cover this line.
   * @param {Spot} spot
   */
  #spare(spot) {
    const [start, end] = spot.ends ?? [spot, spot];
    const steps = Math.min(Math.ceil(spot.length / 6), 100) || 1;
    for (let step = 0; step <= steps; step++) {
      this.room.take({ x: start.x + ((end.x - start.x) * step) / steps, y: start.y + ((end.y - start.y) * step) / steps, width: 0, height: 0 });
    }
  }

  /**
   * Terminals, then the ten that are marked most, then the names of nodes, then the other edges.
   * @param {Spot[]} nodes
   * @param {Spot[]} edges
   * @param {import("./types.js").Sizes} sizes
   */
  fill(nodes, edges, sizes) {
    const terminals = nodes.filter((spot) => spot.isTerminal);
    const named = terminals.length > MOST_TERMINALS ? [] : terminals;
    const marked = [...edges, ...nodes].filter(({ mark }) => mark && (mark.rank != null || signOf(mark)));
    marked.sort((one, other) => (one.mark?.rank ?? 0) - (other.mark?.rank ?? 0));
    const top = marked.filter((spot) => weightOf(spot) >= WORTH_A_CALL).slice(0, CALLED_OUT);
    // Neighbours that would say the same, such as the edges of one line, share a label.
    /** @type {Spot[]} */
    const called = [];
    /** @type {(one: Spot, other: Spot) => boolean} */
    const areTwins = (one, other) => wordsFor(one, false) === wordsFor(other, false) && Math.hypot(one.x - other.x, one.y - other.y) < TWIN_PIXELS;
    for (const spot of top) if (!called.some((other) => areTwins(spot, other))) called.push(spot);
    for (const spot of named) this.room.take({ x: spot.x, y: spot.y, width: 14, height: 14 });
    for (const spot of sizes.isDense ? [] : nodes) this.room.take({ x: spot.x, y: spot.y, width: 2, height: 2 });
    const unplaced = called.filter((spot) => !this.add(spot, wordsFor(spot, !sizes.isDense), "pill", [null], { widest: spot.length - 40 }));
    for (const spot of marked.filter((each) => weightOf(each) >= WORTH_A_CALL)) this.#spare(spot);
    for (const spot of named) this.add(spot, spot.name, "pill ink", [15, 26, 44]);
    for (const spot of unplaced) this.add(spot, wordsFor(spot, !sizes.isDense), "pill", [13, 24, 38]);

    const near = new Set(called.flatMap((spot) => spot.ends ?? []));
    const hasRoom = sizes.edge >= ROOM_FOR_NUMBERS;
    const others = nodes.filter((spot) => !named.includes(spot) && (hasRoom || !SERIAL.test(spot.name)));
    others.sort((one, other) => Number(near.has(other)) - Number(near.has(one)) || other.degree - one.degree);
    for (const spot of others.slice(0, MOST_TRIES)) this.add(spot, spot.name, "name", [sizes.dot + 6], { margin: sizes.isDense ? 34 : 1 });

    const long = edges.filter((spot) => spot.length > 44 && spot.item.component && !top.includes(spot));
    long.sort((one, other) => weightOf(other) - weightOf(one));
    for (const spot of hasRoom ? long.slice(0, MOST_TRIES) : []) this.add(spot, wordsFor(spot, true), "pill", [null], { widest: spot.length - 26 });
  }
}

/** @param {import("./types.js").Mark | undefined} mark */
const signOf = (mark) => /** @type {Record<string, string>} */ (SIGNS)[mark?.state ?? ""] ?? "";

/**
 * An edge that goes by its ends needs no name beside them.
 * @param {Spot} spot
 * @param {boolean} hasRoom
 */
function wordsFor({ item, name, mark }, hasRoom) {
  const own = "label" in item || !(hasRoom || mark?.note == null) ? "" : name;
  const note = mark?.note?.replace(/^(.*) ± .*/, "≈ $1");
  return `${signOf(mark)}${[own, note].filter(Boolean).join(": ")}`.trim();
}
