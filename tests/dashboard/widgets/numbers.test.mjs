import assert from "node:assert/strict";
import { test } from "node:test";

import { entryText, formatNumber, formatProbability, fromP, fromQ, parseProbability } from "../../../dashboard/widgets/base/numbers.js";

test("a number has six digits, a real minus sign, and an exponent only at the extremes", () => {
  const values = [0, 0.1 + 0.2, 2 / 3, -0.5, 0.0001, 0.00001234567, 999999, 999999.5];
  const texts = ["0", "0.3", "0.666667", "−0.5", "0.0001", "1.23457e-5", "999999", "1e6"];
  assert.deepEqual(values.map((value) => formatNumber(value)), texts);
});

test("only a certainty is written as 1", () => {
  assert.equal(formatProbability(1, 0), "1");
  assert.equal(formatProbability(1, 2e-18), "1 − 2e-18");
  for (let q = 0.01; q > 1e-20; q /= 1.7) assert.notEqual(formatProbability(1 - q, q), "1");
});

test("a complement has no rounding dust, and a tiny q keeps its digits", () => {
  assert.equal(fromP(0.9).q, 0.1);
  assert.deepEqual(fromQ(1e-20), { p: 1, q: 1e-20, given: "q" });
});

test("every way to type a reliability is read, and nothing else", () => {
  for (const text of ["0.95", "0,95", ".95", " 95 % ", "p = 9.5E-1", "1 − 0.05", "Q=5%"]) {
    assert.equal(parseProbability(text).p, 0.95, text);
  }
  for (const text of ["", "1.01", "101%", "-0.1", "NaN", "0.9.1", "1e", "q="]) {
    assert.equal(parseProbability(text), null, text);
  }
});

test("the text of a field reads back to the same reliability", () => {
  for (const value of [fromP(0), fromP(1), fromP(1 / 3), fromP(0.999999), fromQ(1.25e-12)]) {
    assert.deepEqual(parseProbability(entryText(value)), value);
  }
});
