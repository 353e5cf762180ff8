// The frame around a scene: pan, pinch and zoom, and export. A press becomes a gesture, an object
// with move(point, event), end(point, event, wasDragged) and cancel(); by default it pans.

import { html, svg } from "../base/dom.js";
import { savePicture, styledCopy } from "../base/picture.js";
import { listen } from "../base/pointing.js";
import { scaledFrame } from "../base/scale.js";
import { Finder } from "./finder.js";
import { distance } from "./geometry.js";
import { trees } from "./loading.js";
import { MapScene } from "./map/map.js";
import { Scene } from "./scene.js";
import { Tour } from "./tour.js";

const DRAG_PIXELS = 5;
const FIND_FROM = 30;

export class Canvas {
  #pointers = new Map();
  #press = null;
  #frame = 0;
  onViewChange;
  wanted;

  constructor(root, label, startGesture) {
    this.svg = svg("svg", { tabindex: 0, role: "group", "aria-label": label });
    this.scene = new Scene(this.svg);
    const button = (text, title, onclick) => html("button", { title, "aria-label": title, onclick }, text);
    const controls = html(
      "div",
      { class: "view" },
      button("+", "Zoom in", () => this.zoom(1.3)),
      button("−", "Zoom out", () => this.zoom(1 / 1.3)),
      button("Fit", "Fit to view", () => this.fit()),
      button("SVG", "Save the diagram as SVG", () => this.save()),
    );
    this.finder = new Finder(this, (item) => this.onFound?.(item));
    this.tour = new Tour(this);
    this.element = html("div", { class: "canvas" }, this.svg, this.finder.element, controls, this.tour.element);
    this.stopListening = listen("point", (names) => {
      if (this.scene.tree) return this.scene.point(names);
      const wanted = new Set(names);
      this.scene.light(names.length ? [...this.scene.items.keys()].filter((item) => wanted.has(item.component)) : []);
    });
    this.svg.onpointerleave = () => this.scene.light([]);
    root.append(this.element);
    this.svg.onpointerdown = (event) => this.#down(event, startGesture);
    this.svg.onpointermove = (event) => this.#move(event);
    this.svg.onpointerup = this.svg.onpointercancel = (event) => this.#up(event);
    this.svg.addEventListener("wheel", (event) => this.#wheel(event), { passive: false });
    this.resizing = new ResizeObserver(() => (this.scene.viewport.isFitted ? this.fit() : scaledFrame(this.svg)));
    this.resizing.observe(this.svg);
  }

  // The view is kept, also where a diagram gives way to a map.
  draw(drawing) {
    const Kind = drawing.isTree ? trees.Scene : drawing.isMap ? MapScene : Scene;
    if (!(this.scene instanceof Kind)) {
      this.scene.layer.remove();
      this.scene = Object.assign(new Kind(this.svg), { viewport: this.scene.viewport, onArrange: () => this.#onArrange() });
      this.tour.reset(Boolean(drawing.isTree));
      (this.treeControls ??= drawing.isTree ? new trees.Controls(this) : null)?.refresh();
    }
    this.scene.draw(drawing);
    this.finder.element.hidden = !drawing.isMap && (this.scene.tree?.placeCount ?? drawing.edges.length) < FIND_FROM;
  }

  #onArrange() {
    this.treeControls?.refresh();
    this.onViewChange?.();
  }

  get isBusy() {
    return this.#pointers.size > 0;
  }

  pointOf({ clientX, clientY }) {
    const { left, top, scale } = this.frame;
    return { x: (clientX - left) / scale, y: (clientY - top) / scale };
  }

  get frame() {
    return scaledFrame(this.svg);
  }

  itemUnder({ clientX, clientY }) {
    return this.scene.at(this.svg.getRootNode().elementFromPoint(clientX, clientY), this.pointOf({ clientX, clientY }), this.wanted);
  }

  fit() {
    this.scene.fit();
    this.onViewChange?.();
  }

  zoom(factor, about = { x: this.frame.width / 2, y: this.frame.height / 2 }) {
    this.scene.viewport.zoom(factor, about);
    this.redraw();
  }

  panning(from, onClick) {
    return {
      move: (point) => {
        this.scene.viewport.pan(point.x - from.x, point.y - from.y);
        from = point;
        this.redraw();
      },
      end: (point, event, wasDragged) => wasDragged || onClick?.(point, event),
    };
  }

  redraw() {
    this.#frame ||= requestAnimationFrame(() => {
      this.#frame = 0;
      this.scene.follow();
      this.onViewChange?.();
    });
  }

  #down(event, startGesture) {
    if (event.button === 2) return;
    const point = this.pointOf(event);
    this.#pointers.set(event.pointerId, point);
    this.svg.setPointerCapture(event.pointerId);
    this.#press?.gesture.cancel?.();
    if (this.#pointers.size > 1) return void (this.#press = null);
    const item = this.scene.at(event.target, point, this.wanted);
    const fold = event.button !== 1 && this.scene.isHandle?.(event.target) && (() => this.scene.toggle(item));
    const gesture = event.button === 1 || fold ? this.panning(point, fold || undefined) : startGesture(item, point, event);
    this.#press = { gesture, point, wasDragged: false };
  }

  #move(event) {
    const [before, point] = [this.#pointers.get(event.pointerId), this.pointOf(event)];
    if (!before) return this.#hover(point, event.target);
    this.#pointers.set(event.pointerId, point);
    if (this.#pointers.size === 2) {
      const [, other] = [...this.#pointers].find(([id]) => id !== event.pointerId);
      const middle = { x: (point.x + other.x) / 2, y: (point.y + other.y) / 2 };
      this.scene.viewport.pan((point.x - before.x) / 2, (point.y - before.y) / 2);
      this.zoom((distance(point, other) + 1) / (distance(before, other) + 1), middle);
    } else if (this.#press) {
      this.#press.wasDragged ||= distance(point, this.#press.point) > DRAG_PIXELS;
      if (this.#press.wasDragged) this.#press.gesture.move?.(point, event);
    }
  }

  #hover(point, target) {
    if (this.scene.tree) return this.scene.light([this.scene.at(target)].filter(Boolean));
    if (!(this.scene instanceof MapScene)) return;
    const item = this.scene.at(null, point, this.wanted);
    this.scene.light(item ? [item] : []);
    this.svg.classList.toggle("over", Boolean(item));
  }

  #up(event) {
    const press = this.#press;
    this.#pointers.delete(event.pointerId);
    this.#press = null;
    if (event.type === "pointercancel") press?.gesture.cancel?.();
    else press?.gesture.end?.(this.pointOf(event), event, press.wasDragged);
    this.onRelease?.();
  }

  // The wheel scrolls the page, unless Ctrl is held or the diagram was clicked first.
  #wheel(event) {
    if (!event.ctrlKey && !event.metaKey && !this.svg.matches(":focus")) return;
    event.preventDefault();
    this.zoom(Math.exp(-Math.max(-100, Math.min(event.deltaY, 100)) / 400), this.pointOf(event));
  }

  save() {
    this.scene.place();
    // A map is saved as it is seen, since only that part is drawn.
    const box = this.scene instanceof MapScene ? { x: 12, y: 12, width: this.frame.width - 24, height: this.frame.height - 24 } : this.scene.layer.getBBox();
    const legend = this.element.querySelector(".legend > g");
    const key = legend && svg("g", { transform: `translate(${box.x} ${box.y + box.height + 12})` }, styledCopy(legend));
    const frame = { x: box.x - 12, y: box.y - 12, width: box.width + 24, height: box.height + 24 + (key ? 36 : 0) };
    savePicture("diagram.svg", frame, getComputedStyle(this.element).backgroundColor, [styledCopy(this.scene.layer), key]);
  }

  close() {
    this.resizing.disconnect();
    this.stopListening();
  }
}
