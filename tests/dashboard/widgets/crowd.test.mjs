import assert from "node:assert/strict";
import { test } from "node:test";

import { Room, distanceToLine } from "../../../dashboard/widgets/diagram/crowd.js";
import { matching } from "../../../dashboard/widgets/diagram/finder.js";

test("labels never overlap or leave the view, and the rest are left out", () => {
  const room = new Room(300, 200);
  const points = Array.from({ length: 200 }, (_, at) => ({ x: (at * 37) % 300, y: (at * 53) % 200 }));
  const boxes = points.flatMap((point) => room.place(point, { width: 50, height: 16 }, [null, 4, 20]) ?? []);
  assert.ok(boxes.length > 15 && boxes.length < 200);
  for (const [at, { x, y }] of boxes.entries()) {
    assert.ok(x >= 25 && x <= 275 && y >= 8 && y <= 204 - 8);
    for (const other of boxes.slice(0, at)) assert.ok(Math.abs(x - other.x) >= 50 || Math.abs(y - other.y) >= 16);
  }
});

test("the distance to a line ends at its ends", () => {
  const [start, end] = [{ x: 0, y: 0 }, { x: 10, y: 0 }];
  assert.equal(distanceToLine({ x: 5, y: 2 }, start, end), 2);
  assert.equal(distanceToLine({ x: 13, y: 4 }, start, end), 5);
  assert.equal(distanceToLine({ x: 3, y: 4 }, start, start), 5);
});

test("search ignores accents and dashes, and puts whole names first", () => {
  const edge = { component: "e7", label: "Málaga – Madrid" };
  const items = [{ id: "Gran Malaga" }, edge, { id: "Málaga" }];
  assert.deepEqual(matching(items, " malaga"), items.toReversed());
  assert.deepEqual(matching(items, "malaga-madrid"), [edge]);
  assert.deepEqual(matching(items, "E7"), [edge]);
  assert.deepEqual(matching(items, " "), []);
});
