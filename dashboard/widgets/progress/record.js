// @ts-check
// The record in the browser's storage. Version 1 must open in every later release:
//
//   { "version": 1, "solved": { "cuts easy 7": "alone", "bounds own 5f0c…": "hints" } }

import { read, write } from "../base/unsent.js";

export const KEY = "reliacore.practice";
const VERSION = 1;
const HELPS = ["alone", "hints", "solution"]; // The best first.

export class ProgressRecord {
  /** @type {Map<string, string>} What storage would not take. It lasts until the page is left. */
  #unkept = new Map();

  get isKept() {
    return this.#unkept.size === 0;
  }

  /** From each exercise to the least help with which it was solved. Damaged entries are left out. */
  get solved() {
    const stored = read("localStorage", KEY, {}).solved;
    const entries = stored instanceof Object && !Array.isArray(stored) ? Object.entries(stored) : [];
    const solved = new Map(entries.filter(([, help]) => HELPS.includes(help)));
    for (const [id, help] of this.#unkept) solved.set(id, best(help, solved.get(id)));
    return solved;
  }

  /**
   * Reads first, since another tab may have added something.
   * @param {string} id
   * @param {string} help
   */
  add(id, help) {
    this.#unkept.set(id, best(help, this.#unkept.get(id)));
    const isFromLaterRelease = read("localStorage", KEY, {}).version > VERSION;
    const record = { version: VERSION, solved: Object.fromEntries(this.solved) };
    if (!isFromLaterRelease && write("localStorage", KEY, record)) this.#unkept.clear();
  }

  clear() {
    this.#unkept.clear();
    write("localStorage", KEY, { version: VERSION, solved: {} });
  }
}

/**
 * @param {string} one
 * @param {string | undefined} other
 */
const best = (one, other) => HELPS.find((help) => help === one || help === other) ?? one;
