// A Plotly chart that is updated in place: no flicker, and the viewer's zoom is kept.

import { html, setAttributes, widget } from "../base/dom.js";
import { tell } from "../base/pointing.js";
import { pageScale } from "../base/scale.js";

export const plotly = new Promise((onload, onerror) => {
  const src = new URL("../../plotly.min.js", import.meta.url);
  document.head.append(html("script", { src, onload, onerror }));
}).then(() => window.Plotly);

// Without hovering, the buttons are always shown, and along the top they would cover the title.
const isTouch = matchMedia("(hover: none)").matches;

// The viewer's zoom by chart. Plotly's own memory of it fails when an update lands during a drag.
const zooms = new Map();

export class Chart {
  constructor(root) {
    this.plot = root;
    this.resizing = new ResizeObserver(() => this.plot.clientWidth !== this.width && this.request());
    this.resizing.observe(root);
    this.onWindow = () => this.data && this.resize() && this.request();
    addEventListener("resize", this.onWindow);
    root.onpointerdown = () => {
      this.isHeld = true;
      const release = () => {
        this.isHeld = false;
        setTimeout(() => this.request(), 50);
      };
      for (const end of ["pointerup", "pointercancel"]) addEventListener(end, release, { once: true });
    };
  }

  update(data) {
    setAttributes(this.plot, { role: "figure", "aria-label": data.label });
    const { color } = getComputedStyle(this.plot);
    const isSame = data.figure === this.data?.figure && color === this.color;
    [this.data, this.color] = [data, color];
    if (this.resize() || !isSame) this.request();
  }

  // Heights are given for a 720-line projector. The whole plot is magnified with the page's type.
  resize() {
    const [scale, before] = [pageScale(), this.height];
    const spare = (parseFloat(getComputedStyle(this.plot).getPropertyValue("--spare")) || 0) / scale;
    this.height = Math.round(this.data.height * Math.min(Math.max((innerHeight / scale + spare - 300) / 420, 0.8), 1.6));
    const size = { width: `${100 / scale}%`, height: `${this.height}px`, marginBottom: `${this.height * (scale - 1)}px` };
    Object.assign(this.plot.style, size, { transform: scale === 1 ? "" : `scale(${scale})` });
    return this.height !== before;
  }

  // One draw a frame at most, of the newest figure.
  async request() {
    if (this.isWaiting) return;
    this.isWaiting = true;
    const Plotly = await plotly;
    await new Promise(requestAnimationFrame);
    this.isWaiting = false;
    if (!this.isHeld) this.draw(Plotly);
  }

  draw(Plotly) {
    this.width = this.plot.clientWidth;
    if (!this.plot.isConnected || !this.width) return;
    const style = getComputedStyle(this.plot);
    const [ink, paper] = ["text", "background"].map((name) => style.getPropertyValue(`--st-${name}-color`).trim());
    const { data, layout } = JSON.parse(this.data.figure, (key, value) => (key === "color" && value === "ink" ? ink : value));
    const axis = { gridcolor: "rgba(128,128,128,0.22)", zerolinecolor: "rgba(128,128,128,0.5)", automargin: true };
    const template = {
      layout: {
        font: { color: ink, size: 14, family: style.fontFamily },
        paper_bgcolor: paper,
        plot_bgcolor: paper,
        xaxis: axis,
        yaxis: axis,
        hoverlabel: { namelength: -1 },
        modebar: { bgcolor: paper, color: "#888", activecolor: ink, orientation: isTouch ? "v" : "h" },
      },
    };
    const save = (format, icon) => ({
      name: `Save as ${format.toUpperCase()}`,
      icon,
      click: (plot) => Plotly.downloadImage(plot, { format, filename: this.data.label, scale: format === "png" ? 3 : 1 }),
    });
    this.buttons ??= [[save("png", Plotly.Icons.camera), save("svg", Plotly.Icons.disk)], ["zoom2d", "pan2d", "autoScale2d"]];
    const size = { width: this.width, height: this.height };
    if (isTouch) layout.margin.r = 34;
    const zoom = zooms.get(this.data.label);
    for (const [name, range] of zoom?.revision === layout.uirevision ? zoom.ranges : []) {
      Object.assign(layout[name], { range: [...range], autorange: false });
    }
    const config = { displaylogo: false, modeBarButtons: this.buttons, doubleClick: "autosize", showTips: false };
    // Axes are most of a redraw. Where they are fixed and unchanged, only the bars need to move.
    const frame = JSON.stringify([layout, size, ink, data.length]);
    const onlyBarsMove = frame === this.frame && data[0]?.type === "bar" && layout.yaxis.range;
    this.frame = frame;
    const atOnce = { mode: "immediate", transition: { duration: 0 }, frame: { duration: 0, redraw: false } };
    if (onlyBarsMove) Plotly.animate(this.plot, { data }, atOnce).catch(() => {}); // If overtaken.
    else Plotly.react(this.plot, data, { ...layout, ...size, template }, config);
    if (this.isListening) return;
    this.isListening = true;
    const named = (kind) => ({ points: [{ customdata }] }) => customdata && tell(kind, [customdata]);
    this.plot.on("plotly_relayout", (change) => this.remember(change));
    this.plot.on("plotly_hover", named("point"));
    this.plot.on("plotly_unhover", () => tell("point", []));
    this.plot.on("plotly_click", named("pick"));
  }

  remember(change) {
    const { layout } = this.plot;
    const zoom = zooms.get(this.data.label);
    const ranges = zoom?.revision === layout.uirevision ? zoom.ranges : new Map();
    for (const [name, property] of Object.keys(change).map((key) => key.split("."))) {
      if (property === "autorange") ranges.delete(name);
      else if (property?.startsWith("range")) ranges.set(name, [...layout[name].range]);
    }
    zooms.set(this.data.label, { revision: layout.uirevision, ranges });
  }

  close() {
    this.resizing.disconnect();
    removeEventListener("resize", this.onWindow);
    window.Plotly?.purge(this.plot);
  }
}

export default widget(Chart);
