import assert from "node:assert/strict";
import { test } from "node:test";

import { distance, lanes, route, typicalLength } from "../../../dashboard/widgets/diagram/geometry.js";

const node = (x, y, shape = {}) => ({ x, y, rx: 10, ry: 10, ...shape });
const edges = (...pairs) => pairs.map(([from, to]) => ({ from, to }));

test("parallel edges fan out evenly, whichever way they point", () => {
  const ends = { a: node(0, 0), b: node(300, 0) };
  const three = edges("ab", "ba", "ab");
  const middles = lanes(three).map((lane, at) => route(ends[three[at].from], ends[three[at].to], lane, 1).middle);
  assert.deepEqual(middles, [-60, 0, 60].map((y) => ({ x: 150, y })));
  const two = edges("ab", "ba");
  const heights = lanes(two).map((lane, at) => route(ends[two[at].from], ends[two[at].to], lane, 1).middle.y);
  assert.deepEqual(heights, [-30, 30]);
});

test("an edge runs from rim to rim, of a circle or a box, with its arrow's tip at the end", () => {
  const { path, arrow } = route(node(0, 0), node(60, 80, { isBox: true, rx: 30, ry: 8 }), 0, 1);
  assert.equal(path, "M6.0,8.0Q30.0,40.0 54.0,72.0");
  assert.match(arrow, /^M54\.0,72\.0L/);
});

test("loops on one node nest, and nodes on one spot give no NaN", () => {
  const only = node(5, 5);
  const [inner, outer] = lanes(edges("aa", "aa")).map((lane) => distance(only, route(only, only, lane, 1).middle));
  assert.ok(inner > only.ry && outer > inner);
  const { path, arrow } = route(only, node(5, 5), 0.5, 1);
  assert.doesNotMatch(path + arrow, /NaN/);
});

test("the typical length leaves out loops and elbows, and is not swayed by one long edge", () => {
  const nodes = new Map(Object.entries({ a: node(0, 0), b: node(30, 40), c: node(9000, 0), d: node(1, 0) }));
  const all = [...edges("aa", "aa", "ab", "ba", "ac"), { from: "a", to: "d", elbow: "start" }];
  assert.equal(typicalLength(all, nodes), 50);
});
