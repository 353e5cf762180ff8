// The system as a picture, with marked components that may be clicked.

import { Canvas } from "./canvas.js";
import { html, setAttributes, widget } from "../base/dom.js";
import { SIGNS } from "./scene.js";

const MOST_CHIPS = 40;

// Common causes and unused components have no place in the drawing, so they stand below it.
export function chips({ drawing, marks }, onclick) {
  const byName = new Map(Object.entries(marks.components ?? {}));
  return drawing.unplaced.slice(0, MOST_CHIPS).map(({ name, role }) => {
    const { state, colour, note } = byName.get(name) ?? {};
    const sign = SIGNS[state] ?? "";
    const attributes = { class: "chip", "data-component": name, "data-state": state, style: colour && `--mark: ${colour}` };
    const parts = [html("b", {}, sign + name), html("span", { class: "muted" }, ` ${note ? `${note} · ` : ""}${role}`)];
    return html(onclick ? "button" : "span", { ...attributes, onclick: onclick && (() => onclick(name)) }, ...parts);
  });
}

class Diagram {
  constructor(root, mailbox) {
    this.click = (component) => component && this.data.canClick && mailbox.send({ component });
    this.canvas = new Canvas(root, "Diagram of the system", (item, point) => this.canvas.panning(point, () => this.click(item?.component)));
    this.canvas.svg.onkeydown = (event) => {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      this.click(this.canvas.scene.at(event.target)?.component);
    };
    this.below = html("div", { class: "chips" });
    root.append(this.below);
  }

  update(data) {
    const { scene, element } = this.canvas;
    this.data = data;
    element.style.height = data.height;
    element.classList.toggle("clickable", data.canClick);
    const signature = JSON.stringify(data.drawing);
    const isNew = signature !== this.signature;
    this.signature = signature;
    if (isNew) scene.draw(data.drawing);
    scene.mark(data.marks);
    if (isNew) this.canvas.fit();
    for (const [{ component }, { badge }] of isNew && data.canClick ? scene.items : []) {
      if (component) setAttributes(badge, { tabindex: 0, role: "button", "aria-label": `Fail or repair ${component}` });
    }
    this.below.replaceChildren(...chips(data, data.canClick && this.click || null));
  }

  close() {
    this.canvas.close();
  }
}

export default widget(Diagram);
