import type { Box, Lagrangian, Problem } from "@inset/core";
import { floats } from "@inset/core/internal";
import { type Ball, lessProduct } from "./elimination.js";
import { type Linearization, linearize } from "./linearization.js";
import { tangent } from "./minorant.js";

/** Each variable costs two gradients with their errors, and a dense row in an elimination. */
const MAX_VARIABLES = 64;
/** Where the curvature fades, a step is this share of the variable's size at most. */
const LONGEST_STEP = 0.1;

/** An affine function, by its value at x and its slopes. */
export interface Plane {
  readonly value: Ball;
  readonly slopes: readonly Ball[];
}

/** How the tangents a step up and a step down one variable differ from that at x. */
export interface Secant {
  /** T₊ − T₋. */
  readonly tilt: Plane;
  /** T₊ + T₋ − 2T. */
  readonly sag: Plane;
}

/** The variables that one prover may still probe, so that a hopeless proof stays cheap. */
export class ProbeBudget {
  left = 4 * MAX_VARIABLES;
}

/**
 * Tangents of a convex Lagrangian at points around x. Any mean of tangents lies below it, and
 * where it curves, some mean is level. That needs no bound on the Hessian, which here only sets
 * the steps, so it also serves where the Hessian is singular or changes quickly.
 */
export class Secants {
  readonly #probes = new Map<number, readonly Linearization[]>();
  readonly #curvatures: Float64Array;

  constructor(
    private readonly around: {
      readonly problem: Problem<unknown>;
      readonly at: Linearization;
      readonly lagrangian: Lagrangian;
      readonly domain: Box;
      readonly allowance: number;
      readonly budget: ProbeBudget;
    },
  ) {
    const { problem, at, lagrangian } = around;
    this.#curvatures = floats(at.x.length);
    const hessian = problem.hessian?.();
    if (!hessian) return;
    const { rowStarts, columns } = hessian.pattern;
    const values = floats(columns.length);
    hessian.evaluate(at.x, lagrangian.objectiveWeight, lagrangian.multipliers, values);
    for (let j = 0; j < at.x.length; j++) {
      const last = rowStarts[j + 1] - 1;
      if (last >= rowStarts[j] && columns[last] === j) this.#curvatures[j] = values[last];
    }
  }

  /** One for each of the variables along which the Lagrangian curves, unless they are too many. */
  along(variables: Iterable<number>, lagrangian: Lagrangian): Secant[] {
    const { at, budget } = this.around;
    const curved = [...variables].filter((j) => this.#curvatures[j] > 0);
    const fresh = curved.filter((j) => !this.#probes.has(j));
    if (curved.length > MAX_VARIABLES || fresh.length > budget.left) return [];
    budget.left -= fresh.length;
    for (const j of fresh) this.#probes.set(j, this.#probe(j));
    const here = this.#plane(at, lagrangian);
    return curved.flatMap((j) => {
      const [up, down] = (this.#probes.get(j) ?? []).map((probe) => this.#plane(probe, lagrangian));
      const sag = up && less(less(up, down, -1), here, 2);
      const isKnown = ({ center, radius }: Ball) => Number.isFinite(center + radius);
      return sag && isKnown(sag.value) && sag.slopes.every(isKnown)
        ? [{ tilt: less(up, down, 1), sag }]
        : [];
    });
  }

  #probe(j: number): Linearization[] {
    const { problem, at, domain, allowance } = this.around;
    const { x } = at;
    const room = Math.min(x[j] - domain.lower[j], domain.upper[j] - x[j]);
    // Over this step, a tangent falls two allowances short at x.
    const natural = 2 * Math.sqrt(allowance / this.#curvatures[j]);
    const step = Math.min(natural, room / 2, LONGEST_STEP * Math.max(1, Math.abs(x[j])));
    return step > 0 ? [step, -step].map((move) => linearize(problem, x.with(j, x[j] + move))) : [];
  }

  #plane(probe: Linearization, lagrangian: Lagrangian): Plane {
    const { problem, at } = this.around;
    const found = tangent(problem, probe, lagrangian);
    const slopes = Array.from(found.slopes, (center, j) => ({
      center,
      radius: found.slopeErrors[j],
    }));
    let value: Ball = { center: found.value, radius: 0 };
    slopes.forEach((slope, j) => {
      const step = probe.x[j] - at.x[j];
      if (step === 0) return;
      value = lessProduct(value, slope, { center: step, radius: Number.EPSILON * Math.abs(step) });
    });
    return { value, slopes };
  }
}

/** a − weight·b. */
function less(a: Plane, b: Plane, weight: number): Plane {
  const factor = { center: weight, radius: 0 };
  return {
    value: lessProduct(a.value, factor, b.value),
    slopes: a.slopes.map((slope, j) => lessProduct(slope, factor, b.slopes[j])),
  };
}
