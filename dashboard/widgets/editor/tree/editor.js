// @ts-check
// The fault tree editor. Each edit is one message, which Python applies; see session/tree_edits.py.
// An edit may follow before the last is answered, so new names are chosen and remembered here.

import { html, setAttributes, setText, svg } from "../../base/dom.js";
import { Canvas } from "../../diagram/canvas.js";
import { chips } from "../../diagram/diagram.js";
import { FormSwitch } from "../../diagram/forms.js";
import "../../diagram/tree/controls.js";
import { chanceText } from "../../diagram/tree/words.js";
import { Fields, Picker } from "./fields.js";

/**
 * @typedef {import("../../diagram/crowd.js").Point} Point
 * @typedef {import("../../diagram/tree/types.js").Place} Place
 *
 * @typedef {object} Data See ../__init__.py.
 * @property {import("../../diagram/tree/types.js").Drawing} drawing
 * @property {[name: string, p: number, q: number][]} reliabilities
 * @property {Record<string, number>} [chances]
 * @property {string} remark
 * @property {string | null} form
 * @property {number} view
 * @property {string} height
 */

const NEW = [
  { kind: "event", text: "Event", title: "Add a basic event" },
  { kind: "or", text: "OR", title: "Add an OR gate, which occurs when any input does" },
  { kind: "and", text: "AND", title: "Add an AND gate, which occurs when all inputs do" },
  { kind: "atleast", text: "k/n", title: "Add a voting gate, which occurs when at least k of its n inputs do" },
  { kind: "false", text: "House", title: "Add a house event, which you switch on or off" },
];
/** @type {Record<string, number>} How many events a new gate comes with. */
const FIRST_INPUTS = { or: 2, and: 2, atleast: 3 };
const HINT = "Click a box to edit it or to add under it, and a gate's symbol to fold it. Drag a box onto a gate to move it there.";

export class TreeEditor {
  /** @type {{ name: string, gate: string | null, at: number } | null} With the gate whose input it is. */
  selected = null;
  /** @type {Map<string, number>} */
  failures = new Map();
  /** @type {Data | undefined} */
  #data;
  /** @type {Data | undefined} */
  #adopted;
  /** @type {Set<string>} Names in edits that are still on their way. */
  #promised = new Set();
  /** @type {Map<string, string>} From a name in the picture to the one that is on its way. */
  #renamed = new Map();
  /** @type {string | undefined} It is brought into view once it is there. */
  #newest;

  /**
   * @param {HTMLElement} root
   * @param {import("../../base/mailbox.js").Mailbox} mailbox
   */
  constructor(root, mailbox) {
    this.mailbox = mailbox;
    root.classList.add("of-tree");
    const buttons = NEW.map(({ kind, text, title }) => html("button", { title, onclick: () => this.#add(kind) }, `+ ${text}`));
    const reuse = new Picker(this, "Add an existing event or gate", "+ Existing…", () => this.#reusable(), (name) => this.#reuse(name));
    this.target = html("span", { class: "target muted" });
    root.append(html("div", { class: "toolbar", role: "toolbar", "aria-label": "Add an input" }, ...buttons, reuse.element, this.target));
    /** @type {Canvas} */
    this.canvas = new Canvas(root, "The fault tree", (/** @type {Place | undefined} */ place, /** @type {Point} */ point) => this.#press(place, point));
    const select = (/** @type {unknown} */ place) => this.#select(/** @type {Place} */ (place));
    Object.assign(this.canvas, { onFound: select, onRelease: () => this.#adopt() });
    this.canvas.tour.onStop = select;
    this.canvas.svg.onkeydown = (/** @type {KeyboardEvent} */ event) => this.#onKey(event) && event.preventDefault();
    this.canvas.svg.ondblclick = (/** @type {MouseEvent} */ event) => this.canvas.itemUnder(event) === this.#placeOfSelected() && this.#editName();
    this.forms = new FormSwitch((form) => mailbox.send({ form }, undefined));
    this.canvas.element.append(this.forms.element);
    /** @type {Fields} */
    this.fields = new Fields(this);
    this.hint = html("div", { class: "muted" });
    this.problem = html("div", { class: "problem", role: "alert", hidden: true });
    this.below = html("div", { class: "chips" });
    root.append(html("div", { class: "strip" }, this.hint, this.fields.element), this.problem, this.below);
  }

  get #scene() {
    return /** @type {import("../../diagram/tree/scene.js").TreeScene} */ (/** @type {unknown} */ (this.canvas.scene));
  }

  get tree() {
    return this.#scene.tree;
  }

  get isIdle() {
    return this.mailbox.isIdle;
  }

  /** @param {Data} data */
  update(data) {
    this.#data = data;
    this.canvas.element.style.height = data.height;
    this.forms.show(data.form);
    setText(this.hint, `${HINT} ${data.remark}`);
    this.#adopt();
  }

  // Only once all edits are answered, and not under a pointer that is held down.
  #adopt() {
    const [data, before] = [this.#data, this.#adopted];
    if (!data || data === before || !this.isIdle || this.canvas.isBusy) return;
    this.#adopted = data;
    this.#promised.clear();
    this.#renamed.clear();
    this.failures = new Map(data.reliabilities.map(([name, , q]) => [name, q]));
    const isOther = data.view !== before?.view;
    if (isOther || JSON.stringify(data.drawing) !== JSON.stringify(before?.drawing)) this.canvas.draw({ ...data.drawing, document: data.view });
    const scene = this.#scene;
    scene.foldsByBox = false;
    const marks = { components: Object.fromEntries([...this.failures].map(([name, q]) => [name, { note: `q ${chanceText(q)}` }])) };
    scene.mark({ ...marks, chances: data.chances });
    scene.place();
    this.below.replaceChildren(...chips({ drawing: data.drawing, marks }, null));
    if (this.#newest && this.tree.uses.has(this.#newest)) scene.reveal(this.#newest);
    this.#newest = undefined;
    const place = isOther ? undefined : this.#placeOfSelected();
    this.#select(place, place?.name !== this.selected?.name);
  }

  /** Where it was, or failing that wherever it is now. */
  #placeOfSelected() {
    const { name, gate, at } = this.selected ?? {};
    const places = [...this.#scene.items.keys()].filter((place) => place.name === name && place.kind !== "more");
    const here = places.filter((place) => place.parent?.name === gate);
    return here.find((place) => place.at === at) ?? here[0] ?? places[0];
  }

  /** @param {string} name */
  #now(name) {
    return this.#renamed.get(name) ?? name;
  }

  /** @param {Place | undefined} place */
  #select(place, isOther = true) {
    const isReal = place && place.kind !== "more";
    this.selected = isReal ? { name: this.#now(place.name), gate: place.parent && this.#now(place.parent.name), at: place.at } : null;
    this.#scene.select(new Set(isReal ? [place] : []));
    if (place) Object.assign(this.canvas.tour, { stop: place });
    if (isOther) this.complain("");
    this.hint.hidden = Boolean(this.selected);
    this.fields.show(isOther);
    this.target.replaceChildren("under ", html("b", {}, this.#gateInHand));
  }

  /** The gate that gets what is added: the selected one, or that above the selected event. */
  get #gateInHand() {
    const { name = "", gate } = this.selected ?? {};
    const drawn = [...this.#renamed].find(([, now]) => now === name)?.[0] ?? name;
    return this.tree.inputsOf(drawn).length ? name : (gate ?? this.#now(this.tree.top));
  }

  get #names() {
    return new Set([...[...this.tree.gates.keys(), ...this.failures.keys()].map((name) => this.#now(name)), ...this.#promised]);
  }

  /** @param {string} letter */
  #freshName(letter) {
    const taken = this.#names;
    let number = 1;
    while (taken.has(letter + number) || this.#renamed.has(letter + number)) number++;
    this.#promised.add(letter + number);
    return letter + number;
  }

  /** @param {string} kind */
  #firstInputs(kind) {
    return Array.from({ length: FIRST_INPUTS[kind] ?? 0 }, () => this.#freshName("E"));
  }

  /** @param {object} edit With `names`, the keeper hands it in if this widget has gone. */
  #send(edit) {
    this.complain("");
    this.mailbox.send({ tree: edit, names: [] }, undefined);
  }

  /** @param {object} edit Of what is selected. */
  change(edit) {
    if (this.selected) this.#send({ ...this.selected, ...edit });
  }

  /** @param {string} kind */
  #add(kind) {
    const [name, inputs] = [this.#freshName({ event: "E", false: "H" }[kind] ?? "G"), this.#firstInputs(kind)];
    this.#newest = inputs.at(-1) ?? name;
    this.#send({ do: "add", gate: this.#gateInHand, name, kind, inputs });
  }

  #reusable() {
    const own = new Set([this.tree.top, this.#gateInHand, ...this.tree.inputsOf(this.#gateInHand)]);
    return [...this.#names].filter((name) => !own.has(name));
  }

  /** @param {string} name */
  #reuse(name) {
    const gate = this.#gateInHand;
    if (!this.#names.has(name)) return `There is no event or gate "${name}".`;
    if (this.isIdle && this.tree.inputsOf(gate).includes(name)) return `"${name}" is an input of "${gate}" already.`;
    return this.#send({ do: "reuse", gate, name });
  }

  /** @param {string} to */
  rename(to) {
    const { selected } = this;
    if (!selected || to === selected.name) return undefined;
    if (!to) return "A name cannot be empty.";
    if (this.#names.has(to)) return `The name "${to}" is taken. Choose another.`;
    this.change({ do: "rename", to });
    this.#renamed.set([...this.#renamed].find(([, now]) => now === selected.name)?.[0] ?? selected.name, to);
    selected.name = to;
    return undefined;
  }

  /** @param {string} kind */
  setKind(kind) {
    if (kind !== "event" && kind !== "house") this.change({ do: "kind", kind, inputs: this.#firstInputs(kind) });
  }

  /** @param {string} to */
  moveTo(to) {
    if (!this.selected?.gate) return undefined;
    if (!this.#names.has(to) || this.failures.has(to)) return `There is no gate "${to}".`;
    this.change({ do: "move", to });
    this.#newest = this.selected.name;
    this.selected.gate = to;
    return undefined;
  }

  /** @param {number} stride */
  shift(stride) {
    const { selected } = this;
    if (!selected?.gate) return;
    const at = selected.at + stride;
    if (at < 0 || at >= (this.tree.inputsOf(selected.gate).length || Infinity)) return;
    selected.at = at;
    this.change({ do: "order" });
  }

  remove() {
    if (!this.selected) return;
    if (this.selected.gate === null) return this.complain("The top event cannot be deleted. Start a new fault tree instead.");
    const above = this.#placeOfSelected()?.parent;
    this.change({ do: "remove" });
    this.#select(undefined); // Or a second click would delete more.
    Object.assign(this.canvas.tour, { stop: above });
    this.backToTree();
  }

  /** @param {string} refusal */
  complain(refusal) {
    this.problem.hidden = !refusal;
    setText(this.problem, refusal);
    if (refusal) this.problem.scrollIntoView({ block: "nearest" });
  }

  backToTree() {
    this.canvas.svg.focus({ preventScroll: true });
  }

  #editName() {
    if (!this.selected) return;
    this.fields.name.input.focus();
    this.fields.name.input.select();
  }

  /**
   * @param {Place | undefined} place
   * @param {Point} start
   */
  #press(place, start) {
    this.backToTree(); // So that a field that was being typed in counts for the old selection.
    if (place) this.#select(place);
    if (!place?.parent) return this.canvas.panning(start, () => place || this.#select(undefined));
    const line = this.canvas.svg.appendChild(svg("line", { class: "guide" }));
    /** @type {(event: PointerEvent) => Place[]} */
    const gateUnder = (event) => [this.canvas.itemUnder(event)].filter((each) => each && each !== place && ["gate", "transfer"].includes(each.kind));
    return {
      move: (/** @type {Point} */ { x, y }, /** @type {PointerEvent} */ event) => {
        setAttributes(line, { x1: start.x, y1: start.y, x2: x, y2: y });
        this.#scene.light(gateUnder(event));
      },
      end: (/** @type {Point} */ _, /** @type {PointerEvent} */ event, /** @type {boolean} */ wasDragged) => {
        line.remove();
        for (const { name } of wasDragged ? gateUnder(event) : []) this.moveTo(this.#now(name));
      },
      cancel: () => line.remove(),
    };
  }

  /**
   * Returns whether the key was used.
   * @param {KeyboardEvent} event
   */
  #onKey({ key, ctrlKey, metaKey, shiftKey }) {
    const shortcut = (ctrlKey || metaKey) && key.toLowerCase();
    if (shortcut === "z" || shortcut === "y") this.mailbox.send({ command: shortcut === "y" || shiftKey ? "redo" : "undo" }, undefined);
    else if (key === "Delete" || key === "Backspace") this.remove();
    else if (key === "Enter" || key === "F2") this.#editName();
    else if (key === "Escape") this.#select(undefined);
    else return false;
    return true;
  }

  close() {
    this.canvas.close();
  }
}
