// @ts-check
// Presentation mode is one attribute on the page, and frame/page.css does the rest.

import { html, setText, widget } from "../base/dom.js";
import { commandOf, tell } from "../base/pointing.js";
import { Readout } from "../readout/readout.js";

const page = document.documentElement;
const isPresenting = () => page.hasAttribute("data-presenting");
// A running simulation stops, a stopped one goes on, and else one starts.
const RUN_BUTTONS = ["stop", "resume", "start"].map((name) => `[class*="st-key-${name}-"] button:enabled`);

class Presenter {
  #listening = new AbortController();

  /** @param {HTMLElement} root */
  constructor(root) {
    this.readout = new Readout(root);
    this.button = html("button", { onclick: () => this.#present(!isPresenting()) });
    root.append(this.button);
    this.#label();
    const { signal } = this.#listening;
    addEventListener("keydown", (event) => isPresenting() && this.#onKey(event), { signal });
    document.addEventListener("fullscreenchange", () => document.fullscreenElement || this.#present(false), { signal });
    // A button that kept the focus after a click would take the keys for itself.
    addEventListener("click", (event) => isPresenting() && event.detail && letGo(event), { signal, capture: true });
  }

  /** @param {{ outcome: import("../readout/certainty.js").Outcome | null }} data */
  update({ outcome }) {
    this.readout.show(outcome);
  }

  /** @param {boolean} isOn */
  #present(isOn) {
    page.toggleAttribute("data-presenting", isOn);
    // Where the browser refuses the full screen, the window will do.
    if (isOn) page.requestFullscreen?.().catch(() => {});
    else if (document.fullscreenElement) document.exitFullscreen();
    if (isOn) this.button.blur();
    this.#label();
    dispatchEvent(new Event("resize"));
  }

  #label() {
    setText(this.button, isPresenting() ? "Exit" : "Present");
    this.button.title = `${isPresenting() ? "" : "Large type, and no sidebar. "}Space plays, → and ← step, Esc leaves.`;
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    if (event.key === "Escape" && !document.querySelector("[data-testid=stPopoverBody], [role=listbox]")) return this.#present(false);
    const command = commandOf(event);
    const run = command === "play" && RUN_BUTTONS.map((each) => document.querySelector(each)).find(Boolean);
    if (!command || !(run || document.querySelector(".st-key-watch, .st-key-lesson"))) return;
    event.preventDefault();
    if (run instanceof HTMLElement) run.click();
    else tell("command", [command]);
  }

  close() {
    this.#listening.abort();
    this.readout.close();
  }
}

/** @param {Event} event */
function letGo(event) {
  const button = event.composedPath().find((each) => each instanceof HTMLButtonElement);
  if (button && !button.matches("[aria-haspopup]")) setTimeout(() => button.blur());
}

export default widget(Presenter);
