// A bank of reliability sliders under a readout. h and Q are linear in one component's p, so from
// the two values at p = 0 and p = 1 they are shown exactly at every frame, ahead of Python.

import { hasFocus, html, setAttributes, setText, widget } from "../base/dom.js";
import { entryText, fromP, parseProbability, probabilityHelp } from "../base/numbers.js";
import { folded, listen, pointingAt } from "../base/pointing.js";
import { moved } from "../readout/certainty.js";
import { Readout, announce } from "../readout/readout.js";

const SEARCH_FROM = 12;

function nearestStop(stops, p) {
  const above = stops.findIndex((stop) => stop >= p);
  return above > 0 && p - stops[above - 1] < stops[above] - p ? above - 1 : above;
}

class Sliders {
  constructor(root, mailbox) {
    this.mailbox = mailbox;
    this.readout = new Readout(root);
    this.problem = html("div", { class: "problem", role: "alert", hidden: true });
    const label = "Find a component";
    const oninput = () => {
      if (this.data.count > this.data.names.length) mailbox.send({ find: this.search.value }, "find");
      this.list();
    };
    this.search = html("input", { type: "search", placeholder: label, "aria-label": label, oninput });
    this.body = html("div", { class: "rows" });
    this.more = html("div", { class: "muted" });
    root.append(this.problem, this.search, this.body, this.more);
    this.stopListening = listen("pick", ([name]) => this.pick(name));
  }

  update(data) {
    const shape = JSON.stringify([data.names, data.labels, data.types, data.groups.map((group) => group.type), !data.marks]);
    // The rows never change under a thumb that is held.
    this.waiting = shape !== this.shape && this.held ? data : null;
    if (this.waiting) return announce(data.outcome);
    this.data = data;
    this.readout.baseline = data.baseline;
    if (data.isLarge) this.readout.cards.classList.add("noted");
    if (this.mailbox.isIdle || shape !== this.shape) {
      this.values = data.p.map((p, index) => ({ p, q: data.q[index] }));
      this.groupValues = new Map();
      this.commonP = null;
    }
    if (shape !== this.shape) this.list();
    this.shape = shape;
    this.refresh(true);
    if (data.names.includes(this.picked)) this.pick(this.picked);
  }

  list() {
    const { names, labels, types, groups, count, marks } = this.data;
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
    this.body.classList.toggle("ranked", Boolean(marks));
    this.body.style.setProperty("--name", labels.some((name) => name.length > 5) || groups.length > 1 || marks ? "6.5em" : "2.6em");
    this.search.hidden = count < SEARCH_FROM && !wanted;
    const isShort = count > names.length && !wanted;
    setText(this.more, isShort ? `The top of ${count.toLocaleString("en")}. Search or click the map for more.` : "");
    this.refresh();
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
  }

  release() {
    this.held = null;
    setTimeout(() => this.waiting && this.update(this.waiting)); // After the thumb's last report.
  }

  row(title, spoken, members, group = null) {
    const slide = (isFinal) => () => this.set(members, group, fromP(this.data.stops[range.value]), spoken, isFinal);
    const range = html("input", {
      type: "range",
      max: this.data.stops.length - 1,
      "aria-label": `Reliability of ${spoken}`,
      oninput: slide(false),
      onchange: slide(true),
      onpointerdown: () => (this.held = range),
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
    const note = this.data.marks ? html("span", { class: "importance" }) : null;
    const element = html("div", { class: "row", ...pointingAt(() => [this.data.names[members[0]]]) }, name, note, range, entry);
    return { members, range, entry, note, element };
  }

  set(members, group, value, topic, isFinal) {
    for (const index of members) this.values[index] = value;
    if (group != null) this.groupValues.set(group, value);
    this.commonP = group === "" ? value.p : null;
    const whom = group == null ? { names: members.map((index) => this.data.names[index]) } : { names: [], group };
    this.mailbox.send({ ...whom, [value.given]: value[value.given], isFinal }, !isFinal && topic);
    this.refresh();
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
      if (row.note) {
        const { note = "", colour, weight = 0 } = this.data.marks[row.members[0]];
        setText(row.note, note);
        setAttributes(row.note, { style: colour && `--mark: ${colour}; --weight: ${weight}` });
      }
      if (row.shown === `${text} ${mean}`) continue;
      row.shown = `${text} ${mean}`;
      if (row.range !== this.held) row.range.value = nearestStop(this.data.stops, Math.min(mean, 1));
      setAttributes(row.range, { "aria-valuetext": text || "mixed" });
      if (!(isFromPython && hasFocus(row.entry))) row.entry.value = text;
      if (row.entry.hasAttribute("aria-invalid")) this.problem.hidden = true;
      row.entry.removeAttribute("aria-invalid");
    }
    const { p, q, outcome, pivots, slopes, stops, atStops } = this.data;
    const changed = this.values.flatMap((value, at) => (value.p !== p[at] || value.q !== q[at] ? [at] : []));
    const [at] = changed;
    const isOne = changed.length === 1 && !this.groupValues.size;
    const known = atStops?.[stops.indexOf(this.commonP)];
    if (known) announce(known);
    else if (isOne && pivots) {
      const mix = (working, failed) => this.values[at].p * working[at] + this.values[at].q * failed[at];
      announce({ ...outcome, h: mix(pivots.h_working, pivots.h_failed), q: mix(pivots.q_working, pivots.q_failed) });
    } else if (isOne && slopes) announce(moved(outcome, slopes[at], q[at] - this.values[at].q));
    else if (isFromPython || changed.length === 0) announce(outcome);
  }

  close() {
    this.readout.close();
    this.stopListening();
  }
}

export default widget(Sliders);
