// @ts-check
// A lesson's card: what the step says, its question and choices, and then the explanation.

import { html, setAttributes, setText, widget } from "../base/dom.js";
import { listen } from "../base/pointing.js";

/**
 * @typedef {object} Card
 * @property {string} title
 * @property {string} page
 * @property {boolean} isAway On another page, which has its own heading.
 * @property {number} step From 0.
 * @property {number} steps
 * @property {boolean} isAsking
 * @property {boolean} isRevealed
 * @property {number | null} guess
 * @property {string | null} reset The label of the way back, if the visitor has left the step's scene.
 * @property {string} say
 * @property {string} ask
 * @property {string[]} choices
 * @property {string} answer
 * @property {string} explain
 */

const page = document.documentElement;
const HEADING_REM = 2.2; // What the card takes the place of.

class Lesson {
  /** @type {Card | undefined} */
  card;

  /**
   * @param {HTMLElement} root
   * @param {import("../base/mailbox.js").Mailbox} mailbox
   */
  constructor(root, mailbox) {
    this.mailbox = mailbox;
    this.title = html("b", { class: "title" });
    this.where = html("span", { class: "muted where" });
    this.reset = html("button", { onclick: () => this.card && this.#go(this.card.step, this.card.isRevealed, this.card.guess) });
    this.back = html("button", { onclick: () => this.#back() }, "Back");
    this.forward = html("button");
    // The second click of a double one would reveal the next step's answer.
    this.forward.onclick = (/** @type {MouseEvent} */ { detail }) => detail < 2 && this.#forward();
    const leave = html("button", { onclick: () => mailbox.send({ leave: true }), title: "Back to your own system" }, "Leave");
    this.body = html("div", { class: "body", "aria-live": "polite" });
    const top = html("div", { class: "top" }, this.title, this.where, html("div", { class: "buttons" }, this.reset, this.back, this.forward, leave));
    root.append(html("section", { "aria-label": "Lesson" }, top, this.body));
    // Watch has its own use for these keys.
    this.stopListening = listen("command", ([command]) => {
      if (document.querySelector(".st-key-watch")) return;
      if (command === "step") this.#forward();
      if (command === "back") this.#back();
    });
    this.sizes = new ResizeObserver(() => {
      const rem = parseFloat(getComputedStyle(page).fontSize);
      page.style.setProperty("--lesson", `${root.offsetHeight / rem - HEADING_REM}rem`);
      dispatchEvent(new Event("resize"));
    });
    this.sizes.observe(root);
  }

  /** @param {Card} card */
  update(card) {
    const isSame = JSON.stringify(card) === JSON.stringify(this.card);
    this.card = card;
    if (isSame) return;
    setText(this.title, card.title);
    setAttributes(this.title, { role: !card.isAway && "heading", "aria-level": !card.isAway && 1 });
    setText(this.where, `Step ${card.step + 1} of ${card.steps} · ${card.page}`);
    setText(this.reset, card.reset ?? "");
    this.reset.hidden = !card.reset;
    this.back.disabled = !card.step && !card.isRevealed;
    setText(this.forward, card.isAsking ? "Reveal" : card.step + 1 < card.steps ? "Next" : "Finish");
    setAttributes(this.forward, { class: !(card.isAsking && card.choices.length) && "primary" });
    const hadFocus = this.body.matches(":focus-within");
    this.body.replaceChildren(...(card.isRevealed ? explanation(card) : this.#question(card)));
    if (hadFocus && !page.hasAttribute("data-presenting")) this.forward.focus();
  }

  /** @param {Card} card */
  #question({ say, ask, choices, step }) {
    const buttons = choices.map((choice, index) => html("button", { class: "choice", onclick: () => this.#go(step, true, index) }, choice));
    const question = html("div", { class: "question", role: "group", "aria-label": "Your prediction" }, html("b", {}, ask), ...buttons);
    return [...(say ? [html("p", {}, say)] : []), ...(ask ? [question] : [])];
  }

  #forward() {
    if (this.card) this.#go(this.card.step + Number(!this.card.isAsking), this.card.isAsking);
  }

  #back() {
    if (this.card && !this.back.disabled) this.#go(this.card.step - Number(!this.card.isRevealed), !this.card.isRevealed);
  }

  /**
   * @param {number} step
   * @param {boolean} isRevealed
   * @param {number | null} guess
   */
  #go(step, isRevealed, guess = null) {
    this.mailbox.send({ step, isRevealed, guess });
  }

  close() {
    this.stopListening();
    this.sizes.disconnect();
    page.style.removeProperty("--lesson");
    dispatchEvent(new Event("resize"));
  }
}

/** @param {Card} card */
function explanation({ ask, choices, guess, answer, explain }) {
  const guessed = guess === null ? undefined : choices[guess];
  const isRight = guessed === answer;
  const words = guessed === undefined ? answer : isRight ? `✓ Yes: ${answer}` : `✕ You chose ${guessed}. The answer: ${answer}`;
  const verdict = answer ? html("b", { class: "verdict", "data-right": guessed === undefined ? null : String(isRight) }, words) : null;
  return [html("p", {}, html("span", { class: "asked" }, ask), " ", verdict), html("p", {}, explain)];
}

export default widget(Lesson);
