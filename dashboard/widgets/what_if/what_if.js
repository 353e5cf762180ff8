// @ts-check
// What if's one screen. A slider's move reaches h at once, and the pictures a few frames later.

import { html, setAttributes, widget } from "../base/dom.js";
import { Diagram } from "../diagram/diagram.js";
import { announce } from "../readout/readout.js";
import { Sliders } from "../sliders/sliders.js";
import { Bars } from "./bars.js";
import { Curve } from "./curve.js";
import { Evaluator, gateChances } from "./evaluator.js";
import { evaluated, extrapolated, isFollowed } from "./forecast.js";
import { looksOf, received } from "./ranking.js";
import { Room } from "./room.js";
import { Scenarios } from "./scenarios.js";
import { Toolbar } from "./toolbar.js";

/**
 * @typedef {import("./types.js").Data} Data
 * @typedef {import("./forecast.js").Forecast} Forecast
 */

const QUICKLY_DRAWN = 12; // A drawing of more components gets every other turn.

/** @type {(one: unknown, other: unknown) => boolean} */
const isSame = (one, other) => one === other || JSON.stringify(one) === JSON.stringify(other);

class WhatIf {
  bars = new Bars();
  curve = new Curve();
  /** @type {Data | undefined} */
  #data;
  /** @type {Evaluator | null} */
  #evaluator = null;
  /** @type {Forecast | undefined} */
  #forecast;
  /** @type {import("./types.js").Chance[]} */
  #chances = [];
  /** @type {Partial<ReturnType<typeof looksOf>> & { ranking?: Forecast["ranking"] }} */
  #looks = {};
  /** @type {unknown} The ranking that the drawing shows. */
  #drawn;
  /** @type {Set<(forecast: Forecast) => void>} */
  #due = new Set();
  #frame = 0;
  #turn = 0;

  /**
   * @param {HTMLElement} root
   * @param {import("./types.js").Mailbox} mailbox
   */
  constructor(root, mailbox) {
    this.toolbar = new Toolbar(mailbox, () => this.#showView());
    this.scenarios = new Scenarios(mailbox);
    const bank = html("div", { class: "sliders" });
    this.sliders = new Sliders(bank, mailbox, () => this.#follow());
    this.sort = html("button", { onclick: () => mailbox.send({ command: "sort" }) }, "Sort again");
    bank.append(this.sort);
    this.drawing = html("div", { class: "drawing" });
    this.diagram = new Diagram(this.drawing, mailbox);
    const onclick = () => setAttributes(enlarge, { "aria-pressed": `${this.screen.classList.toggle("enlarged")}` });
    const enlarge = html("button", { class: "enlarge", "aria-label": "Enlarge the drawing", "aria-pressed": "false", onclick }, "Enlarge");
    this.drawing.append(enlarge);
    const parts = [this.toolbar.element, bank, this.drawing, this.bars.panel.element, this.curve.panel.element, this.scenarios.element];
    /** @type {HTMLElement} */
    this.screen = html("div", { class: "screen" }, ...parts);
    root.append(this.screen);
    this.room = new Room(this.screen);
  }

  /** @param {Data} sent */
  update(sent) {
    const before = this.#data;
    const isRedrawn = !isSame(sent.drawing, before?.drawing);
    const drawing = isRedrawn || !before ? sent.drawing : before.drawing;
    const data = (this.#data = { ...sent, drawing, ranking: sent.ranking && received(sent.ranking) });
    if (!isSame(data.decisions, before?.decisions)) this.#evaluator = data.decisions && Evaluator.of(data.decisions);
    this.toolbar.update(data);
    if (data.comparison) this.scenarios.show(data.comparison);
    this.sort.hidden = !data.isOutdated;
    this.drawing.hidden = !drawing;
    this.sliders.update(data);
    this.#showView();
    if (isRedrawn || data.groups.length !== before?.groups.length) this.room.suit(data, Boolean(this.sliders.isWordy));
    if (isRedrawn) for (const list of this.screen.querySelectorAll(".rows, .body")) list.scrollTop = 0;
    this.#drawn = undefined;
    const forecast = this.#foresee(data);
    this.#due.clear();
    this.#showCharts(forecast);
    this.#showDrawing(forecast);
  }

  #showView() {
    const { isComparing } = this.toolbar;
    this.screen.classList.toggle("comparing", isComparing);
    this.sliders.isStreaming = !this.#evaluator || isComparing || !isFollowed(this.#data?.measure ?? "");
  }

  /**
   * Finds what is known with the sliders where they are, and shows h.
   * @param {Data} data
   * @param {Forecast} [before] It stands if nothing newer is known.
   */
  #foresee(data, before) {
    const chances = (this.#chances = this.sliders.valuesFor(data));
    const forecast = this.#evaluator ? evaluated(data, chances, this.#evaluator) : extrapolated(data, chances, this.sliders.groupValues, before);
    announce({ outcome: forecast.outcome, baseline: data.baseline, isAhead: this.sliders.isAhead });
    return (this.#forecast = forecast);
  }

  // The charts and the drawing take turns: painting all in one frame would make h stutter.
  #follow() {
    if (!this.#data) return;
    this.#foresee(this.#data, this.#forecast);
    this.#due.add(this.#showCharts).add(this.#showDrawing);
    const drawingEvery = this.#data.count > QUICKLY_DRAWN ? 4 : 2;
    const next = () => {
      const turn = this.#turn++;
      const show = turn % 2 ? this.#showCharts : turn % drawingEvery ? null : this.#showDrawing;
      if (show && this.#due.delete(show) && this.#forecast) show(this.#forecast);
      this.#frame = this.#due.size ? requestAnimationFrame(next) : 0;
    };
    this.#frame ||= requestAnimationFrame(next);
  }

  /** @param {Forecast} forecast */
  #looksOf({ ranking }) {
    if (ranking !== this.#looks.ranking) this.#looks = { ranking, ...(ranking && looksOf(ranking, this.#data?.count ?? 0)) };
    return this.#looks;
  }

  /** @param {Forecast} forecast */
  #showCharts = (forecast) => {
    this.sliders.refresh(true);
    const { inHand } = this.sliders;
    const data = this.#data;
    if (!data) return;
    const name = data.measures.find(([key]) => key === data.measure)?.[1] ?? "";
    const { marks } = this.#looksOf(forecast);
    this.bars.show({ ranking: forecast.ranking, marks, count: data.count, inHand, name, notice: data.insteadOfBars, isMoving: Boolean(this.sliders.unfinished) });
    this.curve.show({ data, forecast, chances: this.#chances, inHand: data.names.indexOf(inHand), evaluator: this.#evaluator });
  };

  /** @param {Forecast} forecast */
  #showDrawing = (forecast) => {
    if (!this.#data || (forecast.ranking === this.#drawn && !this.#data.drawing?.gates)) return;
    this.#drawn = forecast.ranking;
    const { drawing, picture } = this.#data;
    const { marks, outstanding = {}, legend = null } = this.#looksOf(forecast);
    this.sliders.mark(marks);
    if (drawing) this.diagram.update({ ...picture, drawing, legend, chances: this.#gateChances(this.#data), marks: { ...picture.marks, components: outstanding } });
  };

  /**
   * Those of a small tree follow the sliders. Python's are withheld once the sliders have moved on.
   * @param {Data} data
   */
  #gateChances({ drawing, picture, gateDecisions, names }) {
    if (gateDecisions) return gateChances(gateDecisions, names, this.#chances);
    if (!drawing?.gates || picture.remark) return null;
    return Object.fromEntries(drawing.gates.map(({ name }) => [name, this.sliders.isAhead ? null : (picture.chances?.[name] ?? null)]));
  }

  close() {
    cancelAnimationFrame(this.#frame);
    for (const part of [this.sliders, this.diagram, this.bars.panel, this.curve.panel, this.room]) part.close();
    announce({ outcome: null, baseline: null, isAhead: false });
  }
}

export default widget(WhatIf);
