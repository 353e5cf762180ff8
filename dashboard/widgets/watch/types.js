// @ts-check
// What pages/variance_lab/watch.py sends.

/**
 * @typedef {object} Beat See experiments/stories.py.
 * @property {string} words
 * @property {Record<string, number[]>} marks
 * @property {string} outcome
 * @property {boolean} [fails]
 * @property {number} [banked]
 * @property {boolean} [settled]
 * @property {number} [step]
 * @property {number} [row]
 *
 * @typedef {{ count: number, mean: number, root: number, zeros: number, bins: Iterable<[number, number]> }} Tally
 * @typedef {[label: string, weights: number[], fates: (number | string)[][]]} Level
 * @typedef {{ beats: Beat[], value: number, tallies: Tally[], rows?: string[][], levels?: Level[] }} Story
 * @typedef {Story[]} Frame A story for each lane.
 * @typedef {{ number: number, size: number, frames: Frame[] }} Reel
 *
 * @typedef {object} Lane
 * @property {string} name
 * @property {string} colour
 * @property {string} idea
 * @property {string} gist
 * @property {boolean} [shrinks]
 * @property {string[][]} [paths]
 * @property {string[][]} [cuts]
 * @property {{ rows: string[][], chosen: number | null }} [ledger]
 * @property {number[]} [rowKeys]
 *
 * @typedef {import("../diagram/map/types.js").Drawing & { isMap?: boolean, isTree?: boolean, unit?: number, unplaced: { name: string, role: string }[] }} Drawing
 * @typedef {import("../readout/certainty.js").Outcome} Outcome
 *
 * @typedef {object} Film
 * @property {string} film It changes with the system and the settings.
 * @property {Drawing} drawing
 * @property {string[]} names
 * @property {Lane[]} lanes
 * @property {Reel} reel
 * @property {Outcome | null} truth
 * @property {number} binsADecade
 */

export {};
