import {
  type Analysis,
  checkOptions,
  declareSigma,
  InputError,
  listInequalities,
  type Problem,
  type SigmaEstimator,
  type SlaterOptions,
  slaterPointReader,
} from "@inset/core";
import { requireConvexInequalities } from "@inset/core/internal";
import { linearPlusModulus } from "./combinations.js";
import { stronglyConvex } from "./moduli.js";

/** Options of {@link derivedModulus}. */
export interface DerivedModulusOptions extends SlaterOptions {
  /** Whether to add βt, with β = √(2μ·(−g(x̄) − depth)). It needs no radius. Default: true. */
  readonly linearTerm?: boolean;
}

/** σ(t) = βt + μt²/2, with a modulus μ of every inequality from the problem's own analysis. */
export function derivedModulus(options: DerivedModulusOptions = {}): SigmaEstimator {
  checkOptions("derivedModulus", options, {
    linearTerm: "optional",
    point: "optional",
    depth: "optional",
  });
  const { linearTerm = true } = options;
  const readPoint = slaterPointReader("derivedModulus", options);
  return {
    name: "strong convexity from the model",
    estimate(problem) {
      const { slack, depth } = readPoint(problem);
      const analysis = requireConvexInequalities("derivedModulus", problem);
      const { basis } = analysis;
      const least = leastRowModulus(problem, analysis);
      const modulus = { ...stronglyConvex({ modulus: least, depth }), basis };
      if (!linearTerm) return modulus;
      // At distance r from x̄ the slope is at least (slack − depth)/r + μr/2, and so at least this.
      const slope = Math.sqrt(2 * least) * Math.sqrt(slack - depth) * (1 - 4 * Number.EPSILON);
      const name = `linear growth (slope ${slope})`;
      const linear = declareSigma({ name, basis, form: "linear", value: (t) => slope * t });
      return linearPlusModulus({ linear, modulus });
    },
  };
}

function leastRowModulus({ constraints, variables }: Problem<unknown>, analysis: Analysis): number {
  const { rows, signs } = listInequalities(constraints);
  const isFixed = (j: number) => variables.lower[j] === variables.upper[j];
  return rows.reduce((least, row, i) => {
    const multipliers = new Float64Array(constraints.lower.length);
    multipliers[row] = signs[i];
    const moduli = analysis.moduli?.({ objectiveWeight: 0, multipliers }, variables);
    const flat = variables.start.findIndex((_, j) => !isFixed(j) && !(moduli && moduli[j] > 0));
    if (moduli && flat < 0) {
      return moduli.reduce((low, entry, j) => (isFixed(j) ? low : Math.min(low, entry)), least);
    }
    throw new InputError(
      `needs strongly convex constraints, but ${constraints.name(row)} is not known to curve in ` +
        `${variables.name(Math.max(flat, 0))}; for ones that are only convex, use slaterSigma`,
      { path: "derivedModulus" },
    );
  }, Number.MAX_VALUE / 2);
}
