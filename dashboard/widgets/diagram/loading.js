// @ts-check
// The code for fault trees is fetched when the first one is drawn, so that no other page waits for it.

/** @type {{ Scene?: any, Controls?: any }} Filled in by tree/controls.js. */
export const trees = {};

/**
 * Tells a widget that it is busy for as long as a module loads.
 * @template Module
 * @param {Element} element
 * @param {Promise<Module>} module
 */
export function busyWith(element, module) {
  const widget = element.closest(".widget");
  widget?.setAttribute("aria-busy", "true");
  return module.finally(() => widget?.removeAttribute("aria-busy"));
}

/**
 * Whether a drawing has to wait for that code. If so, `again` is called once it is here.
 * @param {{ isTree?: boolean } | undefined} drawing
 * @param {Element} element
 * @param {() => void} again
 */
export function mustWait(drawing, element, again) {
  if (!drawing?.isTree || trees.Scene) return false;
  busyWith(element, import("./tree/controls.js")).then(again);
  return true;
}
