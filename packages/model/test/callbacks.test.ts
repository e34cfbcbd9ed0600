import { checkDerivatives, fromCallbacks } from "@inset/model";
import { solve } from "@inset/solver";
import { describe, expect, test } from "vitest";
import { errorOf, expectClose, firstOrder, hessianAt, rowNames } from "./support.js";

const pair = {
  value: ([x, y]) => [x * y, Math.sin(x)],
  jacobian: ([x, y]) => [
    [y, x],
    [Math.cos(x), 0],
  ],
  hessian: ([x], [a, b]) => [
    [-b * Math.sin(x), a],
    [a, 0],
  ],
  max: [1, 2],
};
const full = {
  start: [0, 0],
  minimize: ([x, y]) => Math.exp(x) * y * y,
  gradient: ([x, y]) => [Math.exp(x) * y * y, 2 * Math.exp(x) * y],
  hessian: ([x, y]) =>
    [
      [y * y, 2 * y],
      [2 * y, 2],
    ].map((row) => row.map((entry) => entry * Math.exp(x))),
  subjectTo: [
    pair,
    { name: "sum", value: ([x, y]) => x + y, jacobian: () => [1, 1], equals: 1, linear: true },
  ],
};

function without(...keys) {
  const strip = (part) =>
    Object.fromEntries(Object.entries(part).filter(([key]) => !keys.includes(key)));
  return { ...strip(full), subjectTo: full.subjectTo.map(strip) };
}

const point = [0.4, -1.3];
const secondOrder = (problem) => hessianAt(problem.hessian(), point, 2, [3, -1, 5]);

describe("derivatives", () => {
  test("given ones are passed on", () => {
    const problem = fromCallbacks(full);
    expect(rowNames(problem)).toEqual(["subjectTo[0][0]", "subjectTo[0][1]", "sum"]);
    expect([...problem.constraints.linear]).toEqual([0, 0, 1]);
    expect(firstOrder(problem, point).jacobian).toEqual([...pair.jacobian(point), [1, 1]]);
    const [objective, rows] = [full.hessian(point).flat(), pair.hessian(point, [3, -1]).flat()];
    expectClose(
      secondOrder(problem),
      objective.map((entry, index) => 2 * entry + rows[index]),
    );
  });

  test.each([
    [["hessian"], 1e-6],
    [["gradient", "jacobian", "hessian"], 1e-3],
  ])("missing %j are differenced", (keys, tolerance) => {
    const [exact, estimated] = [fromCallbacks(full), fromCallbacks(without(...keys))];
    expectClose(
      Object.values(firstOrder(estimated, point)),
      Object.values(firstOrder(exact, point)),
      1e-9,
    );
    expectClose(secondOrder(estimated), secondOrder(exact), tolerance);
  });

  test("a maximised objective is negated", () => {
    const problem = fromCallbacks({
      ...full,
      minimize: undefined,
      maximize: full.minimize,
      subjectTo: [],
    });
    expect(firstOrder(problem, [0, 1])).toMatchObject({ objective: -1, gradient: [-1, -2] });
    expect(hessianAt(problem.hessian(), [0, 1])).toEqual([
      [-1, -2],
      [-2, -2],
    ]);
  });

  test("differences stay inside the bounds", () => {
    const [min, max] = [
      [0, 0, 1, 2],
      [1, 1e-9, 1, 2 + 1e-7],
    ];
    const minimize = (x) => {
      expect(x.every((value, index) => value >= min[index] && value <= max[index])).toBe(true);
      return Math.exp(x[0]) + 1e9 * x[1] + x[2] + x[3];
    };
    const problem = fromCallbacks({ start: [5, 5, 5, 5], min, max, minimize });
    for (const x of [min, max]) {
      const { gradient } = firstOrder(problem, x);
      expectClose(gradient.with(1, gradient[1] / 1e9), [Math.exp(x[0]), 1, 0, 1], 1e-6);
      hessianAt(problem.hessian(), x);
    }
  });

  test("differences turn back at the edge of the domain", () => {
    const problem = fromCallbacks({ start: [1], minimize: ([x]) => (x > 1 ? NaN : x * x) });
    expectClose(firstOrder(problem, [1]).gradient, [2], 1e-9);
  });

  test("a quasi-Newton model meets the secant equation", () => {
    const hessian = fromCallbacks({
      start: [0, 0],
      minimize: ([x, y]) => x * x + x * y + 2 * y * y,
      missingHessians: "quasi-newton",
    }).hessian();
    const learned = [
      [0, 0],
      [1, 0],
      [1, 1],
    ]
      .map((x) => hessianAt(hessian, x))
      .at(-1);
    expect(hessian.learned).toBe(true);
    expectClose(learned[1], [1, 4], 1e-8);
  });

  test("the stand-in for Hessians depends on the size", () => {
    const sized = (size) => fromCallbacks({ start: new Array(size).fill(0), minimize: () => 0 });
    expect([20, 21, 501].map((size) => sized(size).hessian?.().learned)).toEqual([
      false,
      true,
      undefined,
    ]);
  });
});

describe("faulty callbacks", () => {
  test("changing or keeping the argument is harmless", () => {
    const x = Float64Array.of(1, 2);
    const kept = [];
    const problem = fromCallbacks({
      start: [0, 0],
      minimize: (own) => kept.push(own) && own.pop(),
    });
    expect([problem.evaluate(x, x.subarray(0, 0)), ...x]).toEqual([2, 1, 2]);
    expectClose(firstOrder(problem, [3, 4]).gradient, [0, 1]);
    expect(kept[0]).toEqual([1]);
  });

  test.each([
    [{ minimize: () => JSON.parse("") }, /^minimize: threw at x = \[0.4, -1.3\]: SyntaxError/],
    [{ minimize: () => {} }, /^minimize: must return a number, but returned undefined/],
    [{ minimize: async () => 1 }, /returned a promise/],
    [{ gradient: () => [1] }, /^gradient: must return 2 numbers/],
    [{ gradient: () => [1, "2"] }, /"2" at index 1/],
    [
      { subjectTo: [{ ...pair, jacobian: () => [[1, 2], [3]] }] },
      /jacobian: must return 2 numbers in row 1/,
    ],
    [
      { subjectTo: [{ value: ([x]) => (x ? [1] : [1, 2]), max: 0 }] },
      /value: must return 2 numbers/,
    ],
    [{ subjectTo: [{ value: () => 0 }] }, /needs min, max/],
    [{ subjectTo: [{ fun: () => 0 }] }, /unknown key "fun"/],
    [{ subjectTo: [full.subjectTo[1], full.subjectTo[1]] }, /unique/],
    [{ start: [0, NaN] }, /^start\[1\]/],
    [{ min: [0] }, /^min: must have 2 entries/],
    [{ min: [0, 2], max: 1 }, /^min\[1\]: min 2 is above max 1/],
    [{ modulus: 1 }, /^convex: must be true/],
    [{ convex: true, subjectTo: [{ ...pair, min: 0 }] }, /linear: true/],
    [{ missingHessians: "bfgs" }, /must be one of/],
  ])("case %#", (change, message) => {
    expect(errorOf(() => firstOrder(fromCallbacks({ ...full, ...change }), point)).message).toMatch(
      message,
    );
  });
});

describe("declared convexity", () => {
  const disc = { value: ([x, y]) => x * x + y * y, max: 2, modulus: 2 };
  const plain = { start: [0, 0], minimize: ([x, y]) => x + y, subjectTo: [disc], convex: true };

  test("gives a bound with exact gradients", () => {
    const subjectTo = [{ ...disc, jacobian: ([x, y]) => [2 * x, 2 * y] }];
    const { certificate } = solve(fromCallbacks({ ...plain, gradient: () => [1, 1], subjectTo }));
    expect(certificate.bound).toBeLessThanOrEqual(-2);
    expect(certificate.bound).toBeGreaterThan(-2 - 1e-6);
  });

  test("gives none with differences", () => {
    const result = solve(fromCallbacks({ ...plain, min: -5, max: 5 }));
    expect(result).toMatchObject({ status: "solved", certificate: { bound: null } });
    expectClose(result.values, [-1, -1], 1e-5);
  });
});

describe("checkDerivatives", () => {
  const wrongEntries = (change) =>
    checkDerivatives({ ...full, ...change }).map(({ entry }) => entry);

  test("accepts right derivatives", () => {
    expect(wrongEntries({})).toEqual([]);
    expect(wrongEntries({ min: 0, minimize: (x) => full.minimize(x) + 1e9 })).toEqual([]);
    expect(checkDerivatives(without("gradient", "jacobian"))).toEqual([]);
  });

  test("names the wrong entry, also where it is right at the start", () => {
    const gradient = (x) => full.gradient(x).with(1, x[1]);
    expect(wrongEntries({ gradient })).toEqual(["gradient[1]"]);
    expect(checkDerivatives({ ...full, gradient }, { at: [0, 1] })[0].message).toBe(
      "gradient[1] is 1, but finite differences give 2",
    );
    const jacobian = ([x, y]) => [
      [y, x],
      [NaN, 0],
    ];
    expect(wrongEntries({ subjectTo: [{ ...pair, jacobian }] })).toEqual([
      "subjectTo[0].jacobian[1][0]",
    ]);
    const hessian = ([x], [a, b]) => [
      [b * Math.sin(x), a],
      [a, 0],
    ];
    expect(wrongEntries({ subjectTo: [{ ...pair, hessian }] })).toEqual([
      "subjectTo[0].hessian[0][0] of value 1",
    ]);
  });

  test("sees a mistake in a tiny objective", () => {
    const tiny = { start: [1], minimize: ([x]) => 1e-12 * x * x, gradient: ([x]) => [1e-12 * x] };
    expect(checkDerivatives(tiny)).toHaveLength(1);
  });
});
