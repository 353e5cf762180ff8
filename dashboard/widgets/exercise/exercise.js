// @ts-check
// An exercise. A set is put together here and sent whole, so that no quick click is lost. Python
// marks every answer, and sends nothing that the student has not earned or asked for.

import { hasFocus, html, setText, widget } from "../base/dom.js";
import { Diagram } from "../diagram/diagram.js";
import { Fields, typeset } from "./fields.js";

/** @typedef {import("./types.js").Data} Data */

/** @type {Record<string, string>} */
const KEY = { lit: "works", failed: "✕ has failed", critical: "! in question" };
const PROMPTS = {
  path: "Click the components of one path, here or on the drawing.",
  cut: "Click the components of one cut, here or on the drawing.",
  pivot: "Click the pivot, here or on the drawing.",
};

class Exercise {
  /** @type {Data | undefined} */
  #data;
  /** @type {Set<string>} */
  #chosen = new Set();
  #isChoosing = false; // Since the last verdict, whose marks then give way.

  /**
   * @param {HTMLElement} root
   * @param {import("../base/mailbox.js").Mailbox} mailbox
   */
  constructor(root, mailbox) {
    /** @param {object} message */
    this.send = (message) => mailbox.send({ ...message, id: this.#data?.id }, undefined);
    /** @type {(name: string, command: string) => HTMLButtonElement} */
    const button = (name, command) => html("button", { onclick: () => this.send({ command }) }, name);

    this.task = html("p", { class: "task" });
    this.drawing = html("div");
    this.diagram = new Diagram(this.drawing, { send: (/** @type {{ name: string }} */ { name }) => this.#pick(name) });
    this.key = html("div", { class: "key muted" });
    this.given = html("div", { class: "given" });

    this.prompt = html("div", { class: "muted" });
    this.names = html("div", { class: "row names", role: "group", "aria-label": "Components" });
    this.add = html("button", { class: "main", onclick: () => this.#add() });
    this.picker = html("div", { class: "picker" }, this.prompt, html("div", { class: "row" }, this.names, this.add));
    this.found = html("ul", { class: "row found", "aria-label": "Found so far" });
    this.fields = new Fields((entries) => this.send({ entries }));
    this.verdict = html("div", { class: "verdict", role: "status" });
    this.hint = button("Hint", "hint");
    this.next = button("Next exercise", "next");
    this.next.className = "main";
    this.again = button("Start again", "again");
    this.hints = html("ol", { class: "hints", "aria-live": "polite", "aria-label": "Hints" });

    const help = html("div", { class: "row" }, this.next, this.hint, button("Show the solution", "solution"), this.again);
    const left = html("div", {}, this.drawing, this.given, this.key);
    const right = html("div", { class: "answer" }, this.picker, this.found, this.fields.element, this.verdict, help, this.hints);
    root.append(this.task, html("div", { class: "sides" }, left, right));
  }

  /** @param {Data} data */
  update(data) {
    const before = this.#data;
    this.#data = data;
    const focused = [this.add, this.next, this.again].find(hasFocus);
    if (data.id !== before?.id) {
      this.#chosen.clear();
      this.given.replaceChildren(...data.given.map((each) => html("span", {}, ...typeset(each))));
      this.names.replaceChildren(...data.names.map((name) => html("button", { title: name, onclick: () => this.#pick(name) }, name)));
    }
    if (data.id !== before?.id || data.verdict?.turn !== before.verdict?.turn) {
      this.#isChoosing = this.#chosen.size > 0;
      // A new element, so that a verdict that repeats the last is still seen and said.
      this.verdict.replaceChildren(...(data.verdict ? [html("p", { class: data.verdict.tone }, ...typeset(data.verdict.text))] : []));
    }
    setText(this.task, data.task);
    this.picker.hidden = !data.picks;
    this.add.hidden = data.picks === "pivot";
    setText(this.prompt, data.picks ? PROMPTS[data.picks] : "");
    setText(this.add, `Add this ${data.picks}`);
    fill(this.found, data.found);
    fill(this.hints, data.hints);
    this.found.hidden = !data.found.length;
    this.fields.update(`${data.id} ${data.round}`, data.fields);
    setText(this.hint, data.hints.length ? (data.hintsLeft ? "Another hint" : "No more hints") : "Hint");
    this.hint.setAttribute("aria-disabled", String(!data.hintsLeft));
    this.hint.hidden = data.isSolved;
    this.again.hidden = !data.isSolved;
    this.next.hidden = !data.isSolved || !data.hasNext;
    // The keyboard must not be left on a button that has just gone.
    if (focused?.closest("[hidden]")) {
      const first = data.picks ? this.names.firstChild : this.fields.element.querySelector("input");
      (data.isSolved ? (data.hasNext ? this.next : this.again) : first).focus();
    }
    this.#draw();
  }

  /** @param {string} name */
  #pick(name) {
    if (this.#data?.picks === "pivot") return this.send({ pivot: name });
    if (!this.#chosen.delete(name)) this.#chosen.add(name);
    this.#isChoosing = true;
    this.#draw();
  }

  #add() {
    if (!this.#chosen.size) return;
    this.send({ members: [...this.#chosen] });
    this.#chosen.clear();
    this.#draw();
  }

  #draw() {
    if (!this.#data) return;
    const { picture, picks, names, pivot } = this.#data;
    names.forEach((name, at) => this.names.children[at].setAttribute("aria-pressed", String(this.#chosen.has(name) || name === pivot)));
    this.add.setAttribute("aria-disabled", String(!this.#chosen.size));
    this.drawing.hidden = !picture;
    if (!picture) return;
    const state = picks === "cut" ? "failed" : "lit";
    const components = this.#isChoosing ? Object.fromEntries([...this.#chosen].map((name) => [name, { state }])) : picture.marks.components;
    this.diagram.update({ ...picture, marks: { components, isQuiet: this.#isChoosing }, clicks: picks && "component", verb: "Choose" });
    const states = Object.keys(KEY).filter((each) => Object.values(components).some((mark) => mark.state === each));
    this.key.replaceChildren(...states.map((each) => html("span", { "data-state": each }, KEY[each])));
  }

  close() {
    this.diagram.close();
  }
}

/**
 * Keeps the items that are there, or a screen reader would say them all again.
 * @param {HTMLElement} list
 * @param {string[]} items
 */
function fill(list, items) {
  while (list.children.length > items.length) list.lastElementChild?.remove();
  items.forEach((item, at) => setText(list.children[at] ?? list.appendChild(html("li")), item));
}

export default widget(Exercise);
