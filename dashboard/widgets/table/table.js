// A table in type that a lecture hall can read. Rows can be chosen and cells edited, by keyboard too.

import { hasFocus, html, setAttributes, setText, widget } from "../base/dom.js";
import { pointingAt } from "../base/pointing.js";

export class Table {
  constructor(root, mailbox) {
    this.mailbox = mailbox;
    this.frame = html("div", { class: "frame" });
    root.append(this.frame);
  }

  update(data) {
    this.data = data;
    this.frame.style.maxHeight = `${data.height / 16}rem`;
    const shape = JSON.stringify([data.columns, data.rows.length]);
    if (shape !== this.shape) this.build();
    this.shape = shape;
    data.widths.forEach((width, column) => this.frame.style.setProperty(`--width-${column + 1}`, width));
    this.frame.classList.toggle("fitted", data.widths.some(Boolean));
    data.rows.forEach((texts, row) => {
      const line = this.lines[row];
      if (data.canChoose && this.mailbox.isIdle) setAttributes(line, { "aria-selected": `${row === data.chosen}` });
      line.classList.toggle("summary", row < data.summaries);
      line.style.setProperty("--swatch", data.colours?.[row] ?? "transparent");
      texts.forEach((text, column) => {
        const input = line.children[column].firstElementChild;
        if (!input) return setText(line.children[column], text);
        setAttributes(input, { "aria-label": `${data.columns[column].title} of ${texts[0]}`, title: text });
        const isBeingTyped = hasFocus(input) && input.value !== input.dataset.sent;
        if (this.mailbox.isIdle && !isBeingTyped) input.value = input.dataset.sent = text;
      });
    });
  }

  build() {
    const { columns, rows, canChoose, label } = this.data;
    const style = ({ isNumber, isBelow }) => (isBelow ? "below" : isNumber && "number");
    const head = columns.map((each) => html("th", { scope: "col", class: style(each), title: each.help }, each.title));
    this.lines = rows.map((_, row) => {
      const cells = columns.map((each, column) =>
        html("td", { class: style(each) }, each.isEditable ? this.input(row, column) : null),
      );
      const choosing = { tabindex: 0, onclick: () => this.choose(row), onkeydown: (event) => this.onRowKey(event, row) };
      return html("tr", { ...(canChoose && choosing), ...pointingAt(() => this.data.lights?.[row] ?? []) }, ...cells);
    });
    const attributes = { "aria-label": label, role: canChoose && "grid" };
    setAttributes(this.frame, { tabindex: !canChoose && !columns.some((each) => each.isEditable) && 0 });
    this.frame.replaceChildren(html("table", attributes, html("thead", {}, html("tr", {}, ...head)), html("tbody", {}, ...this.lines)));
  }

  input(row, column) {
    const input = html("input", {
      type: "text",
      size: 6,
      placeholder: this.data.columns[column].isBelow && this.data.columns[column].title,
      onchange: () => {
        input.dataset.sent = input.value;
        this.mailbox.send({ row: this.data.keys[row], column: this.data.columns[column].title, text: input.value });
      },
      onkeydown: ({ key }) => {
        const step = { ArrowDown: 1, Enter: 1, ArrowUp: -1 }[key];
        if (step) this.lines[row + step]?.children[column].firstElementChild.focus();
        if (key === "Escape") input.value = input.dataset.sent;
      },
    });
    return input;
  }

  choose(row) {
    const chosen = this.lines[row].getAttribute("aria-selected") === "true" ? null : row;
    this.lines.forEach((line, index) => setAttributes(line, { "aria-selected": `${index === chosen}` }));
    this.mailbox.send({ row: chosen }, "choice");
  }

  onRowKey(event, row) {
    const target = row + { ArrowDown: 1, ArrowUp: -1, Enter: 0, " ": 0 }[event.key];
    if (!this.lines[target]) return;
    event.preventDefault();
    this.lines[target].focus();
    this.choose(target);
  }
}

export default widget(Table);
