import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { intervalFunctions } from "../src/analysis/functions.js";
import { clip, interval, point, WHOLE } from "../src/analysis/interval.js";
import { logAddExpRange } from "../src/analysis/special-functions.js";
import { Partials, unaryPartials } from "../src/derivatives/rules.js";
import { binaryValue, unaryValue } from "../src/graph/values.js";
import { Op } from "../src/internal.js";
import { referenceValues } from "./reference-values.js";

/** The value and two derivatives, as the evaluator computes them. */
function computed(op, x) {
  const graph = { ops: Uint8Array.of(Op.variable, op), left: Int32Array.of(0, 0) };
  const [value, partials] = [unaryValue(op, x), new Partials()];
  unaryPartials(graph, Float64Array.of(x, value), 1, partials);
  return [value, partials.a, partials.aa];
}

function enclosures(op, a) {
  const { range, slope, curvature } = intervalFunctions[op];
  return [range(a), slope(a, range(a)), curvature(a, range(a))];
}

const holds = ({ low, high }, value, slack = 0) => low - slack <= value && value <= high + slack;

describe.each(Object.entries(referenceValues))("%s", (name, rows) => {
  test("agrees with reference values to 14 digits, and so do its derivatives", () => {
    for (const [x, ...exact] of rows) {
      computed(Op[name], x).forEach((found, order) => {
        // The digamma function has a root, near which only its absolute error is small.
        const size = Math.abs(exact[order]) + (name === "lgamma" && order === 1 ? 1 : 0);
        const error = Math.abs(found - exact[order]);
        expect(error, `derivative ${order} at ${x}`).toBeLessThanOrEqual(2 ** -46 * size);
      });
    }
  });

  test("has narrow enclosures that hold the reference values", () => {
    for (const [x, ...exact] of rows) {
      enclosures(Op[name], point(x)).forEach((found, order) => {
        expect(holds(found, exact[order]), `derivative ${order} at ${x}`).toBe(true);
        expect(found.high - found.low).toBeLessThan(1e-11 * (1 + Math.abs(exact[order])));
      });
    }
  });
});

const anyScale = fc.oneof(
  fc.integer({ min: -600, max: 600 }).map((value) => value / 100),
  fc.integer({ min: -900, max: 900 }),
  fc.double({ noNaN: true, noDefaultInfinity: true }),
);
const end = (infinity) => fc.oneof({ weight: 5, arbitrary: anyScale }, fc.constant(infinity));
/** A point, and an interval that holds it. */
const surrounded = fc
  .tuple(end(-Infinity), anyScale, end(Infinity))
  .map(([low, x, high]) => ({ x, a: interval(Math.min(low, x), Math.max(high, x)) }));
const rounding = (value) => 1e-15 * Math.abs(value) + 1e-300;

test.each([...Object.keys(referenceValues), "huber"])(
  "over any interval, %s and its derivatives are enclosed, and narrowing loses no point",
  (name) => {
    const { domain = WHOLE, range, preimage } = intervalFunctions[Op[name]];
    const property = fc.property(surrounded, ({ x, a }) => {
      fc.pre(holds(domain, x));
      const values = computed(Op[name], x);
      enclosures(Op[name], clip(a, domain)).forEach((found, order) => {
        if (!Number.isFinite(values[order])) return;
        expect(holds(found, values[order], rounding(values[order])), `order ${order}`).toBe(true);
      });
      if (preimage && Number.isFinite(values[0]))
        expect(holds(preimage(range(point(x)), a), x)).toBe(true);
    });
    fc.assert(property, { seed: 4, numRuns: 1000 });
  },
);

test("logAddExp is finite and enclosed for any finite operands", () => {
  const property = fc.property(surrounded, surrounded, (u, v) => {
    const value = binaryValue(Op.logAddExp, u.x, v.x);
    expect(Number.isFinite(value)).toBe(true);
    expect(holds(logAddExpRange(u.a, v.a), value, rounding(value))).toBe(true);
  });
  fc.assert(property, { seed: 4, numRuns: 1000 });
});
