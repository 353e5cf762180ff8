// The system as a picture, with marked components that may be clicked.

import { Canvas } from "./canvas.js";
import { html, setAttributes, setText, widget } from "../base/dom.js";
import { pointingAt, tell } from "../base/pointing.js";
import { FormSwitch } from "./forms.js";
import { legendFor } from "./legend.js";
import { mustWait } from "./loading.js";
import { SIGNS } from "./scene.js";

const MOST_CHIPS = 40;

// Common causes and unused components have no place in the drawing, so they stand below it.
export function chips({ drawing, marks }, onclick) {
  const byName = new Map(Object.entries(marks.components ?? {}));
  return drawing.unplaced.slice(0, MOST_CHIPS).map(({ name, role }) => {
    const { state, colour, note } = byName.get(name) ?? {};
    const sign = SIGNS[state] ?? "";
    const attributes = { class: "chip", "data-component": name, "data-state": state, style: colour && `--mark: ${colour}`, ...(drawing.isTree && pointingAt(() => [name])) };
    const parts = [html("b", {}, sign + name), html("span", { class: "muted" }, ` ${note ? `${note} · ` : ""}${role}`)];
    return html(onclick ? "button" : "span", { ...attributes, onclick: onclick && (() => onclick(name)) }, ...parts);
  });
}

export class Diagram {
  constructor(root, mailbox) {
    this.click = (item) => {
      if (!this.data) return;
      const name = this.data.clicks === "node" ? item?.id : item?.component;
      if (name && this.data.clicks) mailbox.send({ name });
      else if (name) tell("pick", [name]);
    };
    this.canvas = new Canvas(root, "Diagram of the system", (item, point) => this.canvas.panning(point, () => this.click(item)));
    this.canvas.onFound = (item) => {
      this.canvas.scene.select(new Set([item]));
      if (!this.data.clicks) this.click(item);
    };
    this.canvas.svg.onkeydown = (event) => {
      const stride = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 }[event.key];
      if (!stride && event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      if (stride) this.canvas.tour.go(stride);
      else this.click(event.target === this.canvas.svg ? this.canvas.tour.stop : this.canvas.scene.at(event.target));
    };
    this.forms = new FormSwitch((form) => mailbox.send({ form }));
    this.canvas.element.append(this.forms.element);
    this.remark = html("div", { class: "muted aside", role: "status" });
    this.below = html("div", { class: "chips" });
    root.append(this.below);
  }

  update(data) {
    const { element } = this.canvas;
    this.newest = data;
    if (mustWait(data.drawing, element, () => this.newest === data && this.update(data))) return;
    const before = this.data;
    this.data = data;
    this.canvas.wanted = data.clicks ?? "component";
    element.style.height = data.height;
    element.classList.toggle("clickable", Boolean(data.clicks || data.legend));
    if (JSON.stringify(data.legend) !== JSON.stringify(before?.legend)) {
      element.querySelector(".legend")?.remove();
      if (data.legend) element.append(legendFor(data.legend));
    }
    const isSame = (key) => data[key] === before?.[key] || JSON.stringify(data[key]) === JSON.stringify(before?.[key]);
    const isNew = !isSame("drawing");
    const isRedrawn = isNew || !isSame("terminals") || !isSame("clicks");
    if (isRedrawn) this.canvas.draw({ ...data.drawing, terminals: data.terminals ?? data.drawing.terminals });
    const { scene } = this.canvas;
    const verb = data.clicks === "component" && (data.verb ?? "Fail or repair");
    if (data.drawing.isTree) scene.verb = verb || "";
    this.forms.show(data.form);
    scene.mark({ ...data.marks, chances: data.chances });
    this.canvas.tour.say();
    if (isNew) this.canvas.fit();
    else if (isRedrawn) scene.place();
    for (const [{ component }, { badge }] of isRedrawn && !scene.tree && data.clicks === "component" ? scene.items : []) {
      if (component && badge) setAttributes(badge, { tabindex: 0, role: "button", "aria-label": `${verb} ${component}` });
    }
    this.below.replaceChildren(...chips(data, data.clicks === "component" ? (component) => this.click({ component }) : null));
    setText(this.remark, data.remark ?? "");
    if (data.remark) this.below.prepend(this.remark);
  }

  close() {
    this.canvas.close();
  }
}

export default widget(Diagram);
