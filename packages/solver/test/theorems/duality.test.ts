// The results that spare users the constants L and σ.
import {
  adaptiveMargin,
  createProver,
  increasing,
  model,
  newton,
  penaltyMethod,
  powerSum,
  runMethod,
  shiftedPenaltyMethod,
} from "@inset/solver";
import { knownProblems } from "@inset/testing";
import fc from "fast-check";
import {
  along,
  cases,
  directions,
  discs,
  gradientAt,
  magnitude,
  randomCases,
  slabs,
  uniform,
  valuesAt,
} from "./cases.js";
import { BARRIERS, barrierMinimum, PENALTIES, pairs, penaltyMinimum } from "./parts.js";
import { property } from "./property.js";

const smooth = (parts) =>
  pairs(parts.filter(({ smoothness }) => smoothness === "twice-differentiable"));

const penaltyStages = fc.record({
  given: cases(),
  pair: smooth(PENALTIES),
  margin: magnitude(1e-3, 1e-1),
  weight: magnitude(1, 1e6),
});
const barrierStages = fc.record({
  given: cases(),
  pair: smooth(BARRIERS),
  weight: magnitude(1e-4, 1),
});

const residual = (share: number) => (request) => {
  const stage = "margin" in request ? penaltyMinimum(request) : barrierMinimum(request);
  if (!stage) return undefined;
  const { problem, constants } = request.given;
  const gradient = gradientAt(
    problem,
    stage.x,
    1,
    stage.multipliers.map((y) => share * y),
  );
  return { left: Math.hypot(...gradient), right: 1e-4 * constants.lipschitz };
};

property("Free multipliers: y = C·∇P, or τ·∂b/∂fᵢ, makes the Lagrangian stationary", {
  cases: fc.oneof(penaltyStages, barrierStages),
  claim: residual(1),
  runs: 100,
  met: 0.9,
  controls: { "y is 1% off": residual(1.01) },
});

/** x(C) is the optimum for its own slacks, which are at most p. As C grows, f(x(C)) tends to f_p. */
const marginCost = (normOf: (sizes: Float64Array) => number) => (request) => {
  const stage = penaltyMinimum(request);
  return (
    stage && {
      left: stage.gap,
      right: request.margin * normOf(stage.multipliers.map(Math.abs)),
      allowance: 1e-7,
    }
  );
};

property("The cost of a margin: f_p − f* ≤ p·‖y‖₁", {
  cases: penaltyStages,
  claim: marginCost((sizes) => sizes.reduce((total, size) => total + size)),
  runs: 150,
  met: 0.9,
  tightness: 0.99,
  controls: { "only the largest multiplier counts": marginCost((sizes) => Math.max(...sizes)) },
});

/** The rule is asked for `share` times ε. Without the analysis, no proof can cover for it. */
const adaptiveGap =
  (share: number) =>
  ({ given, pair, epsilon }) => {
    const rule = adaptiveMargin();
    const margin = {
      ...rule,
      prepare: (problem) => (request) =>
        rule.prepare(problem)({ ...request, epsilon: share * request.epsilon }),
    };
    const method = penaltyMethod({
      penalty: pair.part,
      minimizer: pair.minimizer,
      margin,
      schedule: increasing(),
    });
    const { x } = runMethod(method, { ...given.problem, analysis: undefined }, { epsilon });
    const { objective, largest } = valuesAt(given.problem, Float64Array.from(x));
    return { left: largest <= 0 ? objective - given.optimum.value : Infinity, right: epsilon / 2 };
  };

property("The adaptive margin: p = ε/(4‖y‖₁) costs at most half of ε", {
  cases: fc.record({ given: cases(), pair: smooth(PENALTIES), epsilon: magnitude(1e-6, 1e-3) }),
  claim: adaptiveGap(1),
  runs: 50,
  met: 1,
  tightness: 0.35,
  controls: { "p is too large": adaptiveGap(4) },
});

/** Without a shift, a squared penalty needs C ≈ y/p ≈ y²/ε to reach the feasible set. */
const lastWeight = (method) => (given) => {
  let weight = 0;
  const onProgress = (progress) => {
    weight = progress.weight;
  };
  const epsilon = 1e-8;
  const { status } = runMethod(method, given.problem, { epsilon, onProgress });
  const needed = Math.max(...given.optimum.multipliers.map(Math.abs)) ** 2 / epsilon;
  return status === "solved" ? { left: weight, right: needed / 10 } : undefined;
};

property("The shifted penalty: carrying y over keeps C moderate", {
  cases: fc.oneof(slabs, discs),
  claim: lastWeight(shiftedPenaltyMethod({ minimizer: newton() })),
  runs: 30,
  met: 1,
  controls: {
    "there is no shift": lastWeight(
      penaltyMethod({
        penalty: powerSum(),
        margin: adaptiveMargin(),
        schedule: increasing(),
        minimizer: newton(),
      }),
    ),
  },
});

const VARIED = { bounds: ["none", "some", "all"], maxEqualities: 2, spread: 3 } as const;

/** Points and multipliers at any distance from the optimal ones, of either sign. */
const displacements = fc.record({
  ofPoint: directions,
  ofMultipliers: directions,
  size: magnitude(1e-8, 3),
});

function displaced({ problem, optimum }, { ofPoint, ofMultipliers, size }) {
  const { lower, upper } = problem.variables;
  const x = along(optimum.x, ofPoint, size).map((value, j) =>
    Math.min(Math.max(value, lower[j]), upper[j]),
  );
  return { x, multipliers: optimum.multipliers.map((y, i) => y + size * ofMultipliers[i % 8]) };
}

/** As a bound on the Slater point's gap, which a good bound makes tight. */
const gapBound =
  (boundOf) =>
  ([given, displacement]) => {
    const bound = boundOf(given.problem, displaced(given, displacement));
    const { objective } = valuesAt(given.problem, given.slaterPoint);
    return bound === undefined
      ? undefined
      : { left: objective - given.optimum.value, right: objective - bound };
  };

const dualBound = (problem, point) => createProver(problem).bound(point, 0).bound;

/** The problem with a part of its analysis falsified. */
const misinformed = (problem, lie) => ({
  ...problem,
  analysis: Object.assign(Object.create(problem.analysis), lie),
});

property("The dual bound: f* ≥ 𝓛(x, y) + min [rᵀ(z − x) + μ‖z − x‖²/2], at any x and y", {
  cases: fc.tuple(
    fc.oneof(randomCases(VARIED), randomCases({ ...VARIED, bounded: false })),
    displacements,
  ),
  claim: gapBound(dualBound),
  runs: 300,
  met: 0.7,
  tightness: 0.999999,
  controls: {
    "the residual r is ignored": gapBound((problem, point) =>
      dualBound(
        { ...problem, differentiate: (_, ...parts) => parts.map((part) => part.fill(0)) },
        point,
      ),
    ),
    "μ is too large": gapBound((problem, point) =>
      dualBound(misinformed(problem, { moduli: () => point.x.map(() => 1e3) }), point),
    ),
  },
});

/** Adds the row f ≤ f* + room, which leaves a feasible point just when room ≥ 0. */
const roomRefuted =
  (alter) =>
  ([known, displacement, room]) => {
    const { definition, optimum } = known;
    const subjectTo = [
      ...definition.subjectTo,
      `${definition.minimize} <= ${optimum.value + room}`,
    ];
    const problem = model({ ...definition, subjectTo });
    const multipliers = Float64Array.of(...optimum.multipliers, 1);
    const point = displaced({ problem, optimum: { ...optimum, multipliers } }, displacement);
    return createProver(alter(problem)).infeasibility(point) && { left: room, right: 0 };
  };

property("The proof of infeasibility: it is found only where no point is feasible", {
  cases: fc.tuple(
    knownProblems({ ...VARIED, bounded: true }),
    displacements,
    fc.tuple(magnitude(1e-6, 1), uniform(-2, 1)).map(([size, sign]) => size * Math.sign(sign)),
  ),
  claim: roomRefuted((problem) => problem),
  runs: 200,
  met: 0.25,
  controls: {
    "μ is too large": roomRefuted((problem) =>
      misinformed(problem, { moduli: () => problem.variables.start.map(() => 1e6) }),
    ),
  },
});
