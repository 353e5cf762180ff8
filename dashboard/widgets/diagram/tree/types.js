// @ts-check
// What a fault tree is drawn from (see dashboard/drawing/tree.py), and what is worked out from it.

/**
 * @typedef {import("../map/types.js").Mark} Mark
 * @typedef {{ name: string, kind: string, k: number, inputs: string[], label: string }} Gate
 * @typedef {{ name: string, title: string, label: string }} BasicEvent The title is its name on a page.
 *
 * @typedef {object} Drawing
 * @property {Gate[]} gates Each comes after its inputs, so the last is the top.
 * @property {BasicEvent[]} events
 * @property {[cause: string, hit: string[]][]} causes
 * @property {{ name: string, role: string }[]} unplaced
 * @property {number} [document] Drawings with the same one are edits of one tree.
 *
 * @typedef {object} Marks
 * @property {Record<string, Mark>} [components]
 * @property {boolean} [dimRest]
 * @property {boolean} [isQuiet] Which gates occur is for the student to work out.
 * @property {Record<string, number | null> | null} [chances] Of gates. Null while one is out of date.
 *
 * @typedef {Map<string, Set<number>>} Plan For each unfolded gate, which of its inputs are shown.
 *
 * @typedef {object} Place One place of an event in the picture. x is its middle, and y its top.
 * @property {string} key
 * @property {"event" | "gate" | "house" | "transfer" | "more"} kind
 * @property {string} name For "more", that of the gate whose other inputs it stands for.
 * @property {string} [component]
 * @property {Place | null} parent
 * @property {number} at Among its gate's inputs.
 * @property {number} depth
 * @property {Place[]} inputs
 * @property {string[]} hidden The inputs that are folded into it.
 * @property {boolean} [isDeep] It lies somewhere within its parent, which is folded.
 * @property {number} x
 * @property {number} y
 * @property {number} width Of its box.
 * @property {number} height
 * @property {number} trunk The x at which its wire leaves that of its siblings.
 *
 * @typedef {{ lines: [style: string, text: string][], width: number }} Words
 */

export {};
