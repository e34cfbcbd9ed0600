import { afterAll, afterEach, describe, expect, test, vi } from "vitest";
import * as inset from "../src/index.js";

const exported = { ...inset };
const { InputError, model, powerSum, solve } = inset;
const modulus = inset.stronglyConvex({ modulus: 2, depth: 1 });
const linear = inset.linearSigma({ slack: 1, radius: 1 });
const common = { margin: inset.adaptiveMargin(), minimizer: inset.newton() };
const method = inset.shiftedPenaltyMethod({ minimizer: inset.newton() });

/** What each factory requires. One that is not listed requires nothing. */
const required = {
  barrierMethod: { barrier: inset.inverseSum(), schedule: inset.decreasing(), ...common },
  penaltyMethod: { penalty: powerSum(), schedule: inset.increasing(), ...common },
  mixedMethod: { linearSolver: inset.sparseLdl() },
  shiftedPenaltyMethod: { minimizer: inset.newton() },
  geometric: { steps: 3 },
  fixedMargin: { size: 0.1 },
  fromSigma: { sigma: modulus },
  declareSigma: { value: (t) => t },
  linearSigma: { slack: 1, radius: 1 },
  scaledSigma: { sigma: linear, factor: 2 },
  composedSigma: { sigma: linear, outer: (t) => t },
  leastModulus: { moduli: [modulus] },
  linearPlusModulus: { linear, modulus },
  uniformlyConvex: { modulus: (t) => t * t },
  powerModulus: { coefficient: 1, exponent: 2 },
  stronglyConvex: { modulus: 2 },
  quadraticModulus: { hessians: [[[2]]] },
};
const wrappers = [
  "fallOver",
  "withDefaults",
  "withFallback",
  "withRestarts",
  "withLeastSquares",
  "withGeometricStart",
  "withLifting",
  "withPolish",
  "withPresolve",
  "withScaling",
  "withSecondLook",
];
// biome-ignore format: a table
const takeNoOptionsFirst = [
  "fitStatistics", "standardErrors",
  "checkDerivatives", "checkOptions", "classify", "closestName", "createProver", "fromCallbacks",
  "listInequalities", "minimize", "model", "preset", "requireNumber", "requirePart", "runMethod", "runMethodAsync",
  "separableFold", "slaterPointReader", "solve", "solveAsync", "sparseLdl", ...wrappers,
];
const factories = Object.keys(inset).filter(
  (name) =>
    typeof exported[name] === "function" &&
    /^[a-z]/.test(name) &&
    !takeNoOptionsFirst.includes(name),
);

const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
afterEach(() => warn.mockClear());
afterAll(() => warn.mockRestore());

describe.each(factories)("%s", (name) => {
  const [factory, options] = [exported[name], required[name] ?? {}];

  test("warns once of an unknown option, and of nothing else", () => {
    const plain = factory(options);
    expect(warn).not.toHaveBeenCalled();
    expect(factory({ ...options, colour: 1 }).name).toBe(plain.name);
    factory({ ...options, colour: 2 });
    expect(warn.mock.calls).toEqual([[expect.stringContaining(`${name}.colour is not an option`)]]);
  });

  test("refuses what is not an object", () => {
    for (const given of [3, "fast", null, true, [1], () => 1]) {
      expect(() => factory(given)).toThrow(InputError);
      expect(() => factory(given)).toThrow(`${name}: takes`);
    }
  });

  test.each(Object.keys(options))("refuses a missing or senseless %s", (key) => {
    expect(() => factory()).toThrow(InputError);
    expect(() => factory({ ...options, [key]: undefined })).toThrow(`${name}.${key}: is required`);
    for (const value of [null, "text"]) {
      expect(() => factory({ ...options, [key]: value })).toThrow(InputError);
    }
  });
});

test.each(wrappers)("%s refuses what is not a method", (name) => {
  for (const given of [undefined, { method }, inset.mixedMethod]) {
    expect(() => exported[name](given, method)).toThrow(/must be a method/);
  }
});

test("a warning names the nearest option if one is close, and else all", () => {
  powerSum({ exponant: 3 });
  expect(() => inset.mixedMethod({ barrier: inset.logBarrier() })).toThrow(InputError);
  expect(warn.mock.calls.flat()).toEqual([
    'Inset: powerSum.exponant is not an option, and is ignored. Did you mean "exponent"?',
    "Inset: mixedMethod.barrier is not an option, and is ignored. The options are: linearSolver, maxIterations",
  ]);
});

test("solve and minimize check their options too", () => {
  const problem = model({ variables: { x: {} }, minimize: "x^2", subjectTo: ["x >= 1"] });
  for (const given of [1e-6, "penalty", null]) {
    expect(() => solve(problem, given)).toThrow("solve: takes its options as");
    expect(() => inset.runMethod(method, problem, given)).toThrow(InputError);
  }
  expect(() => solve(problem, { time_limit: 1 })).toThrow('Did you mean "timeLimit"?');
  for (const preset of ["auto", "penalty", "barrier"]) solve(problem, { method: preset });
  inset.minimize({ start: [1], value: ([x]) => x * x, gradient: ([x]) => [2 * x] }, { tol: 1 });
  expect(warn.mock.calls).toEqual([[expect.stringContaining('Did you mean "tolerance"?')]]);
});
