// @ts-check
// A fault tree on a canvas. It answers to the same calls as the other scenes, and its gates fold.

import { hasFocus, setAttributes, svg } from "../../base/dom.js";
import { scaledFrame } from "../../base/scale.js";
import { Viewport } from "../viewport.js";
import { Fitting, LEGIBLE, MARGIN, SMALLEST } from "./fitting.js";
import { everything, unfolded } from "./folding.js";
import { lengthOf } from "./layout.js";
import { Tree } from "./logic.js";
import { Marking } from "./marking.js";
import { Figure } from "./symbols.js";
import { Typesetter } from "./words.js";

/**
 * @typedef {import("./types.js").Drawing} Drawing
 * @typedef {import("./types.js").Place} Place
 * @typedef {import("./types.js").Plan} Plan
 */

const BLANK = { gates: [{ name: "", kind: "false", k: 1, inputs: [], label: "" }], events: [], causes: [], unplaced: [] };
const LEAST_SCALE = 0.2; // Of a tree that is fitted whole.

/** @type {(place: Place) => Place[]} */
const inReadingOrder = (place) => [place, ...place.inputs.flatMap(inReadingOrder)];

export class TreeScene {
  viewport = new Viewport();
  #sheet = svg("g");
  layer = svg("g", { class: "tree" }, this.#sheet);
  /** @type {Map<Place, Figure>} */
  items = new Map();
  /** @type {import("./types.js").Marks} */
  marks = {};
  /** @type {Drawing} */
  drawing = BLANK;
  tree = new Tree(BLANK);
  fitting = new Fitting(new Typesetter(this.tree, ""));
  /** What a click on a basic event does, if anything. */
  verb = "";
  /** In an editor a click on a box selects it, and only the symbol folds. */
  foldsByBox = true;
  /** @type {(() => void) | undefined} */
  onArrange;
  #marking = new Marking(this.tree, {});
  /** @type {Plan} */
  #plan = new Map();
  /** @type {Plan | null} The visitor's own folds. */
  #chosen = null;
  /** @type {Map<string, Place>} */
  #byKey = new Map();
  /** @type {Set<string>} */
  #selected = new Set();

  /** @param {SVGSVGElement} canvas */
  constructor(canvas) {
    this.canvas = canvas;
    canvas.append(this.layer);
  }

  /**
   * It shows at the next `fit` or `place`. An edit leaves the folds as they are.
   * @param {Drawing} drawing
   */
  draw(drawing) {
    const [before, { wantsLabels }] = [this.tree, this.fitting];
    const isEdit = drawing.document !== undefined && drawing.document === this.drawing.document;
    this.drawing = drawing;
    this.tree = new Tree(drawing);
    this.fitting = Object.assign(new Fitting(new Typesetter(this.tree, getComputedStyle(this.canvas).fontFamily || "sans-serif")), { wantsLabels });
    this.#marking = new Marking(this.tree, this.marks);
    this.#chosen = isEdit ? this.#carriedOver(before) : null;
    this.items = new Map();
  }

  /**
   * What was on show stays so, and what is new comes on show.
   * @param {Tree} before
   * @returns {Plan}
   */
  #carriedOver(before) {
    const entries = this.tree.topDown.map((name) => {
      const hidden = new Set(before.inputsOf(name).filter((_, at) => !this.#plan.get(name)?.has(at)));
      return /** @type {const} */ ([name, new Set(this.tree.inputsOf(name).flatMap((input, at) => (hidden.has(input) ? [] : at)))]);
    });
    return new Map(entries.filter(([, shown]) => shown.size));
  }

  /** @param {import("./types.js").Marks} marks */
  mark(marks) {
    const before = this.#marking;
    this.marks = marks;
    const now = (this.#marking = new Marking(this.tree, marks));
    const needsRoom = now.valued.some((kind) => !this.fitting.valued.has(kind));
    if (this.items.size && (needsRoom || String(now.members) !== String(before.members))) this.fit();
    else this.#paint();
  }

  #paint() {
    for (const [place, figure] of this.items) figure.show(this.#marking.looksOf(place));
  }

  fit() {
    this.#measure();
    const [{ fitting }, { leaders, lit, failed }] = [this, this.#marking];
    fitting.lit = [];
    const usual = this.#chosen ?? fitting.opening(leaders);
    fitting.lit = lit;
    this.#arrange(fitting.showing(usual, failed), LEAST_SCALE);
    this.viewport.isFitted = true;
  }

  place() {
    if (this.items.size) return this.follow();
    if (!this.#chosen) return this.fit();
    this.#change(this.#chosen, this.#byKey.get([...this.#selected][0]));
  }

  follow() {
    const { x, y, scale } = this.viewport;
    this.#sheet.setAttribute("transform", `translate(${x.toFixed(1)} ${y.toFixed(1)}) scale(${scale.toFixed(4)})`);
  }

  #measure() {
    const { left, top, scale } = (this.fitting.frame = scaledFrame(this.canvas));
    const boxes = [...(this.canvas.parentElement?.querySelectorAll(".finder input, .legend, .forms") ?? [])].map((each) => each.getBoundingClientRect());
    this.fitting.obstacles = boxes.filter((box) => box.width).map((box) => ({ left: (box.left - left) / scale, right: (box.right - left) / scale, bottom: (box.bottom - top) / scale }));
    for (const kind of this.#marking.valued) this.fitting.valued.add(kind);
  }

  /**
   * Draws a plan, as large as fits but at no less than some scale. Returns whether it all fits.
   * @param {Plan} plan
   * @param {number} least
   */
  #arrange(plan, least) {
    const { tree, fitting } = this;
    const { places, withLabels, scale, x, y } = fitting.arranged(plan);
    const focused = [...this.#sheet.querySelectorAll(".item")].find(hasFocus)?.getAttribute("data-key");
    this.#plan = plan;
    this.showsLabels = withLabels;
    this.#byKey = new Map(places.map((place) => [place.key, place]));
    this.items = new Map(inReadingOrder(places[0]).map((place) => [place, new Figure(tree, place, fitting.typesetter.wordsOf(place, withLabels))]));
    const figures = [...this.items.values()];
    this.#sheet.replaceChildren(svg("g", {}, ...figures.map(({ wire }) => wire)), ...figures.map(({ badge }) => badge));
    for (const [place, { badge }] of this.items) {
      setAttributes(badge, this.#roleOf(place)).classList.toggle("selected", this.#selected.has(place.key));
      if (place.key === focused) badge.focus({ preventScroll: true });
    }
    if (focused && !this.#byKey.has(focused)) this.canvas.focus({ preventScroll: true });
    this.#paint();
    Object.assign(this.viewport, scale < least ? { scale: least, x: fitting.frame.width / 2, y: MARGIN } : { scale, x, y });
    this.follow();
    this.onArrange?.();
    return scale >= least;
  }

  /** @param {Place} place Its title is its name for a screen reader. */
  #roleOf({ kind, hidden }) {
    const action = { gate: "Fold or unfold", more: "Show them", event: this.verb, transfer: "", house: "" }[kind];
    return action && this.foldsByBox ? { tabindex: 0, role: "button", "aria-description": action, "aria-expanded": kind === "gate" && `${!hidden.length}` } : {};
  }

  /**
   * Shows the visitor's own plan. If that is too large to be read whole, one place stays where it was.
   * @param {Plan} plan
   * @param {Place | undefined} anchor
   */
  #change(plan, anchor) {
    const { viewport } = this;
    const [from, scale] = [anchor && viewport.toScreen(anchor), viewport.isFitted ? LEGIBLE : viewport.scale];
    this.#measure();
    viewport.isFitted = this.#arrange((this.#chosen = plan), SMALLEST);
    if (viewport.isFitted) return;
    viewport.scale = scale;
    const place = this.current(anchor);
    if (!place || !from) return this.follow();
    const to = viewport.toScreen(place);
    viewport.pan(from.x - to.x, from.y - to.y);
    this.bringIntoView(...place.inputs, place);
  }

  /**
   * Pans as little as it takes. The last place wins.
   * @param {Place[]} places
   */
  bringIntoView(...places) {
    const [{ viewport }, frame] = [this, scaledFrame(this.canvas)];
    /** @type {(low: number, high: number, room: number) => number} */
    const shift = (low, high, room) => (low < 0 ? MARGIN - low : high > room ? room - MARGIN - high : 0);
    for (const place of places) {
      const { x, y, width } = place;
      const [start, end] = [{ x: x - width / 2, y }, { x: x + width / 2, y: y + lengthOf(place) }].map(viewport.toScreen);
      const [dx, dy] = [shift(start.x, end.x, frame.width), shift(start.y, end.y, frame.height)];
      if (dx || dy) viewport.pan(dx, dy);
    }
    this.follow();
  }

  /**
   * Places are made anew with each fold. This is the one that now stands for an earlier one.
   * @param {{ key?: string | null } | undefined} place
   */
  current(place) {
    return this.#byKey.get(place?.key ?? "");
  }

  /** @param {Element | null} element */
  at(element) {
    return this.current({ key: element?.closest?.(".item")?.getAttribute("data-key") });
  }

  /**
   * Whether a click on this element is the tree's own business.
   * @param {Element} element
   */
  isHandle(element) {
    const kind = this.at(element)?.kind;
    return kind === "more" || (this.foldsByBox ? kind === "gate" || kind === "transfer" : Boolean(element.closest(".handle")));
  }

  /**
   * Folds or unfolds a gate. A transfer leads to where its gate is drawn out.
   * @param {Place} place
   */
  toggle(place) {
    const home = [...this.items.keys()].find(({ kind, name }) => kind === "gate" && name === place.name);
    if (!home) return;
    const [plan, isFolding] = [new Map(this.#plan), place.kind === "gate" && !place.hidden.length];
    if (place.kind !== "more") plan.delete(place.name);
    this.#change(isFolding ? plan : unfolded(this.tree, plan, place.name), home);
    if (place.kind === "transfer") this.light([home]);
    else if (place.kind === "more") this.bringIntoView(...(this.current(home)?.inputs.slice(-1) ?? []));
  }

  get isFolded() {
    return [...this.items.keys()].some((place) => place.hidden.length);
  }

  /** Whether the folds are the visitor's own. */
  get isChosen() {
    return Boolean(this.#chosen);
  }

  /** @param {boolean} isWanted Otherwise it is folded as it was at first. */
  unfoldAll(isWanted) {
    this.#chosen = isWanted ? everything(this.tree) : null;
    this.fit();
  }

  /** All events and gates, also those that are folded away, as the finder takes them. */
  get findable() {
    return [...this.tree.events.values(), ...this.tree.gates.values()].map((each) => ({ id: "title" in each ? each.title : each.name, component: each.name, words: each.label }));
  }

  /**
   * Unfolds the way to an event or a gate, and brings it into view.
   * @param {string} name
   */
  reveal(name) {
    const find = () => [...this.items.keys()].find((place) => place.name === name && place.kind !== "more" && place.kind !== "transfer" && !place.isDeep);
    if (!find()) this.#change(this.tree.withWayTo(this.#plan, name), undefined);
    const place = find();
    if (place && this.viewport.scale < SMALLEST) this.viewport.zoom(LEGIBLE / this.viewport.scale, this.viewport.toScreen(place));
    if (place) this.bringIntoView(...(place.parent ? [place.parent] : []), place);
    return place;
  }

  /**
   * Every place of these lights up, and so does each folded gate that holds one.
   * @param {Iterable<string>} names
   */
  point(names) {
    const wanted = this.tree.withEffects(names);
    const within = wanted.size ? this.tree.marksWithin(new Map([...wanted].map((name) => [name, { state: "lit" }]))) : new Map();
    for (const [{ kind, name, hidden }, { badge }] of this.items) {
      badge.classList.toggle("pointed", (kind !== "more" && wanted.has(name)) || hidden.some((each) => within.get(each)));
    }
  }

  /** @param {Place[]} places With each, the other places of the same event light up. */
  light(places) {
    const names = new Set(places.map(({ kind, name }) => `${kind === "more"} ${name}`));
    for (const [{ kind, name }, { badge }] of this.items) badge.classList.toggle("pointed", names.has(`${kind === "more"} ${name}`));
  }

  /** @param {Set<Place>} places */
  select(places) {
    this.#selected = new Set([...places].map((place) => place.key));
    for (const [{ key }, { badge }] of this.items) badge.classList.toggle("selected", this.#selected.has(key));
  }

  /** @param {Place} earlier */
  spoken(earlier) {
    const place = this.current(earlier);
    return place ? this.#marking.looksOf(place).title : "";
  }
}
