import { type Basis, type Box, InputError, type Problem } from "@inset/core";

const SAMPLES = 200;
/** Where a variable has no bound, samples reach this many times its size from the start. */
const RADIUS = 10;

/** The paper's L, with how it is known. */
export function findLipschitz(
  problem: Problem<unknown>,
  source: number | "derived" | "sampled",
): { lipschitz: number; basis: Basis } {
  if (typeof source === "number") return { lipschitz: source, basis: "declared" };
  const { analysis } = problem;
  const propagation = analysis?.propagate?.(Infinity);
  const box = propagation?.kind === "box" ? propagation.box : problem.variables;
  if (source === "sampled") return { lipschitz: steepestSample(problem, box), basis: "sampled" };
  const lipschitz = analysis?.lipschitz?.(box) ?? Infinity;
  if (analysis && lipschitz < Infinity) return { lipschitz, basis: analysis.basis };
  throw new InputError(
    'cannot be derived for this problem: bound the variables, or give a number or "sampled"',
    { path: "fromSigma.lipschitz" },
  );
}

function steepestSample(problem: Problem<unknown>, { lower, upper }: Box): number {
  const { start } = problem.variables;
  const x = new Float64Array(start.length);
  const gradient = new Float64Array(start.length);
  const jacobian = new Float64Array(problem.jacobian.columns.length);
  let steepest = 0;
  for (let sample = 1; sample <= SAMPLES; sample++) {
    for (let j = 0; j < x.length; j++) {
      const centre = Math.min(Math.max(start[j], lower[j]), upper[j]);
      const radius = RADIUS * Math.max(1, Math.abs(centre));
      const from = lower[j] > -Infinity ? lower[j] : centre - radius;
      const to = upper[j] < Infinity ? upper[j] : centre + radius;
      // Multiples of an irrational number, another for each variable, spread evenly over the box.
      x[j] = Math.min(from + (to - from) * ((sample * Math.sqrt(Math.PI + j)) % 1), to);
    }
    problem.differentiate(x, gradient, jacobian);
    const slope = Math.sqrt(gradient.reduce((sum, entry) => sum + entry * entry, 0));
    if (slope < Infinity) steepest = Math.max(steepest, slope);
  }
  return steepest;
}
