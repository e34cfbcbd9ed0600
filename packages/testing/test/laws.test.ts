import {
  assertBarrierLaws,
  assertBarrierScheduleLaws,
  assertLinearSolverLaws,
  assertLineSearchLaws,
  assertMarginLaws,
  assertMinimizerLaws,
  assertPenaltyLaws,
  assertPenaltyScheduleLaws,
  assertSigmaLaws,
} from "@inset/testing";
import { describe, expect, test } from "vitest";
import {
  compassSearch,
  denseSolver,
  separable,
  squarePlusCube,
  squareRoots,
} from "./outside-plugins.js";

/** A sound plugin passes, and each fault is caught by the law that names it. */
function describeLaws(assertLaws, sound, faults: Record<string, object>) {
  describe(assertLaws.name, () => {
    test(`accepts ${sound.name}`, () => expect(() => assertLaws(sound)).not.toThrow());
    test.each(Object.entries(faults))("rejects a break of: %s", (law, fault) => {
      const broken = () => assertLaws({ ...sound, ...fault });
      expect(broken).toThrow(law);
      expect(broken).toThrow(/\n {2}.+: .+\n {2}.+: .+$|\nevaluated at /);
    });
  });
}

const hinged = (term) => separable((y) => (y > 0 ? term(y) : [0, 0, 0]));

describeLaws(assertPenaltyLaws, squarePlusCube, {
  "0 if no argument is positive": separable((y) => [y * y, 2 * y, 2]),
  "changes no argument": {
    differentiate: (point) => point.fill(0),
  },
  "never falls": hinged((y) => [y * Math.exp(-y), 0, 0]),
  "gradient is finite": { differentiate() {} },
  "as smooth as it says": hinged((y) => [y, 1, 0]),
  "it is as smooth": hinged((y) => [y ** 1.5, 1.5 * y ** 0.5, 0.75 * y ** -0.5]),
  "Hessian is the slope": hinged((y) => [y * y, 2 * y, 1]),
  "above its tangents": hinged((y) => [y * y, 2.01 * y, 2.01]),
  "safe level": { safeLevel: (margin) => margin },
});

describeLaws(assertBarrierLaws, squareRoots, {
  "never falls": separable((t) => [1 / t, 0, 0]),
  "without limit": separable((t) => [t / (1 + t), (1 + t) ** -2, -2 * (1 + t) ** -3]),
  "above its tangents": separable((t) => [t, 1.01, 0]),
  "its level": { level: (margin) => 1 / Math.sqrt(margin) },
});

const square = { name: "t²", depth: 1, value: (t) => t * t, inverse: Math.sqrt };

describeLaws(assertSigmaLaws, square, {
  "depth is positive": { depth: 0 },
  "0 at 0": { value: (t) => t + 1e-9 },
  "positive beyond 0": { value: (t) => Math.max(0, t - 1e-3) },
  "never falls": { value: (t) => t * Math.exp(-t) },
  "never too small": { inverse: (rise) => 0.999 * Math.sqrt(rise) },
  "needlessly large": { inverse: () => Infinity },
});

test("a broken law shows the two values that disagree", () => {
  expect(() => assertSigmaLaws({ ...square, value: (t) => t + 0.25 })).toThrow(
    't² breaks the law "it is 0 at 0", given 0\n  σ(0): 0.25\n  must equal zero: 0',
  );
});

function misreporting(change) {
  return {
    *minimize(objective, start, goal) {
      const minimum = yield* compassSearch.minimize(objective, start, goal);
      return { ...minimum, ...change(minimum, { objective, start, goal }) };
    },
  };
}

function misled(change) {
  return {
    minimize: (objective, start, goal) =>
      compassSearch.minimize({ ...objective, ...change(objective) }, start, goal),
  };
}

describeLaws(assertMinimizerLaws, compassSearch, {
  "outside the box": misled(({ box }) => ({ box: { ...box, lower: box.lower.map((x) => x - 1) } })),
  "finds the minimum": misreporting((_, { objective, start }) => ({
    x: start,
    value: objective.value(start),
  })),
  "reports the value": misreporting(({ value }) => ({ value: value - 1 })),
  "changes no argument": misreporting(({ x }, { start }) => start.set(x)),
  "error that it reports": misreporting(({ value }, { goal }) =>
    goal.tolerance > 1e-3 ? { value: value + 1e-4, error: 0, proved: true } : {},
  ),
  "steps back from NaN": misled(({ value }) => ({
    value: (x) => (Number.isNaN(value(x)) ? -Infinity : value(x)),
  })),
});

/** A weight that grows with each call, whatever the step. */
function counting() {
  let calls = 0;
  return { weight: () => ++calls };
}

describeLaws(
  assertPenaltyScheduleLaws,
  { name: "cubes", weight: (step) => step ** 3 },
  {
    "keeps no state": counting(),
    "weights are positive": { weight: (step) => step ** 3 - 1 },
    "and rise": { weight: (step) => (step === 2 ? 0.5 : step ** 3) },
    "until they are sufficient": { weight: (step) => 2 - 1 / step },
  },
);

describeLaws(
  assertBarrierScheduleLaws,
  { name: "harmonic", weight: (step) => 1 / (step + 1) },
  {
    "keeps no state": counting(),
    "positive and finite": { weight: (step) => 1 / step },
    "tend to 0": { weight: (step) => 1 + 1 / (step + 1) },
  },
);

describeLaws(
  function assertMarginLawsOf({ name, margin }) {
    assertMarginLaws(({ constants }) => ({
      name,
      prepare: () => (request) => margin(request.epsilon, constants),
    }));
  },
  {
    name: "Theorem 3's margin",
    margin: (epsilon, { sigma, lipschitz }) => ({
      size: sigma.value(epsilon / lipschitz),
      cost: epsilon,
    }),
  },
  {
    "positive and finite": { margin: () => ({ size: 0 }) },
    "does not shrink": { margin: (epsilon) => ({ size: 1e-9 / epsilon }) },
    "cost that it states": { margin: (epsilon) => ({ size: epsilon, cost: epsilon }) },
  },
);

function tampered(change) {
  return {
    analyze(pattern) {
      const factorization = denseSolver.analyze(pattern, () => {});
      return { ...factorization, ...change(factorization) };
    },
  };
}

describeLaws(assertLinearSolverLaws, denseSolver, {
  "solves a system": tampered(() => ({ solve() {} })),
  "true inertia": tampered(({ factor }) => ({
    factor(values, pivoting) {
      factor(values);
      const positive = pivoting.signs.filter((sign) => sign > 0).length;
      return { positive, negative: pivoting.signs.length - positive, zero: 0 };
    },
  })),
  "new values": tampered(({ factor }) => {
    let inertia: unknown;
    return { factor: (values) => (inertia ??= factor(values)) };
  }),
});

function halving({
  first = (line) => Math.min(1, line.limit),
  accepts = (point) => point.change < -point.step / 10,
  last = 0,
}) {
  return {
    name: "halving",
    search(line) {
      for (let step = first(line); step > line.resolution; step /= 2) {
        if (accepts(line.at(step))) return step;
      }
      return last;
    },
  };
}

const drifting = counting();

describeLaws(assertLineSearchLaws, halving({}), {
  "within the limit": halving({ first: () => 1 }),
  "fair share": halving({ first: () => 1e-14 }),
  "edge of the domain": halving({ accepts: ({ slope }) => !(slope > 0) }),
  "keeps no state": halving({
    first: (line) => Math.min(1, line.limit) / (1 + 1 / drifting.weight()),
  }),
  "returns 0": halving({ last: 1e-16 }),
});
