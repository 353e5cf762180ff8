// @ts-check
// One place of a fault tree as SVG, with the symbols of NUREG-0492 and IEC 61025.

import { setAttributes, setText, svg } from "../../base/dom.js";
import { SIGNS } from "../scene.js";
import { LINE, SYMBOL, wireBetween } from "./layout.js";

/**
 * @typedef {import("./logic.js").Tree} Tree
 * @typedef {import("./types.js").Mark} Mark
 * @typedef {import("./types.js").Place} Place
 */

/** @param {number} half Of its width. */
const orGate = (half) => `M0,2Q${half},7 ${half},23Q0,15 ${-half},23Q${-half},7 0,2Z`;
/** @param {number} half With broader shoulders, to hold k/n. */
const votingGate = (half) => `M0,0Q${half},5 ${half},15V23.5Q0,17 ${-half},23.5V15Q${-half},5 0,0Z`;

/** @type {Record<string, string>} Each hangs from the middle of a box's lower edge. */
const SHAPES = {
  and: "M-11,22V13a11,11 0 0 1 22,0V22Z",
  or: orGate(11),
  event: "M0,2a9.5,9.5 0 0 0 0,19a9.5,9.5 0 0 0 0,-19Z",
  house: "M0,2L11,10V21H-11V10Z",
  transfer: "M0,2L11,21H-11Z",
};
const TRANSFER_OUT = "M0,1.5H-21V6L-14.5,18H-27.5L-21,6";

/**
 * What is written to the left of a symbol.
 * @param {Tree} tree
 * @param {Place} place
 */
export function remarkOf(tree, { kind, name }) {
  const [gate, uses] = [tree.gates.get(name), tree.uses.get(name) ?? 1];
  if (kind === "house") return gate?.kind === "true" ? "on" : "off";
  return kind === "event" && uses > 1 ? `${uses}×` : "";
}

/**
 * @param {Tree} tree
 * @param {Place} place
 */
export function votesOf(tree, { kind, name }) {
  const gate = tree.gates.get(name);
  return kind === "gate" && gate?.kind === "atleast" ? `${gate.k}/${gate.inputs.length}` : "";
}

/** @type {(tree: Tree, place: Place) => number} */
export const halfSymbol = (tree, place) => Math.max(11, 5 + 3.4 * votesOf(tree, place).length);

/** @type {(tree: Tree, place: Place) => boolean} */
export const isTransferred = (tree, { kind, name }) => kind === "gate" && (tree.uses.get(name) ?? 1) > 1;

/** @param {Mark | undefined} mark */
const looksOf = (mark) => ({ "data-state": mark?.state, style: mark?.colour && `--mark: ${mark.colour}; --weight: ${mark.weight ?? 0.6}` });

/** @param {Mark | undefined} mark */
const signOf = (mark) => /** @type {Record<string, string>} */ (SIGNS)[mark?.state ?? ""]?.trim() ?? "";

export class Figure {
  #signature = "";
  #title = svg("title");
  #sign = svg("text", { class: "sign", y: 12 });
  #tabText = svg("text");

  /**
   * @param {Tree} tree
   * @param {Place} place
   * @param {import("./types.js").Words} words
   */
  constructor(tree, place, { lines }) {
    const { kind, name, width, height, parent, hidden } = (this.place = place);
    const [half, remark, votes] = [halfSymbol(tree, place), remarkOf(tree, place), votesOf(tree, place)];
    const texts = lines.map(([style, text], at) => svg("text", { class: style, y: height / 2 + LINE * (at - (lines.length - 1) / 2) }, text));
    const box = svg("rect", { x: -width / 2, width, height, rx: kind === "more" ? 10 : 1.5 });
    this.value = svg("text", { class: "value", x: half + 3, y: 12 });
    this.tab = kind === "gate" && hidden.length ? svg("g", { class: "tab", transform: `translate(0 ${SYMBOL + 10})` }, svg("rect", { x: -21, y: -8, width: 42, height: 16, rx: 8 }), this.#tabText) : null;
    const symbol = svg(
      "g",
      { class: kind === "gate" ? "foot handle" : "foot", transform: `translate(0 ${height})` },
      svg("path", { class: "grip", d: `M0,0V${SYMBOL}` }),
      svg("path", { class: "stem", d: `M0,0V${this.tab ? SYMBOL + 3 : 3}` }),
      isTransferred(tree, place) ? svg("path", { class: "stem", d: TRANSFER_OUT }) : null,
      svg("path", { class: "symbol", d: votes ? votingGate(half) : SHAPES[kind === "gate" ? (tree.gates.get(name)?.kind ?? "") : kind] }),
      kind === "event" && remark ? svg("circle", { class: "stem", cy: 11.5, r: 6.5 }) : null,
      votes ? svg("text", { class: "votes", y: 12.5 }, votes) : this.#sign,
      remark ? svg("text", { class: "remark", x: -half - 1, y: 12 }, remark) : null,
      this.value,
      this.tab,
    );
    const names = { "data-component": place.component, "data-gate": kind !== "event" && kind !== "more" && name, "data-key": place.key };
    const attributes = { class: `item ${kind === "event" ? "block" : kind}`, transform: `translate(${place.x.toFixed(1)} ${place.y})`, ...names };
    /** @type {SVGGElement} */
    this.badge = svg("g", attributes, this.#title, box, ...texts, kind === "more" ? null : symbol);
    /** @type {SVGPathElement | null} */
    this.wire = parent && svg("path", { class: place.isDeep ? "wire deep" : "wire", d: `M${wireBetween(parent, place).map(([x, y]) => `${x.toFixed(1)},${y}`).join("L")}` });
    this.moreText = kind === "more" ? texts[0] : null;
    this.moreWords = lines[0][1];
  }

  /** @param {{ mark?: Mark, within?: Mark, value: string, title: string, occurs: boolean }} looks */
  show(looks) {
    const signature = JSON.stringify(looks);
    if (signature === this.#signature) return;
    this.#signature = signature;
    const { mark, within, value, title, occurs } = looks;
    const bullet = within ? signOf(within) || "●" : "+";
    setAttributes(this.badge, { ...looksOf(this.moreText ? within : mark), "data-occurs": occurs });
    setText(this.#title, title);
    setText(this.#sign, signOf(mark));
    setText(this.value, value);
    if (this.moreText) setText(this.moreText, bullet + this.moreWords.slice(1));
    if (this.tab) setAttributes(this.tab, looksOf(within));
    setText(this.#tabText, `${bullet} ${this.place.hidden.length}`);
    if (this.wire) setAttributes(this.wire, { "data-occurs": occurs });
    if (occurs) this.wire?.parentNode?.append(this.wire); // Siblings share a stretch of it.
  }
}
