// A Plotly chart that is updated in place: no flicker, and the viewer's zoom is kept.

import { html, setAttributes, widget } from "./dom.js";

const plotly = new Promise((onload, onerror) => {
  const src = new URL("../plotly.min.js", import.meta.url);
  document.head.append(html("script", { src, onload, onerror }));
}).then(() => window.Plotly);

class Chart {
  constructor(root) {
    this.plot = root;
    this.resizing = new ResizeObserver(() => this.plot.clientWidth !== this.width && this.request());
    this.resizing.observe(root);
  }

  update(data) {
    setAttributes(this.plot, { role: "figure", "aria-label": data.label });
    this.plot.style.height = `${data.height}px`;
    const { color } = getComputedStyle(this.plot);
    if (data.figure === this.data?.figure && color === this.color) return;
    [this.data, this.color] = [data, color];
    this.request();
  }

  // One draw a frame at most, of the newest figure.
  async request() {
    if (this.isWaiting) return;
    this.isWaiting = true;
    const Plotly = await plotly;
    await new Promise(requestAnimationFrame);
    this.isWaiting = false;
    this.width = this.plot.clientWidth;
    if (this.plot.isConnected && this.width) this.draw(Plotly);
  }

  draw(Plotly) {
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
        modebar: { bgcolor: paper, color: "#888", activecolor: ink },
      },
    };
    const save = (format, icon) => ({
      name: `Save as ${format.toUpperCase()}`,
      icon,
      click: (plot) => Plotly.downloadImage(plot, { format, filename: this.data.label, scale: format === "png" ? 3 : 1 }),
    });
    this.buttons ??= [[save("png", Plotly.Icons.camera), save("svg", Plotly.Icons.disk)], ["zoom2d", "pan2d", "autoScale2d"]];
    const size = { width: this.width, height: this.data.height };
    Plotly.react(this.plot, data, { ...layout, ...size, template }, { displaylogo: false, modeBarButtons: this.buttons });
  }

  close() {
    this.resizing.disconnect();
    window.Plotly?.purge(this.plot);
  }
}

export default widget(Chart);
