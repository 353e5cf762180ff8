// h and Q. A slider announces new values to every readout at each frame of a drag.

import { html, setText, widget } from "../base/dom.js";
import { formatNumber, formatProbability } from "../base/numbers.js";

const LIVE = "reliacore-live";

export const announce = (h, q) => dispatchEvent(new CustomEvent(LIVE, { detail: { h, q } }));

export class Readout {
  constructor(root) {
    const card = (key, label) => {
      const value = html("output", { "data-value": key, "aria-label": label, "aria-live": "off" });
      const change = html("span", { class: "muted", "data-change": key });
      const element = html("div", {}, html("span", { class: "muted" }, label), value, change);
      return { value, change, element };
    };
    this.h = card("h", "Reliability h");
    this.q = card("q", "Unreliability Q");
    root.append(html("div", { class: "readout" }, this.h.element, this.q.element));
    this.listener = ({ detail }) => this.show(detail);
    addEventListener(LIVE, this.listener);
  }

  update(data) {
    this.baseline = data.baseline;
    this.show(data);
  }

  show({ h, q }) {
    const isKnown = h != null;
    setText(this.h.value, isKnown ? formatProbability(h, q) : "–");
    setText(this.q.value, isKnown ? formatProbability(q, h) : "–");
    const old = isKnown && this.baseline;
    setText(this.h.change, old ? changeOfH(h, q, old) : "");
    setText(this.q.change, old && old.q > 0 ? `${formatNumber(q / old.q, 4)} × baseline` : "");
  }

  close() {
    removeEventListener(LIVE, this.listener);
  }
}

function changeOfH(h, q, old) {
  // Take the difference of the smaller pair, which keeps its digits.
  const [gain, scale] = q < h ? [old.q - q, q] : [h - old.h, h];
  if (Math.abs(gain) <= 1e-12 * scale) return "as the baseline";
  return `${gain > 0 ? "▲ +" : "▼ "}${formatNumber(gain, 4)}`;
}

export default widget(Readout);
