// @ts-check
// Where the places of a fault tree stand. Branches are pushed together until their outlines nearly
// touch, as Reingold and Tilford do it. Many plain inputs of one gate may hang in several rows.

/**
 * @typedef {import("./types.js").Place} Place
 * @typedef {{ left: number[], right: number[] }} Outline How far it reaches, in strips from its top.
 * @typedef {{ width: number, lines: number, before: number, after: number }} Needs
 *   The width and lines of its box, and the room on each side of its symbol.
 */

export const LINE = 14;
export const SYMBOL = 22; // From a box to the foot of its symbol.
export const TAB = 18; // What hangs under a folded gate.
export const DROP = 14; // From there to the boxes of the inputs.
const STRIP = 2;
const GAP = 8;

/** @type {(place: Place) => number} From its top to where the wires to its inputs begin. */
export const lengthOf = ({ kind, height, hidden }) => (kind === "more" ? height : height + SYMBOL + (hidden.length ? TAB : 0));

/** @returns {Outline} */
const nothing = () => ({ left: [], right: [] });

/** @type {(outline: Outline, top: number, height: number, left: number, right: number) => Outline} */
function cover(outline, top, height, left, right) {
  for (let strip = top / STRIP; strip < (top + height) / STRIP; strip++) {
    outline.left[strip] = Math.min(outline.left[strip] ?? left, left);
    outline.right[strip] = Math.max(outline.right[strip] ?? right, right);
  }
  return outline;
}

/** @type {(outline: Outline, part: Outline, x: number, y: number) => void} */
const include = (outline, part, x, y) => part.left.forEach((left, strip) => cover(outline, y + strip * STRIP, STRIP, x + left, x + part.right[strip]));

/** @param {Outline[]} outlines */
function pushedLeft(outlines) {
  const taken = nothing();
  return outlines.map((outline) => {
    const x = outline.left.reduce((most, left, strip) => Math.max(most, (taken.right[strip] ?? -Infinity) + GAP - left), 0);
    include(taken, outline, x, 0);
    return x;
  });
}

/**
 * Side by side around 0. The mean of a push from each side keeps a small branch midway between large ones.
 * @param {Outline[]} outlines
 */
function spread(outlines) {
  const mirrored = outlines.map(({ left, right }) => ({ left: right.map((x) => -x), right: left.map((x) => -x) }));
  const fromRight = pushedLeft(mirrored.reverse()).reverse();
  const xs = pushedLeft(outlines).map((x, at) => (x - fromRight[at]) / 2);
  return xs.map((x) => x - (xs[0] + xs[xs.length - 1]) / 2);
}

/**
 * Rows on both sides of one wire.
 * @param {Place[]} places
 * @param {(place: Place) => Outline} outlineOf
 * @param {number} perRow
 */
function inRows(places, outlineOf, perRow) {
  const whole = nothing();
  for (let first = 0, y = 0; first < places.length; first += perRow) {
    const row = places.slice(first, first + perRow);
    const [outlines, middle] = [row.map(outlineOf), Math.ceil(row.length / 2)];
    const height = STRIP * Math.max(...outlines.map(({ left }) => left.length)) + DROP + STRIP;
    const xs = spread(outlines.toSpliced(middle, 0, cover(nothing(), 0, height, 0, 0)));
    const [wire] = xs.splice(middle, 1);
    row.forEach((place, at) => {
      Object.assign(place, { x: xs[at] - wire, y });
      include(whole, outlines[at], place.x, y);
    });
    if (y) cover(whole, y - DROP, DROP, row[0].x, Math.max(row[row.length - 1].x, 0));
    y += height;
  }
  return whole;
}

/**
 * Gives each place its position and size, and returns the bounds of all.
 * @param {Place[]} places Each comes before its inputs.
 * @param {(place: Place) => Needs} needsOf
 * @param {number} perRow
 */
export function layOut(places, needsOf, perRow) {
  const needs = places.map(needsOf);
  /** @type {number[]} */
  const lines = [];
  places.forEach(({ depth }, at) => (lines[depth] = Math.max(lines[depth] ?? 1, needs[at].lines)));
  /** @type {Map<Place, Outline>} */
  const outlines = new Map();
  /** @param {Place} place */
  const outlineOf = (place) => outlines.get(place) ?? nothing();
  for (const [at, place] of [...places.entries()].reverse()) {
    const { width, before, after } = needs[at];
    const height = 6 + LINE * (place.kind === "more" ? 1 : lines[place.depth]);
    Object.assign(place, { width, height, x: 0, y: 0, trunk: 0 });
    const outline = cover(nothing(), 0, height, -width / 2, width / 2);
    if (place.kind !== "more") cover(outline, height, SYMBOL, -before, after);
    if (place.kind === "gate" && place.hidden.length) cover(outline, height + SYMBOL, TAB, -22, 22);
    outlines.set(place, outline);
    if (!place.inputs.length) continue;

    const plain = place.inputs.filter((input) => !input.inputs.length);
    const rows = new Set(plain.length > perRow ? plain : []);
    const branches = place.inputs.flatMap((input) => (!rows.has(input) ? [[input]] : input === plain[0] ? [plain] : []));
    const parts = branches.map((branch) => (branch === plain ? inRows(plain, outlineOf, perRow) : outlineOf(branch[0])));
    const [xs, y] = [spread(parts), lengthOf(place) + DROP];
    branches.forEach((branch, at) => {
      for (const input of branch) Object.assign(input, { x: input.x + xs[at], y: input.y + y, trunk: xs[at] });
      include(outline, parts[at], xs[at], y);
    });
    const firstRow = place.inputs.filter((input) => input.y === y).map((input) => input.x);
    cover(outline, y - DROP, DROP, Math.min(0, xs[0], ...firstRow), Math.max(0, xs[xs.length - 1], ...firstRow));
  }
  for (const place of places) {
    const { x, y } = place.parent ?? { x: 0, y: 0 };
    Object.assign(place, { x: place.x + x, y: place.y + y, trunk: place.trunk + x });
  }
  const whole = outlineOf(places[0]);
  const left = whole.left.reduce((a, b) => Math.min(a, b));
  return { left, width: whole.right.reduce((a, b) => Math.max(a, b)) - left, height: STRIP * whole.left.length };
}

/**
 * The corners of the wire from a gate's symbol to one of its inputs.
 * @param {Place} gate
 * @param {Place} input
 */
export function wireBetween(gate, input) {
  const foot = gate.y + lengthOf(gate);
  const [rail, own] = [foot + DROP / 2, input.y - DROP / 2];
  const detour = own > rail ? [[input.trunk, rail], [input.trunk, own]] : [];
  return [[gate.x, foot - 6], [gate.x, rail], ...detour, [input.x, own], [input.x, input.y]];
}
