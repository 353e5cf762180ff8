import assert from "node:assert/strict";
import { test } from "node:test";

import { MOST_PLACES, aroundSet, everything, fromTheTop, placesOf, unfolded } from "../../../dashboard/widgets/diagram/tree/folding.js";
import { layOut, lengthOf, wireBetween } from "../../../dashboard/widgets/diagram/tree/layout.js";
import { Tree } from "../../../dashboard/widgets/diagram/tree/logic.js";
import { Marking } from "../../../dashboard/widgets/diagram/tree/marking.js";
import { chanceText } from "../../../dashboard/widgets/diagram/tree/words.js";

const dice = (seed) => (sides) => (seed = (seed * 48271) % 2147483647) % sides;
const gate = (name, k, ...inputs) => ({ name, kind: "atleast", k, inputs, label: "" });

function treeOf(gates, causes = []) {
  const names = new Set(gates.flatMap(({ inputs }) => inputs).filter((name) => !gates.some((each) => each.name === name)));
  return new Tree({ gates, events: [...names].map((name) => ({ name, title: name, label: "" })), causes });
}

// Gates take earlier ones, so that some are shared, and the top takes those that are left over.
function* randomTrees() {
  for (let seed = 1; seed <= 150; seed++) {
    const [roll, gates, loose] = [dice(seed * 7919), [], new Set()];
    for (let at = 0, count = 1 + roll(14); at < count; at++) {
      const inputs = Array.from({ length: 1 + roll(roll(4) ? 3 : 9) }, () => (at && roll(2) ? `g${roll(at)}` : `e${roll(12)}`));
      for (const name of inputs) loose.delete(name);
      if (at === count - 1) inputs.push(...loose);
      gates.push(gate(`g${at}`, 1 + roll(inputs.length), ...inputs));
      loose.add(`g${at}`);
    }
    yield [treeOf(gates), roll];
  }
}

const occurs = (tree, name, failed) => (tree.gates.has(name) ? tree.inputsOf(name).filter((each) => occurs(tree, each, failed)).length >= tree.gates.get(name).k : failed.includes(name));

test("the gates that occur are those of the definition", () => {
  for (const [tree, roll] of randomTrees()) {
    const failed = [...tree.events.keys()].filter(() => roll(3));
    const found = tree.occurring(failed);
    for (const name of tree.gates.keys()) assert.equal(found.has(name), occurs(tree, name, failed));
  }
});

test("a cause fails what it lists, and what that causes; a house event needs no failure", () => {
  const tree = treeOf([gate("on", 0), gate("off", 1), gate("top", 3, "a", "b", "on", "off")], [["flood", ["power"]], ["power", ["a", "b"]]]);
  assert.deepEqual([...tree.occurring([]).keys()], ["on"]);
  assert.ok(tree.occurring(["flood"]).has("top") && !tree.occurring(["a"]).has("top"));
});

test("each gate is drawn out once, and every input has its place", () => {
  for (const [tree] of randomTrees()) {
    const places = placesOf(tree, everything(tree));
    const drawn = places.filter(({ kind }) => kind === "gate");
    assert.deepEqual(drawn.map(({ name }) => name).sort(), [...tree.gates.keys()].sort());
    for (const { name, inputs } of drawn) assert.deepEqual(inputs.map((input) => input.name), tree.inputsOf(name));
    assert.equal(new Set(places.map(({ key }) => key)).size, tree.placeCount);
  }
});

test("no two places overlap, and no wire crosses one", () => {
  for (const [tree, roll] of randomTrees()) {
    const plan = new Map([...everything(tree)].filter(([name]) => name === tree.top || roll(4)).map(([name, all]) => [name, new Set([...all].filter((at) => !at || roll(5)))]));
    const places = placesOf(tree, plan, [...tree.events.keys()].filter(() => roll(2)));
    const bounds = layOut(places, () => ({ width: 26 + roll(90), lines: 1 + roll(3), before: 11, after: 11 }), [Infinity, 4, 2][roll(3)]);
    const shapes = places.flatMap((place) => [[place.width / 2, place.height], [11, lengthOf(place)]].map(([half, down]) => ({ place, box: [place.x - half, place.x + half, place.y, place.y + down] })));
    const meet = (a, b) => a[0] < b[1] && b[0] < a[1] && a[2] < b[3] && b[2] < a[3];
    for (const { place, box } of shapes) {
      assert.ok(box[0] >= bounds.left - 1e-6 && box[1] <= bounds.left + bounds.width + 1e-6 && box[3] <= bounds.height);
      assert.ok(!shapes.some((other) => other.place !== place && meet(box, other.box)));
    }
    for (const place of places.slice(1)) {
      const corners = wireBetween(place.parent, place);
      for (const [at, [x, y]] of corners.slice(1).entries()) {
        const [x0, y0] = corners[at];
        const piece = [Math.min(x, x0), Math.max(x, x0), Math.min(y, y0), Math.max(y, y0)];
        assert.ok(!shapes.some((other) => other.place !== place.parent && meet(piece, other.box)));
      }
    }
  }
});

test("however little fits, a lit cut is on show, and its reasons are enough for the top event", () => {
  let cuts = 0;
  for (const [tree, roll] of randomTrees()) {
    const failed = [...tree.events.keys()].filter(() => roll(4));
    if (!occurs(tree, tree.top, failed)) continue;
    cuts++;
    const [reasons, room] = [tree.reasons(failed), roll(20)];
    assert.ok(occurs(tree, tree.top, placesOf(tree, reasons).map(({ component }) => component)));
    const plan = aroundSet(tree, failed, reasons, (each) => placesOf(tree, each).length <= room);
    const shown = placesOf(tree, plan, failed).map(({ component }) => component);
    assert.ok(failed.every((name) => shown.includes(name)));
  }
  assert.ok(cuts > 50);
});

test("a very wide gate unfolds in steps, and a very deep tree stops", () => {
  const wide = treeOf([gate("top", 1, ...Array.from({ length: 500 }, (_, at) => `e${at}`))]);
  const first = fromTheTop(wide, [], (plan) => placesOf(wide, plan).length < 15);
  assert.deepEqual([first, unfolded(wide, first, "top")].map((plan) => placesOf(wide, plan).at(-1).hidden.length), [489, 449]);
  const deep = treeOf(Array.from({ length: 4000 }, (_, at) => gate(`g${at}`, 1, at ? `g${at - 1}` : "e")));
  assert.ok(placesOf(deep, deep.reasons(["e"])).length <= MOST_PLACES + 1);
});

test("a folded gate shows what is marked inside, and a quiet tree does not tell what occurs", () => {
  const tree = treeOf([gate("constructor", 2, "a", "b"), gate("top", 1, "constructor", "c")]);
  const folded = placesOf(tree, unfolded(tree, new Map(), "top"))[1];
  const looks = (components, more) => new Marking(tree, { components, ...more }).looksOf(folded);
  const failed = { state: "failed" };
  assert.deepEqual([looks({ c: failed }).within, looks({ a: failed, b: { state: "lit" } }).within], [undefined, failed]);
  assert.equal(looks({ a: { colour: "grey", weight: 0.1 }, b: { colour: "red", weight: 0.9 } }).within.colour, "red");
  assert.deepEqual([looks({ a: failed, b: failed }).occurs, looks({ a: failed, b: failed }, { isQuiet: true }).occurs], [true, false]);
  assert.deepEqual([{}, { constructor: null }, { constructor: 0.25 }].map((chances) => looks({}, { chances }).value.replace(/\s/g, "")), ["", "P=…", "P=0.25"]);
});

test("what is nearly certain is not written as 1", () => {
  assert.deepEqual([1, 0.99996, 0.9994, 1.234e-9, 0].map((chance) => chanceText(chance)), ["= 1", "> 0.999", "= 0.999", "= 1.23e-9", "= 0"]);
});
