import fc from "fast-check";
import { expect, test } from "vitest";
import { Scanner } from "../src/input/scanner.js";

const read = (text) => new Scanner(new TextEncoder().encode(text), undefined).real();
const settings = { seed: 1, numRuns: 10_000 };

test("every printed double is read back exactly", () => {
  const everyday = fc.tuple(fc.integer(), fc.integer({ min: 1 })).map(([a, b]) => a / b);
  const doubles = fc.oneof(fc.double({ noNaN: true }), everyday);
  fc.assert(
    fc.property(doubles, (value) => read(String(value)) === value),
    settings,
  );
});

test("any decimal is rounded as the engine rounds it", () => {
  const decimals = fc
    .tuple(fc.bigInt(0n, 10n ** 21n), fc.nat(21), fc.nat(21), fc.integer({ min: -25, max: 25 }))
    .map(([whole, length, point, exponent]) => {
      const digits = String(whole).slice(0, length + 1);
      return `${digits.slice(0, point)}.${digits.slice(point)}e${exponent}`;
    });
  fc.assert(
    fc.property(decimals, (text) => read(text) === Number(text)),
    settings,
  );
});

test("decimals at and beside the midpoint of two doubles are rounded correctly", () => {
  // Doubles from 2⁵² to 2⁵³ are the whole numbers.
  const wholes = fc.bigInt(2n ** 52n, 2n ** 53n - 1n);
  const texts = fc
    .tuple(wholes, fc.constantFrom(".5", ".499", ".501"))
    .map((parts) => parts.join(""));
  fc.assert(
    fc.property(texts, (text) => read(text) === Number(text)),
    { ...settings, numRuns: 2000 },
  );
});

test.each([
  [".5", 0.5],
  ["5.", 5],
  ["+1E3", 1000],
  ["-.25D+02", -25],
  ["1d-40", 1e-40],
  ["−3", -3],
  ["-Infinity", -Infinity],
  ["inf", Infinity],
  ["1e999", Infinity],
  ["2#note", 2],
])("%s is %d", (text, value) => expect(read(text)).toBe(value));

test.each([".", "-", "1e", "1e+", "1.2.3", "0x10", "NaN", "2x"])("%s is not a number", (text) => {
  expect(() => read(text)).toThrow(`1:1: expected a number, but found "${text}"`);
});
