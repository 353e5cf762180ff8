// @ts-check
// Widgets tell one another which components are meant, with no round trip to Python.

/**
 * "point": these are under the pointer, and light up in the drawing.
 * "pick": this one was chosen in the drawing, and its slider comes up.
 * @typedef {"point" | "pick"} Kind
 */

/**
 * @param {Kind} kind
 * @param {string[]} names
 */
export const tell = (kind, names) => dispatchEvent(new CustomEvent(`reliacore-${kind}`, { detail: names }));

/**
 * @param {Kind} kind
 * @param {(names: string[]) => void} hear
 * @returns {() => void} Ends the listening.
 */
export function listen(kind, hear) {
  /** @param {Event} event */
  const listener = (event) => hear(/** @type {CustomEvent} */ (event).detail);
  addEventListener(`reliacore-${kind}`, listener);
  return () => removeEventListener(`reliacore-${kind}`, listener);
}

/**
 * Attributes for an element that stands for some components.
 * @param {() => string[]} names
 */
export const pointingAt = (names) => ({
  onpointerenter: () => tell("point", names()),
  onpointerleave: () => tell("point", []),
});

/**
 * For searching, as ui/text.py folds it: without capitals or accents, and with one kind of dash.
 * @param {string} words
 */
export const folded = (words) =>
  words
    .toLowerCase()
    .normalize("NFD")
    .replace(/[\u0300-\u036f]/g, "")
    .replace(/ ?[-–→] ?/g, "-");
