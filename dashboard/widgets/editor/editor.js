// The network editor. The browser owns the drawing: each edit shows at once and is sent whole.
// Python's copy is taken over only when no edit is under way or on its way.

import { Canvas } from "../diagram/canvas.js";
import { chips } from "../diagram/diagram.js";
import { FormSwitch } from "../diagram/forms.js";
import { busyWith } from "../diagram/loading.js";
import { html, setAttributes, setText, widget } from "../base/dom.js";
import { inspectorFor } from "./inspector.js";
import { formatProbability } from "../base/numbers.js";
import { essence, identities, isNode, remove } from "./sketch.js";
import { TOOLS, tidy } from "./tools.js";

const EDGE_KINDS = {
  "Edges fail": { canFail: true, directed: false },
  "Arrows fail": { canFail: true, directed: true },
  "Perfect arrows": { canFail: false, directed: true },
  "Perfect edges": { canFail: false, directed: false },
};
const ARROW_KEYS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

class Editor {
  selection = new Set();
  snaps = true;

  constructor(root, mailbox) {
    this.mailbox = mailbox;
    root.append(this.#toolbar());
    this.canvas = new Canvas(root, "Drawing area", (...press) => {
      this.canvas.svg.focus({ preventScroll: true });
      this.complain();
      return TOOLS[this.tool].start(this, ...press);
    });
    this.canvas.onFound = this.canvas.tour.onStop = (item) => this.select([item]);
    this.canvas.onViewChange = () => this.#showGrid();
    this.canvas.onRelease = () => this.#adopt();
    this.canvas.svg.onkeydown = (event) => this.#onKey(event) && event.preventDefault();
    this.canvas.svg.ondblclick = (event) => this.#editInPlace(this.canvas.itemUnder(event));
    this.canvas.svg.onfocus = () => this.fields.removeAttribute("style");
    this.forms = new FormSwitch((form) => mailbox.send({ form }));
    this.canvas.element.append(this.forms.element);
    this.hint = html("div", { class: "muted" });
    this.fields = html("div", { class: "fields" });
    this.problem = html("div", { class: "problem", role: "alert", hidden: true });
    this.below = html("div", { class: "chips" });
    root.append(html("div", { class: "strip" }, this.hint, this.fields), this.problem, this.below);
  }

  #toolbar() {
    const button = (text, title, onclick) => html("button", { title, onclick }, text);
    this.toolButtons = Object.entries(TOOLS).map(([name, { hint }]) => button(name, hint, () => this.#use(name)));
    const kinds = Object.keys(EDGE_KINDS).map((name) => html("option", {}, name));
    this.kindPicker = html("select", { "aria-label": "Kind of new edges", title: "Kind of new edges" }, ...kinds);
    const onchange = ({ target }) => {
      this.snaps = target.checked;
      this.#showGrid();
    };
    const snap = html("label", {}, html("input", { type: "checkbox", checked: true, onchange }), "Snap");
    const arrange = button("Arrange", "Lay the network out automatically", () => this.mailbox.send({ command: "arrange" }));
    return html("div", { class: "toolbar", role: "toolbar" }, html("div", { class: "tools" }, ...this.toolButtons), this.kindPicker, snap, arrange);
  }

  get scene() {
    return this.canvas.scene;
  }

  get drawing() {
    return this.scene.drawing;
  }

  get edgeKind() {
    return EDGE_KINDS[this.kindPicker.value];
  }

  update(data) {
    this.data = data;
    this.canvas.element.style.height = data.height;
    this.forms.show(data.form);
    if (data.remark !== this.remark) this.complain((this.remark = data.remark));
    this.#adopt();
  }

  #adopt() {
    const { drawing, reliabilities, view } = this.data;
    if (!this.mailbox.isIdle || this.canvas.isBusy || this.adopted === this.data) return;
    this.adopted = this.data;
    this.reliabilities = new Map(reliabilities.map(([name, p, q]) => [name, { p, q }]));
    if (essence(drawing) !== essence(this.drawing)) {
      const known = identities(this.drawing);
      const selected = new Set([...this.selection].map((item) => known.get(item)));
      this.canvas.draw(structuredClone(drawing));
      this.selection = new Set([...identities(this.drawing)].filter(([, key]) => selected.has(key)).map(([item]) => item));
      this.scene.place();
    }
    this.drawing.unplaced = drawing.unplaced;
    if (view !== this.view) this.#startAfresh();
    this.view = view;
    this.#refresh();
  }

  #startAfresh() {
    const { nodes, edges } = this.drawing;
    const { component, directed } = edges.at(-1) ?? { component: true, directed: false };
    const isLike = (name) => EDGE_KINDS[name].canFail === Boolean(component) && EDGE_KINDS[name].directed === directed;
    this.kindPicker.value = Object.keys(EDGE_KINDS).find(isLike);
    this.selection.clear();
    this.#use(nodes.length ? "Select" : "Draw");
    this.canvas.fit();
  }

  #use(tool) {
    this.tool = this.canvas.svg.dataset.tool = tool;
    if (tool === "Block" && !this.drawing.edges.length) this.kindPicker.value = "Perfect arrows";
    for (const button of this.toolButtons) setAttributes(button, { "aria-pressed": `${button.textContent === tool}` });
    setText(this.hint, (this.drawing.isMap && TOOLS[tool].mapHint) || TOOLS[tool].hint);
    this.select([]);
  }

  reliabilityOf(name) {
    return this.reliabilities.get(name) ?? this.data.newReliability;
  }

  positionAt(point) {
    const { x, y } = this.scene.viewport.toWorld(point);
    const step = this.scene.viewport.gridStep / (this.snaps ? 1 : 20);
    return { x: tidy(Math.round(x / step) * step), y: tidy(Math.round(y / step) * step) };
  }

  select(items) {
    this.selection = new Set(items.filter((item) => this.scene.items.has(item)));
    this.scene.select(this.selection);
    this.hint.hidden = this.selection.size > 0;
    // Rebuilding the fields would take the focus from one that is being typed in.
    if (this.fields.querySelector("input[type=text]:focus, [aria-invalid]") && this.selection.size) return;
    this.fields.replaceChildren(...(this.selection.size ? inspectorFor(this) : []));
  }

  commit(change, extra = {}) {
    if (change) {
      change();
      this.scene.draw(this.drawing);
      this.scene.place();
    }
    this.scene.viewport.isFitted = false;
    const { nodes, edges, terminals } = this.drawing;
    this.mailbox.send({ drawing: structuredClone({ nodes, edges, terminals }), ...extra });
    setTimeout(() => this.#refresh()); // Once the focus has moved on to the next field.
  }

  #refresh() {
    const names = [...this.scene.items.keys()].map((item) => item.component).filter(Boolean);
    const note = ({ p, q }) => ({ note: formatProbability(p, q) });
    const all = [...names, ...this.drawing.unplaced.map((each) => each.name)];
    const marks = { components: Object.fromEntries(all.map((name) => [name, note(this.reliabilityOf(name))])) };
    this.scene.mark(marks);
    this.below.replaceChildren(...chips({ drawing: this.drawing, marks }, null));
    this.select([...this.selection]);
  }

  deleteSelection() {
    if (this.selection.size) this.commit(() => remove(this.drawing, this.selection));
    this.canvas.svg.focus({ preventScroll: true });
  }

  complain(refusal) {
    this.problem.hidden = !refusal;
    setText(this.problem, refusal ?? "");
    if (!refusal) this.fields.querySelector("[aria-invalid]")?.removeAttribute("aria-invalid");
  }

  #editInPlace(item) {
    if (!this.scene.items.has(item)) return;
    this.select([item]);
    const { x, y } = this.scene.viewport.toScreen(isNode(item) ? item : this.scene.items.get(item).middle);
    const { offsetTop, clientWidth } = this.canvas.element;
    const { scale } = this.canvas.frame;
    const left = Math.max(0, Math.min(scale * (x - 70), clientWidth - scale * 340));
    this.fields.setAttribute("style", `position: absolute; left: ${left}px; top: ${offsetTop + scale * (y + 18)}px`);
    const input = this.fields.querySelector("input");
    input.focus();
    input.select();
  }

  // Returns whether the key was used.
  #onKey({ key, ctrlKey, metaKey, shiftKey }) {
    const nodes = [...this.selection].filter(isNode);
    const shortcut = (ctrlKey || metaKey) && key.toLowerCase();
    if (shortcut === "z" || shortcut === "y") this.mailbox.send({ command: shortcut === "y" || shiftKey ? "redo" : "undo" });
    else if (shortcut === "a") this.select([...this.scene.items.keys()]);
    else if (key === "Delete" || key === "Backspace") this.deleteSelection();
    else if (key === "Escape") this.select([]);
    else if ((key === "Enter" || key === "F2") && this.selection.size === 1) this.#editInPlace([...this.selection][0]);
    else if (key in ARROW_KEYS && nodes.length) {
      const [dx, dy] = ARROW_KEYS[key].map((each) => each * this.scene.viewport.gridStep);
      this.commit(() => nodes.forEach((node) => Object.assign(node, { x: tidy(node.x + dx), y: tidy(node.y + dy) })));
    } else return false;
    return true;
  }

  #showGrid() {
    const { x, y, scale, gridStep } = this.scene.viewport;
    const page = this.canvas.frame.scale;
    const step = gridStep * scale * page;
    Object.assign(this.canvas.element.style, {
      backgroundImage: this.snaps && !this.drawing.isMap ? "" : "none",
      backgroundSize: `${step}px ${step}px`,
      backgroundPosition: `${x * page - step / 2}px ${y * page - step / 2}px`,
    });
  }

  close() {
    this.canvas.close();
  }
}

// A fault tree has an editor of its own, under another key.
class EitherEditor {
  constructor(root, mailbox) {
    Object.assign(this, { root, mailbox });
  }

  async update(data) {
    this.newest = data;
    const Kind = !this.editor && (data.drawing.isTree ? (await busyWith(this.root, import("./tree/editor.js"))).TreeEditor : Editor);
    (this.editor ??= new Kind(this.root, this.mailbox)).update(this.newest);
  }

  close() {
    this.editor?.close();
  }
}

export default widget(EitherEditor);
