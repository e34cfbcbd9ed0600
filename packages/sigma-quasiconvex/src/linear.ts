import {
  type Box,
  checkOptions,
  declareSigma,
  InputError,
  type Problem,
  requireNumber,
  type Sigma,
  type SigmaEstimator,
  type SlaterOptions,
  slaterPointReader,
} from "@inset/core";
import { requireConvexInequalities, weakestBasis } from "@inset/core/internal";

/** Options of {@link linearSigma}. */
export interface LinearSigmaOptions {
  /** −g(x̄) > 0, at some point x̄ within the variable bounds. */
  readonly slack: number;
  /** A distance R from x̄ that no feasible point exceeds. */
  readonly radius: number;
  /** The paper's −λ′, the largest margin to be used: below the slack. Default: half of it. */
  readonly depth?: number;
}

/** σ(t) = βt with β = (slack − depth)/R, for convex inequalities (Fact 1). */
export function linearSigma(options: LinearSigmaOptions): Sigma {
  checkOptions("linearSigma", options, {
    slack: "required",
    radius: "required",
    depth: "optional",
  });
  const { slack, radius, depth = slack / 2 } = options;
  requireNumber("linearSigma.slack", slack, { above: 0 });
  requireNumber("linearSigma.radius", radius, { above: 0 });
  requireNumber("linearSigma.depth", depth, { above: 0, below: slack });
  const slope = (slack - depth) / radius;
  return declareSigma({
    name: `linear growth (slope ${slope})`,
    form: "linear",
    depth,
    value: (distance) => slope * distance,
    inverse: (rise) => rise / slope,
  });
}

/** Options of {@link slaterSigma}. */
export interface SlaterSigmaOptions extends SlaterOptions {
  /** A distance from the point that no feasible point exceeds. Default: derived from the bounds. */
  readonly radius?: number;
}

/** {@link linearSigma} with its numbers taken from a problem that is known to be convex. */
export function slaterSigma(options: SlaterSigmaOptions = {}): SigmaEstimator {
  checkOptions("slaterSigma", options, {
    radius: "optional",
    point: "optional",
    depth: "optional",
  });
  const { radius } = options;
  if (radius !== undefined) requireNumber("slaterSigma.radius", radius, { above: 0 });
  const readPoint = slaterPointReader("slaterSigma", options);
  return {
    name: "linear growth from a Slater point",
    estimate(problem) {
      const { x, slack, depth } = readPoint(problem);
      const { basis } = requireConvexInequalities("slaterSigma", problem);
      return {
        ...linearSigma({ slack, depth, radius: radius ?? farthestCorner(problem, x) }),
        basis: weakestBasis([basis, radius === undefined ? "derived" : "declared"]),
      };
    },
  };
}

function farthestCorner(problem: Problem<unknown>, x: Float64Array): number {
  const { lower, upper } = feasibleBox(problem);
  const reaches = x.map((entry, j) => Math.max(entry - lower[j], upper[j] - entry));
  const open = reaches.indexOf(Infinity);
  if (open >= 0) {
    throw new InputError(
      `needs a bounded feasible set, but no bound on ${problem.variables.name(open)} is known; ` +
        "give it finite bounds, or give a radius",
      { path: "slaterSigma" },
    );
  }
  const radius = reaches.reduce((length, reach) => Math.hypot(length, reach), 0);
  // When every variable is fixed, any radius is true.
  return radius * (1 + 2 * (x.length + 2) * Number.EPSILON) || 1;
}

function feasibleBox({ analysis, variables }: Problem<unknown>): Box {
  const propagation = analysis?.propagate?.(Infinity);
  return propagation?.kind === "box" ? propagation.box : variables;
}
