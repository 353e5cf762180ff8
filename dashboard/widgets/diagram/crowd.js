// @ts-check
// Finding room, and finding things, in a crowded drawing. All in pixels.

/**
 * @typedef {{ x: number, y: number }} Point
 * @typedef {Point & { width: number, height: number }} Box Its x and y are its centre.
 */

const CELL = 6;
const NEIGHBOURHOOD = 40;

/** What of a view is taken by labels. */
export class Room {
  /**
   * @param {number} width
   * @param {number} height
   */
  constructor(width, height) {
    this.columns = Math.ceil(width / CELL);
    this.rows = Math.ceil(height / CELL);
    this.taken = new Uint8Array(this.columns * this.rows);
  }

  /** @param {Box} box */
  #cells({ x, y, width, height }) {
    return [x - width / 2, x + width / 2, y - height / 2, y + height / 2].map((edge) => Math.floor(edge / CELL));
  }

  /** @param {Box} box */
  isFree(box) {
    const [left, right, top, bottom] = this.#cells(box);
    if (left < 0 || top < 0 || right >= this.columns || bottom >= this.rows) return false;
    for (let row = top; row <= bottom; row++) {
      for (let column = left; column <= right; column++) if (this.taken[row * this.columns + column]) return false;
    }
    return true;
  }

  /** @param {Box} box */
  take(box) {
    const [left, right, top, bottom] = this.#cells(box);
    if (right < 0 || left >= this.columns) return;
    for (let row = Math.max(top, 0); row <= Math.min(bottom, this.rows - 1); row++) {
      this.taken.fill(1, row * this.columns + Math.max(left, 0), row * this.columns + Math.min(right + 1, this.columns));
    }
  }

  /**
   * Takes the first free place around a point, trying each gap in turn. A gap of null is on it.
   * @param {Point} point
   * @param {{ width: number, height: number }} size
   * @param {(number | null)[]} gaps
   * @returns {Box | undefined}
   */
  place({ x, y }, size, gaps) {
    for (const gap of gaps) {
      for (const [across, down] of gap === null ? [[0, 0]] : SIDES) {
        const reach = (gap ?? 0) / (Math.hypot(across, down) || 1);
        const box = { x: x + across * (size.width / 2 + reach), y: y + down * (size.height / 2 + reach), ...size };
        if (this.isFree(box)) {
          this.take(box);
          return box;
        }
      }
    }
    return undefined;
  }
}

const SIDES = [[1, 0], [-1, 0], [0, -1], [0, 1], [1, -1], [-1, -1], [1, 1], [-1, 1]];

/**
 * About how far apart points lie where there are any, up to the size of a neighbourhood.
 * @param {Point[]} points
 */
export function spacing(points) {
  const cells = new Set(points.map(({ x, y }) => 4096 * Math.floor(x / NEIGHBOURHOOD) + Math.floor(y / NEIGHBOURHOOD)));
  return NEIGHBOURHOOD * Math.sqrt(points.length ? cells.size / points.length : 1);
}

/**
 * @param {Point} point
 * @param {Point} start
 * @param {Point} end
 */
export function distanceToLine(point, start, end) {
  const [dx, dy] = [end.x - start.x, end.y - start.y];
  const along = ((point.x - start.x) * dx + (point.y - start.y) * dy) / (dx * dx + dy * dy || 1);
  const share = Math.min(Math.max(along, 0), 1);
  return Math.hypot(point.x - start.x - share * dx, point.y - start.y - share * dy);
}

/**
 * @param {Box} box
 * @param {Point} point
 */
export const holds = (box, { x, y }) => Math.abs(x - box.x) <= box.width / 2 && Math.abs(y - box.y) <= box.height / 2;
