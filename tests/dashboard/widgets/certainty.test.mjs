import assert from "node:assert/strict";
import { test } from "node:test";

import { described, moved, sharedDigits } from "../../../dashboard/widgets/readout/certainty.js";

const bounded = (low, high) => ({ kind: "bounded", h: 1 - low, q: low, qEnds: [low, high], hEnds: [1 - high, 1 - low], error: 0 });
const estimated = (q, error) => ({ ...bounded(0, 1), kind: "estimated", h: 1 - q, q, error });

test("a bounded number shows the digits on which its ends agree", () => {
  assert.deepEqual(described(bounded(0.0119876, 0.0119942), "q"), { value: "0.01199", note: "0.011987 to 0.011995" });
  assert.equal(described(bounded(0.0111, 0.0149), "q").value, "0.011 to 0.015");
  assert.equal(described(bounded(2.0041e-6, 2.0043e-6), "h").value, "0.999997996");
  assert.equal(described(bounded(1e-9, 5e-9), "h").value, "1 − (1e-9 to 5e-9)");
});

test("whatever is printed for Q holds at both ends", () => {
  for (let step = 1; step < 3000; step++) {
    const low = 0.9 * 10 ** -((step * 0.618034) % 12);
    const high = Math.min(low * (1 + 10 ** -((step * 0.414214) % 8)), 0.99);
    const { value, note } = described(bounded(low, high), "q");
    const [least, most] = (note || value).split(" to ").map(Number);
    assert.ok(least <= low && high <= most, `${low} ${high} ${value} ${note}`);
    const digits = value.replace(/e.*|\./g, "").replace(/^0+/, "").length;
    for (const end of note ? [low, high] : []) assert.equal(Number(end.toPrecision(digits)), Number(value));
  }
});

test("an estimate stops at its error", () => {
  assert.deepEqual(described(estimated(0.0127349, 0.00031), "q"), { value: "≈ 0.0127", note: "± 0.0003" });
  assert.deepEqual(described(estimated(0.0127349, 0.00012), "h"), { value: "≈ 0.98727", note: "± 0.00012" });
});

test("bounds on the slope bound h after a move, in both directions", () => {
  for (const gain of [0.05, -0.2]) {
    const [low, high] = moved(bounded(0.1, 0.11), [0.3, 0.4], gain).qEnds;
    const corners = [0.1, 0.11].flatMap((q) => [0.3, 0.4].map((slope) => q - slope * gain));
    assert.ok(low <= Math.min(...corners) && Math.min(...corners) - low < 1e-9);
    assert.ok(high >= Math.max(...corners) && high - Math.max(...corners) < 1e-9);
  }
});

test("a change within the doubt has no digits", () => {
  assert.ok(sharedDigits(estimated(0.1, 0.01), estimated(0.11, 0.01), 0.01) <= 0);
  assert.equal(sharedDigits(bounded(0.1, 0.10001), bounded(0.2, 0.2), 0.1), 4);
});
