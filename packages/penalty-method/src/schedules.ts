import {
  checkOptions,
  InputError,
  type PenaltySchedule,
  requireNumber,
  type SufficientWeights,
} from "@inset/core";

/** The growth of the weight from step to step, where nothing else sets it. */
const FACTOR = 10;

/** Options of {@link singleStep}. */
export interface SingleStepOptions {
  /** Which sufficient weight to reach: C̄ ("sigma") or ε/ᾱ ("epsilon"). Default: "sigma". */
  readonly bound?: keyof SufficientWeights;
}

/** Options of {@link geometric}. Give `factor` or `firstWeight`, not both. */
export interface GeometricOptions extends SingleStepOptions {
  /** N, the step at which the weight becomes sufficient. */
  readonly steps: number;
  /** μ > 1. Default: 10. */
  readonly factor?: number;
  /** C₁, which sets μ = (C̄/C₁)^(1/(N−1)). */
  readonly firstWeight?: number;
}

/** h(k) = C̄/μ^(N−k), which ends Algorithm 1 within N steps (Theorem 5). */
export function geometric(options: GeometricOptions): PenaltySchedule {
  checkOptions("geometric", options, {
    steps: "required",
    factor: "optional",
    firstWeight: "optional",
    bound: "optional",
  });
  const { steps, factor = FACTOR, firstWeight, bound = "sigma" } = options;
  const leastSteps = firstWeight === undefined ? 1 : 2;
  requireNumber("geometric.steps", steps, { atLeast: leastSteps, integer: true });
  requireNumber("geometric.factor", factor, { above: 1 });
  if (bound !== "sigma" && bound !== "epsilon") {
    throw new InputError('must be "sigma" or "epsilon"', { path: "bound" });
  }
  const name = `geometric in ${steps} step${steps > 1 ? "s" : ""}`;
  if (firstWeight === undefined) {
    return { name, weight: (step, sufficient) => sufficient[bound] / factor ** (steps - step) };
  }
  requireNumber("geometric.firstWeight", firstWeight, { above: 0 });
  if (options.factor !== undefined) {
    throw new InputError("takes a factor or a firstWeight, but not both", { path: "geometric" });
  }
  return {
    name,
    weight(step, sufficient) {
      const last = Math.max(sufficient[bound], firstWeight);
      if (step >= steps) return last * FACTOR ** (step - steps);
      return firstWeight * (last / firstWeight) ** ((step - 1) / (steps - 1));
    },
  };
}

/** N = 1: the sufficient weight at once. */
export function singleStep(options: SingleStepOptions = {}): PenaltySchedule {
  checkOptions("singleStep", options, { bound: "optional" });
  const { bound } = options;
  return geometric({ steps: 1, bound });
}

/** Options of {@link increasing}. */
export interface IncreasingOptions {
  /** C₁. Default: 1. */
  readonly firstWeight?: number;
  /** μ > 1. Default: 10. */
  readonly factor?: number;
}

/** h(k) = C₁·μ^(k−1), with no regard to the sufficient weight. It suits the adaptive margin. */
export function increasing(options: IncreasingOptions = {}): PenaltySchedule {
  checkOptions("increasing", options, { firstWeight: "optional", factor: "optional" });
  const { firstWeight = 1, factor = FACTOR } = options;
  requireNumber("increasing.firstWeight", firstWeight, { above: 0 });
  requireNumber("increasing.factor", factor, { above: 1 });
  return { name: `increasing by ${factor}`, weight: (step) => firstWeight * factor ** (step - 1) };
}
