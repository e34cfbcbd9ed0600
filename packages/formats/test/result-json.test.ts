import { parseResult, stringifyResult } from "@inset/formats";
import { expect, test } from "vitest";

const solved = {
  status: "solved",
  message: "Infinity",
  x: [0.1, -2e-300, 3],
  y: [1.5],
  objective: 4,
  values: { ["__proto__"]: 0.1, v: [-2e-300, 3] },
  multipliers: { "x <= 1": 1.5 },
  certificate: {
    kind: "duality",
    bound: 3.9,
    gap: 0.1,
    assumptions: [{ statement: "NaN", basis: "derived" }],
  },
  epsilon: 0.5,
  violations: { inequality: 0, equality: 1e-12 },
  method: "mixed",
  counts: { iterations: 1, innerSteps: 2, evaluations: 3, gradients: 4 },
  seconds: 0.01,
};
const infeasible = {
  ...solved,
  status: "infeasible",
  conflict: ["NaN"],
  x: [NaN, Infinity, -Infinity],
  objective: NaN,
  values: { a: NaN, v: [Infinity, -Infinity] },
  certificate: { kind: "infeasibility", bound: null, gap: null, assumptions: [] },
};

test("is the result itself, with a version, on one line", () => {
  expect(JSON.parse(stringifyResult(solved))).toEqual({ formatVersion: 1, ...solved });
  expect(stringifyResult(solved)).not.toContain("\n");
});

const bounded = { ...solved, z: [0, -Infinity, 2], boundMultipliers: { a: 0, v: [-Infinity, 2] } };

test.each([solved, bounded, infeasible])(
  "a result that is $status comes back unchanged",
  (result) => {
    expect(parseResult(stringifyResult(result))).toEqual(result);
    expect(parseResult(Buffer.from(`\ufeff${stringifyResult(result)}\r\n`, "utf16le"))).toEqual(
      result,
    );
  },
);

test.each([
  [
    { formatVersion: 2 },
    "formatVersion: expected 1, the version that this release reads, but found 2",
  ],
  [{ formatVersion: undefined }, "but found nothing"],
  [{ status: "optimal" }, "status: expected one of solved"],
  [{ status: "infeasible" }, "conflict: expected a list"],
  [{ x: [1, null] }, "r.json: x[1]: expected a number, but found null"],
  [{ values: { a: "1" } }, "values.a: expected a number"],
  [{ counts: {} }, "counts.iterations: expected a number"],
  [{ certificate: { ...solved.certificate, bound: null } }, "certificate.bound: expected a number"],
  [{ certificate: { ...solved.certificate, kind: "local" } }, "certificate.bound: expected null"],
])("refuses %j", (change, message) => {
  const text = JSON.stringify({ formatVersion: 1, ...solved, ...change });
  expect(() => parseResult(text, { name: "r.json" })).toThrow(message);
});

test("refuses a truncated file", () => {
  expect(() => parseResult(stringifyResult(solved).slice(0, -1))).toThrow("truncated");
});
