// @ts-check
// The fields of the selected event or gate. They are made once, so that none loses the focus.

import { hasFocus, html, setAttributes } from "../../base/dom.js";
import { parseProbability } from "../../base/numbers.js";

/**
 * @typedef {import("./editor.js").TreeEditor} Editor
 * @typedef {(entry: string) => string | void} Apply It may return why it refuses.
 */

const KINDS = { event: "Basic event", house: "House event", or: "OR gate", and: "AND gate", atleast: "k out of n" };
const MOST_OFFERED = 2000;

/** A text that counts when it is left. One that is refused stays, to be mended. */
export class Field {
  /** What it last showed or sent. */
  #settled = "";

  /**
   * @param {Editor} editor
   * @param {string} name
   * @param {Apply} apply
   */
  constructor(editor, name, apply) {
    /** @type {HTMLInputElement} */
    this.input = html("input", { type: "text", "aria-label": name, autocomplete: "off" });
    const commit = () => {
      if (this.input.value === this.#settled) return;
      const refusal = apply(this.input.value.trim()) || "";
      if (!refusal) this.#settled = this.input.value;
      setAttributes(this.input, { "aria-invalid": Boolean(refusal) && "true" });
      editor.complain(refusal);
      return refusal;
    };
    this.input.onchange = commit;
    this.input.onkeydown = ({ key }) => {
      if (key === "Escape") this.show(this.#settled, true);
      if (key === "Escape" || (key === "Enter" && !commit())) editor.backToTree();
    };
    /** @type {HTMLElement} */
    this.element = html("label", {}, name, this.input);
  }

  /**
   * @param {string} value
   * @param {boolean} isForced Otherwise what is being typed, or was refused, stays.
   */
  show(value, isForced) {
    if (!isForced && this.input.value !== this.#settled) return;
    this.#settled = value;
    if (this.input.value !== value) this.input.value = value;
    this.input.removeAttribute("aria-invalid");
  }
}

/** A field that offers names, and is empty again once one is taken. */
export class Picker extends Field {
  /**
   * @param {Editor} editor
   * @param {string} name
   * @param {string} placeholder
   * @param {() => string[]} offered
   * @param {Apply} apply
   */
  constructor(editor, name, placeholder, offered, apply) {
    super(editor, name, (entry) => {
      const refusal = entry ? apply(entry) : undefined;
      if (!refusal) this.show("", true);
      return refusal;
    });
    const list = html("datalist", { id: name.replaceAll(" ", "-") });
    const onfocus = () => list.replaceChildren(...offered().slice(0, MOST_OFFERED).map((value) => html("option", { value })));
    setAttributes(this.input, { list: list.id, placeholder, title: name, onfocus });
    this.element.replaceChildren(this.input, list);
  }
}

export class Fields {
  /** @param {Editor} editor */
  constructor(editor) {
    this.editor = editor;
    this.name = new Field(editor, "Name", (entry) => editor.rename(entry));
    this.label = new Field(editor, "Label", (label) => editor.change({ do: "label", label }));
    this.q = new Field(editor, "q", (entry) => (parseProbability(entry) ? editor.change({ do: "q", entry }) : `q: "${entry}" is not a probability. Type a number from 0 to 1, such as 0.02, 2% or 1e-6.`));
    this.k = new Field(editor, "k", (entry) => {
      // While edits are on their way there may be more inputs, and Python decides.
      const most = editor.isIdle ? editor.tree.inputsOf(editor.selected?.name ?? "").length : Infinity;
      return /^0*[1-9]\d*$/.test(entry) && Number(entry) <= most ? editor.change({ do: "k", k: Number(entry) }) : `k must be a whole number from 1 to the number of inputs, not "${entry}".`;
    });
    this.label.element.className = "long";
    this.k.element.className = "short";
    const options = Object.entries(KINDS).map(([value, name]) => html("option", { value }, name));
    /** @type {HTMLSelectElement} */
    this.kind = html("select", { "aria-label": "Kind", onchange: () => editor.setKind(this.kind.value) }, ...options);
    /** @type {HTMLInputElement} */
    this.occurs = html("input", { type: "checkbox", onchange: () => editor.setKind(`${this.occurs.checked}`) });
    this.house = html("label", {}, this.occurs, "Occurs");
    this.move = new Picker(editor, "Move under another gate", "Move under…", () => editor.tree.topDown.filter((name) => name !== editor.selected?.gate), (to) => editor.moveTo(to));
    /** @type {(text: string, title: string, stride: number) => HTMLButtonElement} */
    const shift = (text, title, stride) => html("button", { title, "aria-label": title, onclick: () => editor.shift(stride) }, text);
    const remove = html("button", { onclick: () => editor.remove() }, "Delete");
    this.placing = html("span", { class: "fields last" }, shift("←", "Move left", -1), shift("→", "Move right", 1), this.move.element, remove);
    const rows = [[this.name.element, this.label.element], [this.kind, this.k.element, this.q.element, this.house, this.placing]];
    this.element = html("div", { class: "fields", hidden: true }, ...rows.map((row) => html("div", { class: "row" }, ...row)));
  }

  /** @param {boolean} isOther Whether something else has just been selected. */
  show(isOther) {
    const { selected, tree, failures } = this.editor;
    this.element.hidden = !selected;
    if (!selected) return;
    const [gate, event] = [tree.gates.get(selected.name), tree.events.get(selected.name)];
    if (!gate && !event) return; // Its new name has not come back yet.
    const kind = !gate ? "event" : gate.inputs.length ? gate.kind : "house";
    this.name.show(selected.name, isOther);
    this.label.show((gate ?? event)?.label ?? "", isOther);
    this.q.show(`${failures.get(selected.name) ?? ""}`.replace(/^0\.0000+\d+$/, (text) => Number(text).toExponential()), isOther);
    this.k.show(`${gate?.k ?? ""}`, isOther);
    if (isOther) this.move.show("", true);
    for (const option of this.kind.options) option.hidden = option.disabled = ["event", "house"].includes(option.value) && option.value !== kind;
    if (isOther || this.editor.isIdle || !hasFocus(this.kind)) this.kind.value = kind;
    this.occurs.checked = gate?.kind === "true";
    [this.q.element.hidden, this.k.element.hidden, this.house.hidden] = ["event", "atleast", "house"].map((each) => each !== kind);
    this.placing.hidden = selected.gate === null;
  }
}
