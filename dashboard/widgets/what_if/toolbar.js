// @ts-check
// The baseline's buttons, the choice of a measure, and the ways to the scenarios and the spares.

import { html, setAttributes, setText } from "../base/dom.js";

export class Toolbar {
  isComparing = false;
  #mailbox;
  #pin;
  #whilePinned;
  #measure;
  #compare;

  /**
   * @param {import("./types.js").Mailbox} mailbox
   * @param {() => void} onSwitch Between the pictures and the scenarios.
   */
  constructor(mailbox, onSwitch) {
    this.#mailbox = mailbox;
    /** @type {(words: string, command: string) => HTMLElement} */
    const button = (words, command) => html("button", { onclick: () => mailbox.send({ command }) }, words);
    this.#pin = button("Pin as baseline", "pin");
    this.#whilePinned = [button("Go back to it", "go back"), button("Unpin", "unpin")];
    this.#measure = html("select", { "aria-label": "Importance measure", onchange: () => mailbox.send({ measure: this.#measure.value }, "measure") });
    const onclick = () => {
      this.isComparing = !this.isComparing;
      mailbox.send({ isComparing: this.isComparing });
      setAttributes(this.#compare, { "aria-pressed": `${this.isComparing}` });
      onSwitch();
    };
    this.#compare = html("button", { onclick });
    const improve = button("Improve", "improve");
    improve.title = "The best spares for a budget, and the best new links";
    this.element = html("div", { class: "toolbar" }, this.#pin, ...this.#whilePinned, this.#measure, this.#compare, improve);
  }

  /** @param {import("./types.js").Data} data */
  update(data) {
    if (!this.#measure.length) this.#measure.append(...data.measures.map(([value, name, meaning]) => html("option", { value }, `${name}: ${meaning}`)));
    if (this.#mailbox.isIdle) [this.#measure.value, this.isComparing] = [data.measure, data.isComparing];
    if (!data.isPinned && this.#whilePinned.some((button) => button.matches(":focus"))) this.#pin.focus();
    for (const button of this.#whilePinned) button.hidden = !data.isPinned;
    setText(this.#compare, data.scenarioCount ? `Scenarios (${data.scenarioCount})` : "Scenarios");
    setAttributes(this.#compare, { "aria-pressed": `${this.isComparing}` });
  }
}
