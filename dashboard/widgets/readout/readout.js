// h and Q. A slider announces new values to every readout at each frame of a drag.

import { html, setAttributes, setText, widget } from "../base/dom.js";
import { formatNumber } from "../base/numbers.js";
import { described, sharedDigits } from "./certainty.js";

const LIVE = "reliacore-live";
const KINDS = { exact: "exact", bounded: "proved", estimated: "estimate" };

export const announce = (outcome) => dispatchEvent(new CustomEvent(LIVE, { detail: outcome }));

export class Readout {
  constructor(root) {
    const card = (key, label) => {
      const value = html("output", { "data-value": key, "aria-label": label, "aria-live": "off" });
      const change = html("span", { class: "muted", "data-change": key });
      const kind = html("span", { class: "kind" });
      const note = html("span", { class: "note", "data-note": key });
      const element = html("div", {}, html("span", { class: "muted" }, label, kind), value, note, change);
      return { value, kind, note, change, element };
    };
    this.h = card("h", "Reliability h");
    this.q = card("q", "Unreliability Q");
    this.cards = html("div", { class: "readout" }, this.h.element, this.q.element);
    this.status = html("div", { class: "muted", role: "status" });
    root.append(this.cards, this.status);
    this.listener = ({ detail }) => this.show(detail);
    addEventListener(LIVE, this.listener);
  }

  update(data) {
    this.baseline = data.baseline;
    setText(this.status, data.isImproving && data.outcome.kind !== "exact" ? "Working on a closer answer…" : "");
    this.show(data.outcome);
  }

  show(outcome) {
    setAttributes(this.cards, { "data-kind": outcome?.kind });
    // Once there has been a note its line stays, so that no slider moves under the thumb.
    if (outcome && outcome.kind !== "exact") this.cards.classList.add("noted");
    for (const which of ["h", "q"]) {
      const { value, note } = outcome ? described(outcome, which) : { value: "–", note: "" };
      setText(this[which].value, value);
      setText(this[which].note, note);
      setText(this[which].kind, KINDS[outcome?.kind] ?? "");
      this[which].value.classList.toggle("long", value.length > 12);
      this[which].value.classList.toggle("longer", value.length > 18);
    }
    const old = outcome && this.baseline;
    setText(this.h.change, old ? changeOfH(outcome, old) : "");
    const digits = old && old.q > 0 ? Math.min(...[outcome, old].map((each) => sharedDigits(each, each, each.q))) : 0;
    setText(this.q.change, digits > 0 ? `${formatNumber(outcome.q / old.q, digits)} × baseline` : "");
  }

  close() {
    removeEventListener(LIVE, this.listener);
  }
}

function changeOfH(now, old) {
  const { h, q } = now;
  // Take the difference of the smaller pair, which keeps its digits.
  const [gain, scale] = q < h ? [old.q - q, q] : [h - old.h, h];
  if (Math.abs(gain) <= 1e-12 * scale) return "as the baseline";
  const digits = sharedDigits(now, old, Math.abs(gain));
  return digits > 0 ? `${gain > 0 ? "▲ +" : "▼ "}${formatNumber(gain, digits)}` : "no clear change";
}

export default widget(Readout);
