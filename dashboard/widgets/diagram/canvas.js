// The frame around a scene: pan, pinch and zoom, and export. A press becomes a gesture, an object
// with move(point, event), end(point, event, wasDragged) and cancel(); by default it pans.

import { download, html, svg } from "../base/dom.js";
import { listen } from "../base/pointing.js";
import { Finder } from "./finder.js";
import { distance } from "./geometry.js";
import { MapScene } from "./map/map.js";
import { Scene } from "./scene.js";

const DRAG_PIXELS = 5;
const FIND_FROM = 30;
const PAINT = ["stroke-linecap", "fill", "stroke", "stroke-width", "stroke-dasharray", "stroke-linejoin", "opacity", "paint-order"];
const TYPE = ["font-family", "font-size", "font-weight", "text-anchor", "dominant-baseline"];

export class Canvas {
  #pointers = new Map();
  #press = null;
  #frame = 0;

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
    this.element = html("div", { class: "canvas" }, this.svg, this.finder.element, controls);
    this.stopListening = listen("point", (names) => {
      const wanted = new Set(names);
      this.scene.light(names.length ? [...this.scene.items.keys()].filter((item) => wanted.has(item.component)) : []);
    });
    this.svg.onpointerleave = () => this.scene.light([]);
    root.append(this.element);
    this.svg.onpointerdown = (event) => this.#down(event, startGesture);
    this.svg.onpointermove = (event) => this.#move(event);
    this.svg.onpointerup = this.svg.onpointercancel = (event) => this.#up(event);
    this.svg.addEventListener("wheel", (event) => this.#wheel(event), { passive: false });
    this.resizing = new ResizeObserver(() => this.scene.viewport.isFitted && this.fit());
    this.resizing.observe(this.svg);
  }

  // The view is kept, also where a diagram gives way to a map.
  draw(drawing) {
    const Kind = drawing.isMap ? MapScene : Scene;
    if (!(this.scene instanceof Kind)) {
      this.scene.layer.remove();
      this.scene = Object.assign(new Kind(this.svg), { viewport: this.scene.viewport });
    }
    this.finder.element.hidden = !drawing.isMap && drawing.edges.length < FIND_FROM;
    this.scene.draw(drawing);
  }

  get isBusy() {
    return this.#pointers.size > 0;
  }

  pointOf({ clientX, clientY }) {
    const { left, top } = this.svg.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  }

  itemUnder({ clientX, clientY }) {
    return this.scene.at(this.svg.getRootNode().elementFromPoint(clientX, clientY), this.pointOf({ clientX, clientY }), this.wanted);
  }

  fit() {
    this.scene.fit();
    this.onViewChange?.();
  }

  zoom(factor, about = { x: this.svg.clientWidth / 2, y: this.svg.clientHeight / 2 }) {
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
    const gesture = event.button === 1 ? this.panning(point) : startGesture(this.scene.at(event.target, point, this.wanted), point, event);
    this.#press = { gesture, point, wasDragged: false };
  }

  #move(event) {
    const [before, point] = [this.#pointers.get(event.pointerId), this.pointOf(event)];
    if (!before) return this.#hover(point);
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

  #hover(point) {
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

  // A copy of the whole drawing with its styles written in, so that it looks the same on a slide.
  save() {
    this.scene.place();
    const copyOf = (element) => {
      const style = getComputedStyle(element);
      if (style.display === "none" || element.matches(".grip")) return null;
      const copy = element.cloneNode(!element.children.length);
      for (const name of ["class", "style", "tabindex", "role"]) copy.removeAttribute(name);
      for (const name of element.tagName === "text" ? [...PAINT, ...TYPE] : PAINT) {
        copy.setAttribute(name, plainColour(style.getPropertyValue(name)));
      }
      for (const child of [...element.children].map(copyOf)) child && copy.append(child);
      return copy;
    };
    // A map is saved as it is seen, since only that part is drawn.
    const box = this.scene instanceof MapScene ? { x: 12, y: 12, width: this.svg.clientWidth - 24, height: this.svg.clientHeight - 24 } : this.scene.layer.getBBox();
    const legend = this.element.querySelector(".legend > g");
    const key = legend && svg("g", { transform: `translate(${box.x} ${box.y + box.height + 12})` }, copyOf(legend));
    const frame = { x: box.x - 12, y: box.y - 12, width: box.width + 24, height: box.height + 24 + (key ? 36 : 0) };
    const paper = svg("rect", { ...frame, fill: getComputedStyle(this.element).backgroundColor });
    const size = { viewBox: Object.values(frame).join(" "), width: frame.width, height: frame.height };
    const text = new XMLSerializer().serializeToString(svg("svg", size, paper, copyOf(this.scene.layer), key));
    download("diagram.svg", new Blob([text], { type: "image/svg+xml" }));
  }

  close() {
    this.resizing.disconnect();
    this.stopListening();
  }
}

// Slide programs know rgb(), but not the color(srgb …) that mixed colours compute to.
function plainColour(value) {
  const toRgb = (_, ...parts) => `rgb(${parts.slice(0, 3).map((part) => Math.round(255 * part))})`;
  return value.replace(/color\(srgb (\S+) (\S+) ([^\s)]+)\)/, toRgb);
}
