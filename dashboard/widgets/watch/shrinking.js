// @ts-check
// RVR's smaller network: the ends of a working edge become one node, and a failed edge goes.

import { typicalLength } from "../diagram/geometry.js";

/**
 * @typedef {import("./types.js").Drawing} Drawing
 * @typedef {import("../diagram/map/types.js").Node} Node
 */

const GLIDE_MS = 500;
const MOST_LETTERS = 4;

/**
 * With one-way edges, failing nodes or common causes, joining two nodes would change the system.
 * @param {Drawing} drawing
 */
export const canShrink = ({ isMap, isTree, nodes, edges, unplaced }) =>
  !isMap && !isTree && !unplaced.length && !edges.some((edge) => edge.directed) && !nodes.some((node) => node.component);

/**
 * Each group of joined nodes stands at their middle, or takes the place and name of its terminals.
 * @param {Drawing} drawing
 * @param {Set<string>} working
 * @param {Set<string>} failed
 */
export function shrunk({ nodes, edges, terminals }, working, failed) {
  const groupOf = new Map(nodes.map((node) => [node.id, [node]]));
  for (const { from, to, component } of edges) {
    const [one = [], other = []] = [groupOf.get(from), groupOf.get(to)];
    if (one === other || !working.has(component ?? "")) continue;
    one.push(...other);
    for (const node of other) groupOf.set(node.id, one);
  }
  /** @type {Map<string, Node & { label?: string }>} */
  const standIns = new Map();
  for (const group of new Set(groupOf.values())) {
    const ends = terminals.filter((id) => groupOf.get(id) === group);
    const [id, all] = [ends[0] ?? group[0].id, group.map((node) => node.id).join("")];
    const anchors = ends.length ? group.filter((node) => ends.includes(node.id)) : group;
    const mean = (/** @type {"x" | "y"} */ axis) => anchors.reduce((sum, node) => sum + node[axis], 0) / anchors.length;
    const label = ends.length === 2 ? ends.join(" = ") : ends.length || all.length > MOST_LETTERS ? id : all;
    const joined = { id, label, x: mean("x"), y: mean("y"), component: null };
    for (const node of group) standIns.set(node.id, joined);
  }
  const idOf = (/** @type {string} */ id) => standIns.get(id)?.id ?? id;
  const left = edges.filter((edge) => !failed.has(edge.component ?? "")).map((edge) => ({ ...edge, from: idOf(edge.from), to: idOf(edge.to) }));
  return { nodes: [...new Set(standIns.values())], edges: left.filter(({ from, to }) => from !== to), terminals: [...new Set(terminals.map(idOf))], standIns };
}

export class Shrinking {
  #frame = 0;
  #size = 0;
  /** @type {Node[]} */
  #nodes = [];

  /**
   * @param {import("../diagram/canvas.js").Canvas} canvas
   * @param {Drawing} whole
   */
  constructor(canvas, whole) {
    this.canvas = canvas;
    this.whole = whole;
    // The whole network stays as a ghost, which also keeps the view and the sizes steady.
    const ghostOf = (/** @type {string} */ id) => `\n${id}`;
    this.ghosts = whole.nodes.map(({ id, x, y }) => ({ id: ghostOf(id), x, y, kind: "joint" }));
    this.outline = whole.edges.map(({ from, to }) => ({ from: ghostOf(from), to: ghostOf(to), kind: "ghost" }));
    this.typical = typicalLength(whole.edges, new Map(whole.nodes.map((node) => [node.id, node])));
  }

  /**
   * @param {Set<string>} working
   * @param {Set<string>} failed
   * @param {boolean} glides From what is shown now, if that was a larger network.
   */
  show(working, failed, glides) {
    const wasGliding = this.#frame > 0;
    this.stop();
    const { standIns, ...next } = shrunk(this.whole, working, failed);
    const draw = () => {
      this.#nodes = next.nodes;
      const whole = { nodes: [...this.ghosts, ...next.nodes], edges: [...this.outline, ...next.edges] };
      this.canvas.scene.draw({ ...this.whole, ...next, ...whole, typical: this.typical });
      this.canvas.scene.place();
    };
    const hasShrunk = working.size > this.#size;
    this.#size = working.size;
    if (!glides || !hasShrunk || wasGliding) return draw();
    const [moves, began] = [this.#nodes.map((node) => ({ node, from: { ...node }, to: standIns.get(node.id) ?? node })), performance.now()];
    const glide = () => {
      const done = Math.min((performance.now() - began) / GLIDE_MS, 1);
      const eased = done * done * (3 - 2 * done);
      for (const { node, from, to } of moves) Object.assign(node, { x: from.x + (to.x - from.x) * eased, y: from.y + (to.y - from.y) * eased });
      this.canvas.scene.place();
      this.#frame = done < 1 ? requestAnimationFrame(glide) : 0;
      if (done === 1) draw();
    };
    glide();
  }

  stop() {
    cancelAnimationFrame(this.#frame);
    this.#frame = 0;
  }
}
