// A bank of reliability sliders under a readout. h and Q are linear in one component's p, so from
// the two values at p = 0 and p = 1 they are shown exactly at every frame, ahead of Python.

import { hasFocus, html, setAttributes, setText, widget } from "../base/dom.js";
import { entryText, fromP, parseProbability, probabilityHelp } from "../base/numbers.js";
import { Readout, announce } from "../readout/readout.js";

const MOST_ROWS = 250;
const SEARCH_FROM = 12;

// Hundredths up to 0.99, then nine stops for each further nine up to 0.999999, then 1.
const STOPS = Array.from({ length: 100 }, (_, hundredths) => hundredths / 100);
for (const nines of ["99", "999", "9999", "99999"]) {
  for (let digit = 1; digit <= 9; digit++) STOPS.push(Number(`0.${nines}${digit}`));
}
STOPS.push(1);

function nearestStop(p) {
  const above = STOPS.findIndex((stop) => stop >= p);
  return above > 0 && p - STOPS[above - 1] < STOPS[above] - p ? above - 1 : above;
}

class Sliders {
  constructor(root, mailbox) {
    this.mailbox = mailbox;
    this.readout = new Readout(root);
    this.problem = html("div", { class: "problem", role: "alert", hidden: true });
    const label = "Find a component";
    const oninput = () => this.list();
    this.search = html("input", { type: "search", placeholder: label, "aria-label": label, oninput });
    this.body = html("div", { class: "rows" });
    this.more = html("div", { class: "muted" });
    root.append(this.problem, this.search, this.body, this.more);
  }

  update(data) {
    this.data = data;
    this.readout.baseline = data.baseline;
    const shape = JSON.stringify([data.names, data.types]);
    if (this.mailbox.isIdle || shape !== this.shape) {
      this.values = data.p.map((p, index) => ({ p, q: data.q[index] }));
    }
    if (shape !== this.shape) this.list();
    this.shape = shape;
    this.refresh(true);
  }

  list() {
    const { names, types } = this.data;
    const everyone = names.map((_, index) => index);
    const wanted = this.search.value.trim().toLowerCase();
    const matches = (...texts) => texts.some((text) => text?.toLowerCase().includes(wanted));
    const ofType = new Map();
    types.forEach((type, index) => type && ofType.set(type, ofType.get(type) ?? []).get(type).push(index));
    const groups = [...ofType].filter(([type, of]) => of.length > 1 && matches(type));
    const singles = everyone.filter((index) => matches(names[index], types[index]));
    this.rows = [
      ...(names.length > 1 ? [this.row("All", "all components", everyone, true)] : []),
      ...groups.slice(0, MOST_ROWS).map(([type, of]) => this.row(`All ${type}`, `type ${type}`, of, true)),
      ...singles.slice(0, MOST_ROWS).map((at) => this.row(names[at], `component ${names[at]}`, [at])),
    ];
    this.body.replaceChildren(...this.rows.map((row) => row.element));
    this.body.style.setProperty("--name", names.some((name) => name.length > 5) || groups.length ? "6.5em" : "2.6em");
    this.search.hidden = names.length < SEARCH_FROM && !wanted;
    const unlisted = singles.length - MOST_ROWS;
    setText(this.more, unlisted > 0 ? `${unlisted} more: search to find them.` : "");
    this.refresh();
  }

  row(title, spoken, members, isGroup = false) {
    const slide = (isFinal) => () => this.set(members, fromP(STOPS[range.value]), spoken, isFinal);
    const range = html("input", {
      type: "range",
      max: STOPS.length - 1,
      "aria-label": `Reliability of ${spoken}`,
      oninput: slide(false),
      onchange: slide(true),
      onpointerdown: () => (this.held = range),
      onpointerup: () => (this.held = null),
      onpointercancel: () => (this.held = null),
    });
    const entry = html("input", {
      type: "text",
      placeholder: "mixed",
      "aria-label": `Typed reliability of ${spoken}`,
      onchange: () => {
        const value = parseProbability(entry.value);
        setAttributes(entry, { "aria-invalid": !value && "true" });
        setAttributes(this.problem, { hidden: Boolean(value) });
        if (value) this.set(members, value, spoken, true);
        else setText(this.problem, probabilityHelp(`Reliability of ${spoken}`, entry.value));
      },
    });
    const name = html("span", { title }, title);
    const element = html("div", { class: isGroup ? "row group" : "row" }, name, range, entry);
    return { members, range, entry, element };
  }

  set(members, value, topic, isFinal) {
    for (const index of members) this.values[index] = value;
    const names = members.map((index) => this.data.names[index]);
    this.mailbox.send({ names, [value.given]: value[value.given], isFinal }, !isFinal && topic);
    this.refresh();
  }

  refresh(isFromPython = false) {
    for (const row of this.rows) {
      const values = row.members.map((index) => this.values[index]);
      const isMixed = values.some(({ p, q }) => p !== values[0].p || q !== values[0].q);
      const text = isMixed ? "" : entryText(values[0]);
      const mean = values.reduce((sum, { p }) => sum + p, 0) / values.length;
      if (row.shown === `${text} ${mean}`) continue;
      row.shown = `${text} ${mean}`;
      if (row.range !== this.held) row.range.value = nearestStop(Math.min(mean, 1));
      setAttributes(row.range, { "aria-valuetext": text || "mixed" });
      if (!(isFromPython && hasFocus(row.entry))) row.entry.value = text;
      if (row.entry.hasAttribute("aria-invalid")) this.problem.hidden = true;
      row.entry.removeAttribute("aria-invalid");
    }
    const { p, q, h: oldH, unreliability: oldQ, pivots } = this.data;
    const moved = this.values.flatMap((value, at) => (value.p !== p[at] || value.q !== q[at] ? [at] : []));
    if (moved.length === 1 && pivots) {
      const [at] = moved;
      const mix = (working, failed) => this.values[at].p * working[at] + this.values[at].q * failed[at];
      announce(mix(pivots.h_working, pivots.h_failed), mix(pivots.q_working, pivots.q_failed));
    } else if (isFromPython || moved.length === 0) announce(oldH, oldQ);
  }

  close() {
    this.readout.close();
  }
}

export default widget(Sliders);
