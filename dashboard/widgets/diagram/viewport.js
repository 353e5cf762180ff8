// Pan and zoom. Only positions are scaled, so that labels keep a size that can be read.

const MARGIN = { x: 26, y: 28 };

export class Viewport {
  scale = 1;
  x = 0;
  y = 0;
  isFitted = true;

  toScreen = ({ x, y }) => ({ x: x * this.scale + this.x, y: y * this.scale + this.y });
  toWorld = ({ x, y }) => ({ x: (x - this.x) / this.scale, y: (y - this.y) / this.scale });

  // `reach` is how far a node's shape extends to each side; `most` caps the scale.
  fit(nodes, width, height, reach, most) {
    this.isFitted = true;
    if (!nodes.length) return Object.assign(this, { scale: 1, x: 0, y: 0 });
    const span = (axis) => nodes.reduce(([low, high], node) => [Math.min(low, node[axis]), Math.max(high, node[axis])], [Infinity, -Infinity]);
    const [[left, right], [top, bottom]] = [span("x"), span("y")];
    const room = [Math.max(width - 2 * (MARGIN.x + reach), 40), Math.max(height - 2 * MARGIN.y, 40)];
    this.scale = Math.min(room[0] / (right - left), room[1] / (bottom - top), most);
    this.x = (width - (left + right) * this.scale) / 2;
    this.y = (height - (top + bottom) * this.scale) / 2;
  }

  pan(dx, dy) {
    Object.assign(this, { x: this.x + dx, y: this.y + dy, isFitted: false });
  }

  zoom(factor, about) {
    this.scale *= factor;
    this.pan((about.x - this.x) * (1 - factor), (about.y - this.y) * (1 - factor));
  }

  // A round step, in the drawing's own units, that is 14 to 35 pixels on screen.
  get gridStep() {
    const power = 10 ** Math.floor(Math.log10(14 / this.scale));
    return [1, 2, 5, 10].map((each) => each * power).find((step) => step * this.scale >= 14);
  }
}
