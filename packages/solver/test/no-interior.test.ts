import { interiorPoint, model, solve, withPolish } from "@inset/solver";
import { describe, expect, test } from "vitest";
import { balanced } from "./no-interior.js";

const cases = ["transport", "assignment", "flow"].flatMap((kind) =>
  [1, 100].flatMap((parts) => [false, true].map((quadratic) => ({ kind, parts, quadratic }))),
);

describe("inequalities that force each other to be tight", () => {
  test.each(cases)("$kind in units of 1/$parts, quadratic: $quadratic", ({ kind, ...options }) => {
    for (const size of [3, 6, 12]) {
      const { definition, rows } = balanced(kind, { ...options, size, seed: size });
      const { status, message, certificate, x, y, attempts } = solve(model(definition));
      expect(status, message).toBe("solved");
      expect(certificate.kind).toBe("duality");
      expect(attempts).toHaveLength(1);
      // No arc costs more than about 40 at the margin, and no cheapest path is long.
      expect(Math.max(...y.map(Math.abs))).toBeLessThan(150);
      for (const { terms, limit } of rows) {
        const add = (sum, [sign, j]) => sum + sign * x[j];
        expect(terms.reduce(add, 0)).toBeLessThanOrEqual(limit);
        if (options.parts === 1) expect(terms.reduceRight(add, 0)).toBeLessThanOrEqual(limit);
      }
    }
  });

  const shipping = (demand) =>
    model({
      variables: { a: { min: 0 }, b: { min: 0 }, c: { min: 0 }, d: { min: 0 } },
      minimize: "a + 5*b + 3*c + 2*d",
      subjectTo: ["a + b <= 7", "c + d <= 9", "a + c >= 10", `b + d >= ${demand}`],
    });

  test("end on the vertex, with prices that differ as the costs do", () => {
    const { x, y } = solve(shipping(6));
    expect(x).toEqual([7, 0, 3, 6]);
    expect(y[0] - y[1]).toBeCloseTo(2, 9);
    expect(y[3] - y[2]).toBeCloseTo(1, 9);
    expect(Math.max(...y.map(Math.abs))).toBeLessThan(10);
  });

  test("get small multipliers even where decimal data leave no exact point", () => {
    const { definition } = balanced("flow", { size: 4, seed: 12, parts: 100 });
    expect(Math.max(...solve(model(definition)).y.map(Math.abs))).toBeLessThan(150);
  });

  test("are not called solved when they miss each other narrowly", () => {
    expect(solve(shipping(6 + 1e-11)).status).not.toBe("solved");
  });
});

test("multipliers that are large but real are left as they are", () => {
  const convexFit = model({
    variables: { x: { size: 100 } },
    minimize: "sum((x[i] - sqrt(i/100))^2 for i in range(100))",
    subjectTo: ["diff(diff(x)) >= 0"],
  });
  const plain = solve(convexFit, { method: interiorPoint() });
  const polished = solve(convexFit, { method: withPolish(interiorPoint()) });
  expect(polished.status).toBe("solved");
  expect(polished.y).toEqual(plain.y);
});
