// @ts-check
// The numbers to answer. What is typed belongs to the browser until it is checked.

import { html, setAttributes, setText } from "../base/dom.js";

/** @typedef {import("./types.js").Field} Field */

/** @type {Map<string, string>} It outlives the widget, as on a look at the solution. */
const typed = new Map();

/**
 * A formula in plain text, with a subscript that Unicode lacks set low: Q_C.
 * @param {string} text
 */
export function typeset(text) {
  const [, letter, below, rest] = text.match(/^(.)_([\p{L}\p{N}]+)(.*)$/su) ?? [];
  return below ? [letter, html("sub", {}, below), rest] : [text];
}

export class Fields {
  /** @type {{ field: Field, input: HTMLInputElement, sign: HTMLElement }[]} */
  #rows = [];
  #shape = "";

  /** @param {(entries: Record<string, string>) => void} onCheck */
  constructor(onCheck) {
    /** @param {Event} event */
    const onsubmit = (event) => {
      event.preventDefault();
      onCheck(Object.fromEntries(this.#rows.map(({ field, input }) => [field.name, input.value])));
    };
    this.grid = html("div", { class: "fields" });
    const forms = html("span", { class: "muted" }, "Give four decimals, and more near 0 or 1. You can write 0,95 or 95% or 7/32 or 1\u00a0−\u00a02e-6.");
    this.element = html("form", { onsubmit }, this.grid, html("div", { class: "row" }, html("button", { class: "main" }, "Check"), forms));
  }

  /**
   * @param {string} id
   * @param {Field[]} fields
   */
  update(id, fields) {
    this.element.hidden = !fields.length;
    const shape = JSON.stringify([id, fields.map((field) => field.asks)]);
    if (shape !== this.#shape) {
      this.#shape = shape;
      this.#rows = [];
      this.grid.replaceChildren(...fields.map((field) => this.#row(field)));
    }
    this.#rows.forEach((row, at) => (row.field = fields[at]));
    this.#judge();
  }

  /** @param {Field} field */
  #row(field) {
    const key = this.#shape + field.name;
    const oninput = () => {
      typed.set(key, input.value);
      this.#judge();
    };
    const attributes = { type: "text", value: typed.get(key) ?? field.entry, maxlength: 100, autocomplete: "off", spellcheck: "false" };
    const input = html("input", { ...attributes, "aria-label": field.asks, oninput });
    const sign = html("span", { class: "sign", role: "img" });
    this.#rows.push({ field, input, sign });
    return html("label", {}, html("span", {}, field.asks), html("span", { class: "symbol" }, ...typeset(`${field.symbol} =`)), input, sign);
  }

  // A tick or a cross is about the text that was checked, and goes when that is changed.
  #judge() {
    for (const { field, input, sign } of this.#rows) {
      const isRight = input.value === field.entry ? field.isRight : null;
      setText(sign, isRight === null ? "" : isRight ? "✓" : "✕");
      setAttributes(sign, { "aria-label": isRight ? "right" : "wrong", "aria-hidden": isRight === null && "true" });
      setAttributes(input, { "aria-invalid": isRight === false && "true" });
    }
  }
}
