// A bank of reliability sliders. It tells its owner of each move, and of the one component in hand.

import { hasFocus, html, setAttributes, setText } from "../base/dom.js";
import { entryText, fromP, parseProbability, probabilityHelp } from "../base/numbers.js";
import { folded, listen, tell } from "../base/pointing.js";

const SEARCH_FROM = 12;

function nearestStop(stops, p) {
  const above = stops.findIndex((stop) => stop >= p);
  return above > 0 && p - stops[above - 1] < stops[above] - p ? above - 1 : above;
}

export class Sliders {
  constructor(root, mailbox, onChange) {
    this.mailbox = mailbox;
    this.onChange = onChange;
    this.isStreaming = true; // Otherwise Python hears of a drag only when it ends.
    this.inHand = null;
    this.groupValues = new Map();
    this.problem = html("div", { class: "problem", role: "alert", hidden: true });
    const label = "Find a component";
    const oninput = () => {
      if (this.data.count > this.data.names.length) mailbox.send({ find: this.search.value }, "find");
      this.list();
    };
    this.search = html("input", { type: "search", placeholder: label, "aria-label": label, oninput });
    this.body = html("div", { class: "rows" });
    this.more = html("div", { class: "muted" });
    root.append(this.search, this.body, this.problem, this.more);
    this.stopListening = listen("pick", ([name]) => this.pick(name));
  }

  get isAhead() {
    return Boolean(this.unfinished) || !this.mailbox.isIdle;
  }

  // Those that Python sent, unless the sliders have moved on since.
  valuesFor({ names, p, q }) {
    const own = new Map(this.isAhead ? this.data?.names.map((name, at) => [name, this.values[at]]) : []);
    return names.map((name, at) => own.get(name) ?? { p: p[at], q: q[at] });
  }

  update(data) {
    const shape = JSON.stringify([data.names, data.labels, data.types, data.groups.map((group) => group.type), data.isRanked]);
    // The rows never change under a thumb that is held.
    this.waiting = shape !== this.shape && this.held ? data : null;
    if (this.waiting) return;
    [this.values, this.data] = [this.valuesFor(data), data];
    if (!this.isAhead || (this.isStreaming && this.mailbox.isIdle)) this.groupValues.clear();
    if (shape !== this.shape) this.list();
    this.shape = shape;
    this.refresh(true);
    if (data.names.includes(this.picked)) this.pick(this.picked);
  }

  list() {
    const { names, labels, types, groups, count, isRanked } = this.data;
    const everyone = names.map((_, index) => index);
    const wanted = folded(this.search.value.trim());
    const matches = (...texts) => texts.some((text) => text != null && folded(text).includes(wanted));
    const focused = this.body.getRootNode().activeElement?.getAttribute("aria-label");
    const groupRow = ({ type }) =>
      type ? this.row(`All ${type}`, `type ${type}`, everyone.filter((at) => types[at] === type), type) : this.row("All", "all components", everyone, "");
    const singles = everyone.filter((index) => matches(labels[index], names[index], types[index]));
    this.rows = [
      ...groups.filter(({ type }) => !type || matches(type)).map(groupRow),
      ...singles.map((at) => this.row(labels[at], `component ${labels[at]}`, [at])),
    ];
    this.body.replaceChildren(...this.rows.map((row) => row.element));
    this.isWordy = isRanked || labels.some((name) => name.length > 3) || groups.length > 1;
    this.body.classList.toggle("wordy", this.isWordy);
    this.search.hidden = count < SEARCH_FROM && !wanted;
    const isShort = count > names.length && !wanted;
    setText(this.more, isShort ? `The top of ${count.toLocaleString("en")}. Search, or click the drawing.` : "");
    this.refresh();
    this.mark(this.marks);
    [...this.body.querySelectorAll("input")].find((input) => input.getAttribute("aria-label") === focused)?.focus({ preventScroll: true });
  }

  pick(name) {
    const at = this.data.names.indexOf(name);
    this.picked = at < 0 ? name : null;
    if (at < 0) return this.mailbox.send({ pick: name });
    const find = () => this.rows.find((row) => row.group == null && row.members[0] === at);
    if (!find()) {
      this.search.value = "";
      this.list();
    }
    const { element, range } = find();
    for (const row of this.rows) row.element.classList.toggle("picked", row.element === element);
    this.body.scrollTop += element.getBoundingClientRect().top - this.body.getBoundingClientRect().top - this.body.clientHeight / 3;
    range.focus({ preventScroll: true });
    this.take(name);
  }

  take(name) {
    if (name === this.inHand) return;
    this.inHand = name;
    this.onChange();
  }

  release() {
    this.held = null;
    // After the thumb's last report. There is none if it ends where it began.
    setTimeout(() => {
      if (!this.held) this.unfinished?.();
      if (!this.waiting) return;
      this.update(this.waiting);
      this.onChange();
    });
  }

  row(title, spoken, members, group = null) {
    const single = group == null ? this.data.names[members[0]] : null;
    const slide = (isFinal) => () => {
      if (!isFinal) this.inHand = single;
      this.set(members, group, fromP(this.data.stops[range.value]), spoken, isFinal);
    };
    const drop = () => this.inHand === single && this.take(null);
    const range = html("input", {
      type: "range",
      max: this.data.stops.length - 1,
      "aria-label": `Reliability of ${spoken}`,
      oninput: slide(false),
      onchange: slide(true),
      onblur: () => this.held === range || drop(),
      onpointerdown: () => {
        this.held = range;
        this.take(single);
      },
      onpointerup: () => this.release(),
      onpointercancel: () => this.release(),
    });
    const entry = html("input", {
      type: "text",
      placeholder: "mixed",
      "aria-label": `Typed reliability of ${spoken}`,
      onchange: () => {
        const value = parseProbability(entry.value);
        setAttributes(entry, { "aria-invalid": !value && "true" });
        setAttributes(this.problem, { hidden: Boolean(value) });
        if (value) this.set(members, group, value, spoken, true);
        else setText(this.problem, probabilityHelp(`Reliability of ${spoken}`, entry.value));
      },
    });
    const name = html("span", { title }, title);
    if (group != null) return { members, group, range, entry, element: html("div", { class: "row group" }, name, range, entry) };
    const note = this.data.isRanked ? html("span", { class: "importance" }) : null;
    const onpointerleave = ({ pointerType }) => {
      tell("point", []);
      if (pointerType !== "touch" && this.held !== range) drop(); // A finger leaves as it lifts.
    };
    const element = html("div", { class: "row", onpointerenter: () => tell("point", [single]), onpointerleave }, name, note, range, entry);
    return { members, range, entry, note, element };
  }

  set(members, group, value, topic, isFinal) {
    for (const index of members) this.values[index] = value;
    if (group === "") this.groupValues.clear();
    if (group != null) this.groupValues.set(group, value);
    const whom = group == null ? { names: members.map((index) => this.data.names[index]) } : { names: [], group };
    if (isFinal || this.isStreaming) this.mailbox.send({ ...whom, [value.given]: value[value.given], isFinal }, !isFinal && topic);
    this.unfinished = isFinal ? null : () => this.set(members, group, value, topic, true);
    if (isFinal || group == null) this.refresh(); // Many rows are left to the owner's next turn.
    this.onChange();
  }

  // A row's one value, if it has one, and its mean. Of a group, only Python may know all members.
  valueOf({ members, group }) {
    const whole = this.data.groups.find(({ type }) => type === group);
    if (whole && whole.count > members.length) {
      const value = this.groupValues.get(group) ?? this.groupValues.get("");
      return value ? { value, mean: value.p } : whole;
    }
    const values = members.map((index) => this.values[index]);
    const isMixed = values.some(({ p, q }) => p !== values[0].p || q !== values[0].q);
    return { value: isMixed ? null : values[0], mean: values.reduce((sum, { p }) => sum + p, 0) / values.length };
  }

  refresh(isFromPython = false) {
    for (const row of this.rows) {
      const { value, mean } = this.valueOf(row);
      const text = value ? entryText(value) : "";
      if (row.shown === `${text} ${mean}`) continue;
      row.shown = `${text} ${mean}`;
      if (row.range !== this.held) row.range.value = nearestStop(this.data.stops, Math.min(mean, 1));
      setAttributes(row.range, { "aria-valuetext": text || "mixed" });
      if (!(isFromPython && hasFocus(row.entry))) row.entry.value = text;
      if (row.entry.hasAttribute("aria-invalid")) this.problem.hidden = true;
      row.entry.removeAttribute("aria-invalid");
    }
  }

  // Shows each component's importance in its row, where the rows are ranked.
  mark(marks) {
    this.marks = marks;
    for (const row of this.rows.filter((each) => each.note)) {
      const { note = "", colour, weight = 0 } = marks?.get(this.data.names[row.members[0]]) ?? {};
      setText(row.note, note);
      setAttributes(row.note, { style: colour && `--mark: ${colour}; --weight: ${weight}` });
    }
  }

  close() {
    this.stopListening();
  }
}
