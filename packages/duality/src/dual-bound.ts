import type { Analysis, Box, Lagrangian, Problem } from "@inset/core";
import { floats } from "@inset/core/internal";
import type { Linearization } from "./linearization.js";
import { leastChange, leastValue, type Minorant, tangent } from "./minorant.js";
import { boundFromNeighbourhood } from "./neighbourhood.js";
import { boundAfterRepair } from "./repair.js";
import { type ProbeBudget, Secants } from "./secants.js";
import type { Shape } from "./shape.js";

/** The cut lies this far above f, so that a slightly infeasible point still leaves a box. */
const CUT_ALLOWANCES = 1e3;
/** In allowances: steep enough to curve an equality's normal, yet cheap at a residual of 1e-8. */
const EQUALITY_PENALTY = 1e7;

/** A convex Lagrangian, at a point of the domain. */
export interface DualPoint {
  readonly problem: Problem<unknown>;
  readonly analysis: Analysis;
  readonly shape: Shape;
  readonly at: Linearization;
  readonly lagrangian: Lagrangian;
  /** Without it, tangents are taken at this point alone. */
  readonly budget?: ProbeBudget;
}

/** Bounds w·f from below on the feasible set, by ever more costly means. */
export class DualBound {
  #minorant: Minorant;
  #box: Box;
  readonly #point: DualPoint;

  constructor(point: DualPoint) {
    const { problem, at, lagrangian, shape } = point;
    const moduli = floats(at.x.length);
    this.#point = point;
    this.#box = shape.domain;
    this.#minorant = { ...tangent(problem, at, lagrangian), moduli: this.#lessDeficits(moduli) };
  }

  /** The Lagrangian at x, less its rounding. A bound can hardly be better. */
  get ceiling(): number {
    return this.#minorant.value;
  }

  /** The best bound found by the time that one reaches the target, if it is below the ceiling. */
  raiseTo(target: number): number {
    let best = -Infinity;
    if (!(this.ceiling >= target)) return best;
    for (const bound of this.#attempts(target)) {
      if (bound > best) best = bound;
      if (best >= target) break;
    }
    return best;
  }

  /** The variables along which the last attempt found no least value. */
  unboundedVariables(): number[] {
    const isUnbounded = (j: number) => !(leastChange(this.#minorant, this.#box, j) > -Infinity);
    return [...this.#minorant.x.keys()].filter(isUnbounded);
  }

  *#attempts(target: number): Generator<number> {
    const { problem, analysis, at, lagrangian, shape } = this.#point;
    const { domain, curvatures } = shape;
    const isAffine = (row: number) => curvatures.rows[row] === "affine";
    yield leastValue(this.#minorant, domain);

    const allowance = this.ceiling - target;
    const hasObjective = lagrangian.objectiveWeight !== 0;
    const isQuadratic =
      (!hasObjective || problem.quadraticObjective === true) &&
      lagrangian.multipliers.every((y, row) => y === 0 || isAffine(row));
    if (isQuadratic) this.#minorant = this.#withModuli(this.#minorant, lagrangian);
    yield isQuadratic
      ? leastValue(this.#minorant, domain)
      : this.#locally(this.#minorant, lagrangian);

    // Either the optimum is above the cut, or it lies in the box.
    const cut = hasObjective
      ? Math.max(at.objective, this.ceiling) + CUT_ALLOWANCES * allowance
      : Infinity;
    const propagation = hasObjective ? analysis.propagate?.(cut) : undefined;
    if (propagation?.kind === "box") this.#box = propagation.box;
    const box = this.#box;
    const cap = (bound: number) => Math.min(bound, cut);
    yield cap(leastValue(this.#minorant, box));
    if (!isQuadratic) {
      this.#minorant = this.#withModuli(this.#minorant, lagrangian);
      yield cap(leastValue(this.#minorant, box));
      if (box !== domain) yield cap(this.#locally(this.#minorant, lagrangian));
    }

    const minorant = this.#minorant;
    const shortfall = { problem, at, lagrangian, minorant, box, isAffine };
    yield cap(boundAfterRepair({ ...shortfall, allowance }));

    const augmented = hasObjective && this.#augment(allowance);
    if (augmented) {
      const [lowered, withPenalties] = augmented;
      yield cap(
        isQuadratic
          ? leastValue(this.#withModuli(lowered, withPenalties), box)
          : this.#locally(lowered, withPenalties),
      );
    }

    const { budget } = this.#point;
    if (!budget?.left || !analysis.rounding || this.#hasDeficits()) return;
    const secants = new Secants({ problem, at, lagrangian, domain, allowance, budget });
    yield cap(boundAfterRepair({ ...shortfall, allowance, secants }));
  }

  #hasDeficits(): boolean {
    const { shape, lagrangian } = this.#point;
    return (
      shape.curvatures.toRounding?.deficits(lagrangian).some((deficit) => deficit > 0) ?? false
    );
  }

  /** The box, stretched to hold x, since a minorant is only as good as the path from there. */
  #hull(): Box {
    const { at, shape } = this.#point;
    if (this.#box === shape.domain) return this.#box;
    return {
      lower: this.#box.lower.map((low, j) => Math.min(low, at.x[j])),
      upper: this.#box.upper.map((high, j) => Math.max(high, at.x[j])),
    };
  }

  #withModuli(minorant: Minorant, lagrangian: Lagrangian): Minorant {
    const moduli = this.#point.analysis.moduli?.(lagrangian, this.#hull());
    return moduli ? { ...minorant, moduli: this.#lessDeficits(moduli.slice()) } : minorant;
  }

  #locally(minorant: Minorant, lagrangian: Lagrangian): number {
    const { analysis } = this.#point;
    if (!analysis.moduli || this.#hasDeficits()) return -Infinity;
    const moduliOn = analysis.moduli.bind(analysis, lagrangian);
    return boundFromNeighbourhood(minorant, this.#hull(), moduliOn);
  }

  #lessDeficits(moduli: Float64Array): Float64Array {
    const { shape, lagrangian } = this.#point;
    shape.curvatures.toRounding?.deficits(lagrangian).forEach((deficit, j) => {
      moduli[j] -= deficit;
    });
    return moduli;
  }

  /**
   * Adds ρ·(c(z) − c(x))²/2 for each affine equality. On the feasible set that is a tiny constant,
   * but it lends curvature to the directions that leave the set.
   */
  #augment(allowance: number): [Minorant, Lagrangian] | undefined {
    const { problem, at, lagrangian, shape } = this.#point;
    const { rowStarts, columns } = problem.jacobian;
    const { lower, upper } = problem.constraints;
    let cost = 0;
    const penalties = lower.map((limit, row) => {
      if (limit !== upper[row] || shape.curvatures.rows[row] !== "affine") return 0;
      let size = 0;
      for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
        size += (at.jacobian[entry] * Math.max(1, Math.abs(at.x[columns[entry]]))) ** 2;
      }
      const penalty = size > 0 ? (EQUALITY_PENALTY * allowance) / size : 0;
      cost += penalty * (Math.abs(at.rows[row] - limit) + at.errors.rows[row]) ** 2;
      return penalty;
    });
    if (!penalties.some((penalty) => penalty > 0)) return undefined;
    // The whole of the cost is taken, where half is due, to cover its rounding.
    const value = this.#minorant.value - cost - Number.EPSILON * Math.abs(this.#minorant.value);
    return [
      { ...this.#minorant, value },
      { ...lagrangian, penalties },
    ];
  }
}
