import assert from "node:assert/strict";
import { test } from "node:test";

import { KEY, ProgressRecord } from "../../../dashboard/widgets/progress/record.js";

function storageWith(text) {
  const items = new Map([[KEY, text]]);
  globalThis.window = { localStorage: { getItem: (key) => items.get(key), setItem: (key, value) => items.set(key, value) } };
  return items;
}

test("damaged storage counts as empty, and takes new progress", () => {
  for (const text of [null, "", "{", "null", "7", '"x"', "[]", '{"solved":["alone"]}', '{"solved":"alone"}', '{"solved":{"a":{},"b":null}}']) {
    const items = storageWith(text);
    const record = new ProgressRecord();
    assert.equal(record.solved.size, 0, text);
    record.add("cuts easy 1", "hints");
    assert.deepEqual(JSON.parse(items.get(KEY)), { version: 1, solved: { "cuts easy 1": "hints" } });
  }
});

test("two tabs add to one record, which keeps the least help", () => {
  storageWith(null);
  const [one, other] = [new ProgressRecord(), new ProgressRecord()];
  one.add("a", "solution");
  other.add("b", "alone");
  other.add("a", "hints");
  one.add("b", "solution");
  assert.deepEqual(Object.fromEntries(one.solved), { a: "hints", b: "alone" });
});

test("a later release's record is not written over", () => {
  const later = '{"version":2,"done":[1]}';
  const items = storageWith(later);
  const record = new ProgressRecord();
  record.add("a", "alone");
  assert.deepEqual([items.get(KEY), record.isKept, record.solved.size], [later, false, 1]);
});

test("without any storage, progress lasts while the page does", () => {
  globalThis.window = {};
  const record = new ProgressRecord();
  record.add("a", "alone");
  assert.deepEqual([record.isKept, record.solved.size], [false, 1]);
  record.clear();
  assert.equal(record.solved.size, 0);
});
