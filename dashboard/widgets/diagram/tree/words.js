// @ts-check
// The words in the boxes of a fault tree, and those that a pointer or a screen reader gets.

import { formatNumber } from "../../base/numbers.js";

/**
 * @typedef {import("./logic.js").Tree} Tree
 * @typedef {import("./types.js").Place} Place
 * @typedef {import("./types.js").Words} Words
 */

/** @type {Record<string, string>} As in diagram.css. */
const FONTS = { title: "600 14px", story: "13px", cause: "italic 13px", value: "13px" };
const WIDEST = 104;
const PADDING = 9;
/** @type {Record<string, string>} */
const KINDS = { and: "AND gate", or: "OR gate", true: "House event, on", false: "House event, off" };

/**
 * Never "1" for what is not certain.
 * @param {number} chance
 */
export function chanceText(chance, digits = 3) {
  const text = formatNumber(chance, digits);
  return text === "1" && chance < 1 ? `> ${1 - 10 ** -digits}` : `= ${text}`;
}

/**
 * @param {Tree} tree
 * @param {Place} place
 */
export function described(tree, { kind, name, hidden, isDeep, parent }) {
  if (kind === "more") return `${hidden.length} more inputs of ${name}`;
  const [gate, event, uses, causes] = [tree.gates.get(name), tree.events.get(name), tree.uses.get(name) ?? 1, tree.causesOf.get(name)];
  const what = kind === "transfer" ? "Transfer to gate" : gate ? (KINDS[gate.kind] ?? `${gate.k}-out-of-${gate.inputs.length} gate`) : "Basic event";
  const label = (gate ?? event)?.label;
  const parts = [`${what} ${event?.title ?? name}${label ? `: ${label}` : ""}`, isDeep && `somewhere below ${parent?.name}`, uses > 1 && `used in ${uses} places`, causes && `also failed by ${causes.join(", ")}`];
  return parts.filter(Boolean).join(", ");
}

export class Typesetter {
  #pen = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));
  /** @type {Map<string, Words>} */
  #known = new Map();
  /** @type {Record<string, number>} */
  #valueWidths = {};

  /**
   * @param {Tree} tree
   * @param {string} family
   */
  constructor(tree, family) {
    this.tree = tree;
    this.family = family;
  }

  /**
   * @param {string} style
   * @param {string} text
   */
  widthOf(style, text) {
    this.#pen.font = `${FONTS[style]} ${this.family}`;
    return this.#pen.measureText(text).width;
  }

  /** @param {string} text */
  valueWidth(text) {
    return (this.#valueWidths[text] ??= Math.ceil(this.widthOf("value", text)));
  }

  /**
   * @param {Place} place
   * @param {boolean} withLabel
   * @returns {Words}
   */
  wordsOf({ kind, name, hidden }, withLabel) {
    if (kind === "more") return this.#measured([["story", `+${hidden.length.toLocaleString("en")} more`]]);
    const key = `${withLabel} ${name}`;
    const known = this.#known.get(key);
    if (known) return known;
    const { gates, events, causesOf } = this.tree;
    const [event, causes] = [events.get(name), causesOf.get(name) ?? []];
    const cause = causes.length > 1 ? `or ${causes.length} causes` : causes.length ? `or ${causes[0]}` : "";
    const label = withLabel ? ((event ?? gates.get(name))?.label ?? "") : "";
    const words = this.#measured([...this.#wrapped("title", event?.title ?? name, 2), ...this.#wrapped("story", label, 3), ...this.#wrapped("cause", cause, 2)]);
    this.#known.set(key, words);
    return words;
  }

  /** @param {Words["lines"]} lines */
  #measured(lines) {
    return { lines, width: Math.ceil(Math.max(17, ...lines.map(([style, text]) => this.widthOf(style, text)))) + PADDING };
  }

  /**
   * @param {string} style
   * @param {string} text
   * @param {number} most
   */
  #wrapped(style, text, most) {
    /** @type {Words["lines"]} */
    const lines = [];
    let rest = [...text.trim().replace(/\s+/g, " ").slice(0, 200)];
    while (rest.length && lines.length < most) {
      let end = Math.min(rest.length, 30);
      while (end > 1 && this.widthOf(style, rest.slice(0, end).join("")) > WIDEST) end--;
      const [isLong, isLast] = [end < rest.length, lines.length + 1 === most];
      if (isLong && !isLast) end = rest.slice(0, end + 1).findLastIndex((letter, at) => letter === " " || (at < end && "-_".includes(letter))) + 1 || end;
      lines.push([style, isLong && isLast ? `${rest.slice(0, end - 1).join("")}…` : rest.slice(0, end).join("").trim()]);
      rest = rest.slice(end);
    }
    return lines;
  }
}
