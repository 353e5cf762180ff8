// @ts-check
// A line that sums up what was solved, and opens into a table.

import { html, setText, widget } from "../base/dom.js";
import { KEY, ProgressRecord } from "./record.js";

/**
 * @typedef {object} Data
 * @property {string | null} current
 * @property {{ token: string, id: string, help: string }[]} solved In this session.
 * @property {[string, string][]} kinds
 * @property {[string, string][]} levels
 */

/** @type {Record<string, string>} */
const HOW = { alone: "on your own", hints: "with hints", solution: "after seeing the solution" };

// These outlive the widget, which is made anew at each visit to the page.
const record = new ProgressRecord();
const stored = new Set();

class Progress {
  /** @type {Data | undefined} */
  #data;
  #listening = new AbortController();

  /** @param {HTMLElement} root */
  constructor(root) {
    this.summary = html("summary");
    this.table = html("table", { "aria-label": "Solved exercises" });
    this.warning = html("p", { class: "problem", role: "status" }, "This browser cannot keep your progress. It is lost when you leave.");
    this.clear = html("button", { onclick: () => this.#askOrClear(), onblur: () => this.#ask(false) });
    const note = html("p", { class: "muted" }, "Each cell has the number solved on your own, and then with help. Only this browser has them.");
    root.append(html("details", {}, this.summary, this.table, note, this.clear), this.warning);
    this.#ask(false);
    addEventListener("storage", ({ key }) => (key ?? KEY) === KEY && this.#show(), { signal: this.#listening.signal });
  }

  /** @param {Data} data */
  update(data) {
    this.#data = data;
    for (const { token, id, help } of data.solved) {
      if (!stored.has(token)) record.add(id, help);
      stored.add(token);
    }
    this.#show();
  }

  /** @param {boolean} isAsking */
  #ask(isAsking) {
    this.isAsking = isAsking;
    setText(this.clear, isAsking ? "Press again to clear it for good" : "Clear my progress");
  }

  #askOrClear() {
    if (this.isAsking) record.clear();
    this.#ask(!this.isAsking);
    this.#show();
  }

  #show() {
    if (!this.#data) return;
    const { current, kinds, levels } = this.#data;
    const { solved } = record;
    /** @param {string} start */
    const counts = (start) => {
      const helps = [...solved].filter(([id]) => id.startsWith(start)).map(([, help]) => help);
      const alone = helps.filter((help) => help === "alone").length;
      return [alone, helps.length - alone];
    };
    const [alone, helped] = counts("");
    const total = solved.size ? `${alone} solved on your own, ${helped} with help.` : "nothing solved yet.";
    const how = HOW[solved.get(current ?? "") ?? ""];
    setText(this.summary, `Progress: ${total}${how ? ` You solved this one ${how}.` : ""}`);
    /** @param {number[]} pair */
    const cell = (pair) => html("td", {}, pair.some(Boolean) ? pair.join(" + ") : "–");
    const titles = ["Exercise", ...levels.map(([, title]) => title)].map((title) => html("th", { scope: "col" }, title));
    const rows = kinds.map(([kind, title]) => html("tr", {}, html("th", { scope: "row" }, title), ...levels.map(([level]) => cell(counts(`${kind} ${level} `)))));
    this.table.replaceChildren(html("thead", {}, html("tr", {}, ...titles)), html("tbody", {}, ...rows));
    this.warning.hidden = record.isKept;
  }

  close() {
    this.#listening.abort();
  }
}

export default widget(Progress);
