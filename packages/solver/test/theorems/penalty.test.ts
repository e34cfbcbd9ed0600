import { geometric, newton, penaltyMethod, powerSum, runMethod, singleStep } from "@inset/solver";
import fc from "fast-check";
import { between, cases, magnitude, uniform, valuesAt, WITH_QUASICONVEX } from "./cases.js";
import { countOf, EXACT, insetCases, PENALTIES, pairs, penaltyMinimum } from "./parts.js";
import { property } from "./property.js";

/** A point of D(p) bounds f_p from above. It is checked, so how it was found does not matter. */
const insetGap =
  (enlargement: number) =>
  ({ given, epsilon, margin, cost }) => {
    const [size, pair] = [enlargement * margin, { part: powerSum(), minimizer: newton() }];
    const stage = penaltyMinimum({
      given,
      pair,
      margin: 1.001 * size,
      weight: (1e3 * cost) / size ** 2,
    });
    return stage?.largest <= -size ? { left: stage.gap, right: epsilon } : undefined;
  };

property("Theorem 3: with p below σ(ε/L), f_p − f* < ε", {
  cases: insetCases(cases(WITH_QUASICONVEX)),
  claim: insetGap(1),
  runs: 100,
  met: 0.9,
  tightness: 0.9,
  controls: { "p is too large": insetGap(1.2) },
});

/** Weights as multiples of C̄: half of them near the least that gives a feasible minimum. */
const weighted = (
  problems = cases(),
  multiples = fc.oneof(magnitude(0.3, 3), magnitude(1e-3, 30)),
) =>
  fc.tuple(insetCases(problems), pairs(PENALTIES), multiples).map(([inset, pair, multiple]) => {
    const sufficient = inset.cost / pair.part.safeLevel(inset.margin, countOf(inset.given));
    return { ...inset, pair, weight: multiple * sufficient };
  });

const feasibleGap = (request) => {
  const stage = penaltyMinimum(request);
  return stage?.largest <= 0 ? { left: stage.gap, right: request.epsilon } : undefined;
};

property("Corollary 1: a feasible x(C) is within ε", {
  cases: weighted(cases(WITH_QUASICONVEX)),
  claim: feasibleGap,
  runs: 150,
  met: 0.6,
  tightness: 0.8,
  controls: {
    "p is too large": (request) => feasibleGap({ ...request, margin: 1.5 * request.margin }),
  },
});

const twoWeights = fc.record({
  given: cases(),
  pair: pairs(PENALTIES),
  margin: magnitude(1e-4, 1e-2),
  weight: magnitude(1, 100),
  factor: magnitude(1.5, 100),
});

function ordered(compare, factorOf = (factor: number) => factor) {
  return (request) => {
    const first = penaltyMinimum(request);
    const second = penaltyMinimum({
      ...request,
      weight: request.weight * factorOf(request.factor),
    });
    return first && second && { ...compare(first, second), allowance: 10 * EXACT };
  };
}

for (const [name, compare] of Object.entries({
  "f(x(C)) does not fall": (first, second) => ({ left: first.objective, right: second.objective }),
  "V(x(C)) does not rise": (first, second) => ({ left: second.penalty, right: first.penalty }),
})) {
  property(`Monotonicity: ${name} as C grows`, {
    cases: twoWeights,
    claim: ordered(compare),
    runs: 40,
    met: 0.7,
    controls: { "C shrinks": ordered(compare, (factor) => 1 / factor) },
  });
}

const penaltyPaid = (limit: number) => (request) => {
  const stage = penaltyMinimum(request);
  return stage?.largest <= limit
    ? { left: request.weight * stage.penalty, right: request.cost, allowance: EXACT }
    : undefined;
};

property("Theorem 4: a feasible x(C) has C·V ≤ L·σ⁻¹(p)", {
  cases: weighted(cases(WITH_QUASICONVEX)),
  claim: penaltyPaid(0),
  runs: 150,
  met: 0.6,
  // A power r of the violation can reach 1/r of the bound.
  tightness: 0.35,
  controls: { "x(C) is not feasible": penaltyPaid(Infinity) },
});

const violation = (share: number) => (request) => {
  const stage = penaltyMinimum({ ...request, weight: share * request.weight });
  return stage && { left: stage.largest + request.margin, right: request.margin };
};

property("Corollary 2: x(C) is feasible once C ≥ C̄", {
  cases: weighted(cases(), fc.oneof(fc.constant(1), magnitude(1, 100))),
  claim: violation(1),
  runs: 100,
  met: 0.85,
  tightness: 0.5,
  controls: { "C is too small": violation(1 / 3) },
});

const levelBelow =
  (levelOf) =>
  ({ penalty, margin, others, excess }) => ({
    left: levelOf(penalty, margin, others.length + 1),
    right: penalty.value(
      Float64Array.of(...others.map((share) => share * margin), margin * (1 + excess)),
    ),
  });

property("The safe level: V ≤ minᵢ P(p·eᵢ) only inside the feasible set", {
  cases: fc.record({
    penalty: fc.constantFrom(...PENALTIES),
    margin: magnitude(1e-9, 1),
    others: fc.array(uniform(-3, 1), { maxLength: 4 }),
    excess: magnitude(1e-9, 1),
  }),
  claim: levelBelow((penalty, margin, count) => penalty.safeLevel(margin, count)),
  runs: 200,
  met: 1,
  tightness: 0.999,
  controls: {
    "the level is P(p, …, p)": levelBelow((penalty, margin, count) =>
      penalty.value(new Float64Array(count).fill(margin)),
    ),
  },
});

const schedules = fc
  .record({ steps: fc.integer({ min: 1, max: 6 }), kind: fc.nat(2) })
  .map(({ steps, kind }) => {
    if (steps === 1) return { steps, schedule: singleStep() };
    const choices = [{ factor: 3 }, { firstWeight: 1e-3 }, { bound: "epsilon" }];
    return { steps, schedule: geometric({ steps, ...choices[kind] }) };
  });

/**
 * The theorem assumes exact minima, so it says nothing where a minimizer owns up to having run out
 * of iterations. Any other end but a true ε-solution counts as never stopping.
 */
const stepsTaken =
  (share: number) =>
  ([{ given, epsilon, rule }, pair, { steps, schedule }]) => {
    const method = penaltyMethod({
      penalty: pair.part,
      minimizer: pair.minimizer,
      margin: rule,
      schedule: (step, sufficient) => share * schedule.weight(step, sufficient),
    });
    const { status, message, x, counts, certificate } = runMethod(method, given.problem, {
      epsilon,
    });
    if (status === "stopped" && message.includes("ran out of iterations")) return undefined;
    const { objective, largest } = valuesAt(given.problem, Float64Array.from(x));
    const { value } = given.optimum;
    const isTrue =
      largest <= 0 && objective - value < epsilon && !((certificate.bound ?? -Infinity) > value);
    return { left: status === "solved" && isTrue ? counts.iterations : Infinity, right: steps };
  };

property("Theorem 5: Algorithm 1 stops within N steps, at an ε-solution", {
  cases: fc.tuple(insetCases(), pairs(PENALTIES), schedules),
  claim: stepsTaken(1),
  runs: 100,
  met: 0.95,
  tightness: 1,
  controls: { "h(N) is below C̄": stepsTaken(1 / 4) },
});

const inexactGap =
  (share: number) =>
  ([request, toward]) => {
    const { given, pair, weight, margin, cost } = request;
    const stage = penaltyMinimum(request);
    if (!stage) return undefined;
    const { objective, values, largest } = valuesAt(
      given.problem,
      between(stage.x, given.slaterPoint, toward),
    );
    const penalty = pair.part.value(values.map((value) => value + margin));
    const error = objective - stage.objective + weight * (penalty - stage.penalty);
    return largest <= 0
      ? { left: objective - given.optimum.value, right: cost + share * error, allowance: EXACT }
      : undefined;
  };

property("Inexact minima: a feasible point within δ of the minimum is within L·σ⁻¹(p) + δ", {
  cases: fc.tuple(weighted(), magnitude(1e-4, 1)),
  claim: inexactGap(1),
  runs: 60,
  met: 0.6,
  tightness: 0.99,
  controls: { "δ is understated": inexactGap(0.9) },
});
