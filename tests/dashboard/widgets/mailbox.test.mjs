import assert from "node:assert/strict";
import { test } from "node:test";

import { Mailbox } from "../../../dashboard/widgets/base/mailbox.js";
import { ORPHANED, takeUnsent } from "../../../dashboard/widgets/base/unsent.js";

// A mailbox in a stand-in for the page, whose timers run only when the test says so.
function opened(context) {
  const stored = new Map();
  const page = { posted: [], events: [], timers: new Set(), isRunning: false };
  globalThis.window = { sessionStorage: { getItem: (key) => stored.get(key) ?? null, setItem: (key, text) => stored.set(key, text) } };
  globalThis.document = { querySelector: () => page.isRunning };
  globalThis.dispatchEvent = (event) => page.events.push(event);
  globalThis.CustomEvent ??= function (type, { detail }) {
    Object.assign(this, { type, detail });
  };
  context.mock.method(globalThis, "setTimeout", (action) => page.timers.add(action) && action);
  context.mock.method(globalThis, "clearTimeout", (action) => page.timers.delete(action));
  page.wait = () => [...page.timers].forEach((action) => page.timers.delete(action) && action());

  const mailbox = new Mailbox();
  page.answer = (number, session = "first", sender = page.posted[0]?.sender) =>
    mailbox.update({ data: { session, receipt: number && [sender, number] }, setStateValue: (_, mail) => page.posted.push(mail) });
  page.batches = () => page.posted.map(({ messages }) => messages.map((message) => message.p));
  page.answer(null);
  return [mailbox, page];
}

const edit = (p) => ({ names: ["1"], p });

test("one batch is in flight, and the rest follow its receipt in order", (context) => {
  const [mailbox, page] = opened(context);
  [1, 2, 3].forEach((p) => mailbox.send(edit(p)));
  page.answer(1, "first", "another tab");
  assert.deepEqual(page.batches(), [[1]]);
  page.answer(1);
  assert.deepEqual(page.batches(), [[1], [2, 3]]);
  assert.ok(!mailbox.isIdle);
  page.answer(3);
  assert.ok(mailbox.isIdle && page.timers.size === 0);
});

test("of a drag only the newest value waits, but other messages all do", (context) => {
  const [mailbox, page] = opened(context);
  [1, 2, 3].forEach((p) => mailbox.send(edit(p), "drag"));
  mailbox.send(edit(4));
  mailbox.send(edit(5), "drag");
  page.answer(1);
  assert.deepEqual(page.batches(), [[1], [3, 4, 5]]);
});

test("without a receipt it is sent again, though not while a script runs", (context) => {
  const [mailbox, page] = opened(context);
  mailbox.send(edit(1));
  page.isRunning = true;
  page.wait();
  assert.equal(page.posted.length, 1);
  page.isRunning = false;
  page.wait();
  assert.deepEqual(page.batches(), [[1], [1]]);
  assert.notDeepEqual(page.posted[0], page.posted[1], "Streamlit ignores a value that is unchanged");
});

test("after a restart of the server, what was not confirmed is left for the keeper", (context) => {
  const [mailbox, page] = opened(context);
  [1, 2].forEach((p) => mailbox.send(edit(p)));
  page.answer(1);
  page.answer(null, "second");
  assert.ok(mailbox.isIdle && page.timers.size === 0);
  assert.deepEqual(takeUnsent().map((message) => message.p), [2]);
});

test("a widget that closes hands on its edits, once, and drops its clicks", (context) => {
  const [mailbox, page] = opened(context);
  mailbox.send({ component: "3" });
  mailbox.send(edit(1));
  mailbox.close();
  assert.deepEqual(page.events.map(({ type, detail }) => [type, detail.map((each) => each.p)]), [[ORPHANED, [1]]]);
  assert.deepEqual(takeUnsent(), []);
});
