// @ts-check
// The minimal paths or the minimal cuts: a button for each, with its probability.

import { html, setAttributes, setText } from "../../widgets/base/dom.js";
import { formatProbability } from "../../widgets/base/numbers.js";

/**
 * @typedef {import("../../widgets/what_if/types.js").Chance} Chance
 * @typedef {{ sets: number[][], count: string, isWhole: boolean }} Family Members go by number.
 * @typedef {{ members: number[], state: string, sentence: string }} Choice
 */

const LONGEST_CAPTION = 70;
const KINDS = /** @type {const} */ ({
  path: { own: "p", other: "q", state: "lit", event: "work", rule: "while these work, the system works", none: "The system can never work.", empty: "The system always works" },
  cut: { own: "q", other: "p", state: "failed", event: "have failed", rule: "once these have failed, the system has failed", none: "The system can never fail.", empty: "The system never works" },
});

/** @type {Record<string, (at: number, count: number) => number>} */
const MOVES = { ArrowDown: (at) => at + 1, ArrowUp: (at) => at - 1, Home: () => 0, End: (_, count) => count - 1 };

export class SetList {
  /**
   * @param {HTMLElement} root
   * @param {"path" | "cut"} kind
   * @param {Family} family
   * @param {string[]} labels
   * @param {(choice: Choice) => void} choose
   */
  constructor(root, kind, { sets, count, isWhole }, labels, choose) {
    const { state, event, rule, none, empty } = (this.kind = KINDS[kind]);
    this.rows = sets.map((members, place) => {
      const spelt = `{${members.map((at) => labels[at]).join(", ")}}`;
      const choice = { members, state, sentence: members.length ? `${spelt.length > LONGEST_CAPTION ? `A ${kind} of ${members.length}` : spelt}: ${rule}.` : `${empty}, so the empty set is a ${kind}.` };
      const chance = html("span");
      // The list is one stop for Tab, and the arrow keys move within it.
      const button = html("button", { tabindex: place ? -1 : 0, onclick: () => choose(choice), onkeydown: (/** @type {KeyboardEvent} */ key) => this.#move(place, key) }, html("span", {}, spelt), chance);
      return { choice, chance, button };
    });
    const which = isWhole ? "Each" : `Only ${sets.length} are listed, smallest first, each`;
    root.append(
      html("h2", {}, `${count} minimal ${kind}${count === "1" ? "" : "s"}`),
      html("p", { class: "muted" }, sets.length ? `${which} with the chance that all ${event}.` : none),
      html("ul", { hidden: !sets.length }, ...this.rows.map(({ button }) => html("li", {}, button))),
    );
  }

  /**
   * @param {number} place
   * @param {KeyboardEvent} event
   */
  #move(place, event) {
    const next = this.rows[MOVES[event.key]?.(place, this.rows.length)];
    if (!next) return;
    event.preventDefault();
    for (const row of this.rows) row.button.tabIndex = row === next ? 0 : -1;
    next.button.focus();
  }

  /**
   * @param {Chance[]} chances
   * @param {Choice | null} chosen
   */
  show(chances, chosen) {
    const { own, other } = this.kind;
    for (const { choice, chance, button } of this.rows) {
      // The complement is summed by the first member that spoils it, and so keeps its digits.
      let [all, notAll] = [1, 0];
      for (const at of choice.members) [all, notAll] = [all * chances[at][own], notAll + all * chances[at][other]];
      setText(chance, formatProbability(all, notAll));
      setAttributes(button, { "aria-pressed": `${choice === chosen}` });
    }
  }
}
