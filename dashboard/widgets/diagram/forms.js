// @ts-check
// The switch between a system's blocks and its fault tree.

import { html, setAttributes } from "../base/dom.js";

const FORMS = { blocks: "Blocks", tree: "Fault tree" };

export class FormSwitch {
  /** @param {(form: string) => void} choose */
  constructor(choose) {
    this.buttons = Object.entries(FORMS).map(([form, name]) => html("button", { value: form, onclick: () => choose(form) }, name));
    this.element = html("div", { class: "forms", role: "group", "aria-label": "Draw it as", hidden: true }, ...this.buttons);
  }

  /** @param {string | null | undefined} form The one on show. Without it there is no choice. */
  show(form) {
    this.element.hidden = !form;
    for (const button of this.buttons) setAttributes(button, { "aria-pressed": `${button.value === form}` });
  }
}
