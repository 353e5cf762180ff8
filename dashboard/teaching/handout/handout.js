// @ts-check
// The handout's page. Its sliders, drawing and arithmetic are the dashboard's own.

import { html, setText } from "../../widgets/base/dom.js";
import { formatProbability } from "../../widgets/base/numbers.js";
import { Diagram } from "../../widgets/diagram/diagram.js";
import "../../widgets/diagram/tree/controls.js";
import { Sliders } from "../../widgets/sliders/sliders.js";
import { Evaluator, MEASURES, gateChances } from "../../widgets/what_if/evaluator.js";
import { looksOf, valueText } from "../../widgets/what_if/ranking.js";
import { SetList } from "./sets.js";

/**
 * @typedef {import("../../widgets/what_if/types.js").Chance} Chance
 * @typedef {import("./sets.js").Choice} Choice
 *
 * @typedef {object} Data See __init__.py.
 * @property {import("../../widgets/what_if/types.js").Decisions} decisions
 * @property {{ names: string[], labels: string[] }} sliders
 * @property {string} form
 * @property {Record<string, { isTree?: boolean } | null>} drawings By form.
 * @property {Record<string, string>} rules
 * @property {import("../../widgets/what_if/types.js").GateDecisions | null} gateDecisions
 * @property {string} insteadOfDrawing
 * @property {import("./sets.js").Family} paths
 * @property {import("./sets.js").Family} cuts
 */

/** @type {Record<string, { title: string, meaning: string, floor?: number }>} */
const WORDS = {
  birnbaum: { title: "Birnbaum", meaning: "the chance that the component decides the outcome" },
  structural: { title: "Structural", meaning: "the share of states in which the component decides" },
  improvement: { title: "Improvement potential", meaning: "the gain in h if the component were perfect" },
  criticality: { title: "Criticality", meaning: "the share of Q that would go if the component were perfect" },
  raw: { title: "Risk achievement worth", meaning: "the factor by which Q grows if the component fails", floor: 1 },
  rrw: { title: "Risk reduction worth", meaning: "the factor by which Q falls if the component were perfect", floor: 1 },
};

/** @param {string} selector */
const part = (selector) => /** @type {HTMLElement} */ (document.querySelector(selector));

class Handout {
  /** @type {Choice | null} */
  chosen = null;

  /** @param {Data} data */
  constructor(data) {
    const { names, labels } = data.sliders;
    this.data = data;
    // Its size was checked when the file was made.
    this.evaluator = /** @type {Evaluator} */ (Evaluator.of(data.decisions, Infinity));
    this.structural = this.evaluator.at(names, names.map(() => ({ p: 0.5, q: 0.5 }))).birnbaum;
    part("#waiting").remove();
    part("main").hidden = false;

    // No server listens. A slider that is let go is the moment to tell a screen reader.
    const mailbox = { isIdle: true, send: (/** @type {{ isFinal?: boolean }} */ { isFinal }) => isFinal && queueMicrotask(() => this.say()) };
    this.sliders = new Sliders(part(".sliders"), mailbox, () => this.show());
    this.form = data.form;
    const send = (/** @type {{ form: string }} */ { form }) => {
      this.form = form;
      setText(part("#rule"), data.rules[form]);
      this.show();
    };
    this.diagram = data.drawings[data.form] && new Diagram(part("#drawing"), { send });
    if (!this.diagram) part("#drawing").append(html("p", { class: "muted" }, data.insteadOfDrawing));
    /** @param {Choice} choice */
    const choose = (choice) => {
      this.chosen = choice === this.chosen ? null : choice;
      this.show();
    };
    this.lists = [new SetList(part("#paths"), "path", data.paths, labels, choose), new SetList(part("#cuts"), "cut", data.cuts, labels, choose)];
    this.measure = /** @type {HTMLSelectElement} */ (part("#measure"));
    this.measure.append(...Object.entries(WORDS).map(([value, { title }]) => html("option", { value }, title)));
    this.measure.onchange = () => {
      this.chosen = null;
      this.show();
    };
    part("#reset").onclick = () => {
      this.reset();
      this.say();
    };
    // Paper has another shape than the window, and no observer hears of that in time.
    matchMedia("print").onchange = () => this.diagram?.canvas.fit();
    this.reset();
  }

  reset() {
    this.chosen = null;
    this.sliders.update({ ...this.data.sliders, isRanked: true });
    this.show();
  }

  show() {
    const { names, labels } = this.data.sliders;
    const chances = /** @type {Sliders & { values: Chance[] }} */ (this.sliders).values;
    const found = this.evaluator.at(names, chances);
    setText(part("[data-value=h]"), formatProbability(found.h, found.q));
    setText(part("[data-value=q]"), formatProbability(found.q, found.h));
    for (const list of this.lists) list.show(chances, this.chosen);

    const key = this.measure.value;
    const { title, meaning, floor = 0 } = WORDS[key];
    const rows = names.map((name, at) => {
      const size = key === "structural" ? this.structural[at] : MEASURES[key](found, at, chances[at]);
      return { name, label: labels[at], size, note: valueText(size, 4), rounded: Number((size || 0).toPrecision(10)) };
    });
    rows.sort((a, b) => b.rounded - a.rounded || 0);
    const { marks, outstanding, legend } = looksOf({ key, title, floor, rows, rest: [] }, names.length);
    this.sliders.mark(marks);
    setText(part("#meaning"), `Beside each name is ${meaning}.`);

    const { chosen } = this;
    const leaders = rows.filter((row) => row.rounded === rows[0].rounded);
    const top = leaders.length < Math.min(rows.length, 5) ? `Most important now: ${leaders.map((row) => row.label).join(", ")}.` : "";
    setText(part("#caption"), chosen?.sentence ?? top);
    const components = chosen ? Object.fromEntries(chosen.members.map((at) => [names[at], { state: chosen.state }])) : outstanding;
    const { drawings, gateDecisions } = this.data;
    const [drawing, form] = [drawings[this.form], Object.keys(drawings).length > 1 && this.form];
    const gates = drawing?.isTree && gateDecisions && !chosen ? gateChances(gateDecisions, names, chances) : null;
    this.diagram?.update({ drawing, form, chances: gates, marks: { components, dimRest: true }, legend: chosen ? null : legend, height: "var(--height)" });
  }

  say() {
    setText(part("#spoken"), `h is ${part("[data-value=h]").textContent}, and Q is ${part("[data-value=q]").textContent}.`);
  }
}

new Handout(JSON.parse(part("#data").textContent ?? ""));
