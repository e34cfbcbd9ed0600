import { type Inequalities, InputError, listInequalities, type Problem } from "@inset/core";
import { addCut, type Cut, type OuterProjection } from "./outer-projection.js";
import { along, axis, norm, unit } from "./vectors.js";

/** A projection ends this near to the set, relative to the distance projected over. */
const PROJECTION_TOLERANCE = 1e-3;
const CUTS_PER_VARIABLE = 50;
const BOUNDARY_TOLERANCE = 1e-13;

/** The convex set {g ≤ level} within the variable bounds, for a quasiconvex g. */
export class LevelSet {
  private readonly inequalities: Inequalities;
  private readonly rowValues: Float64Array;
  private readonly values: Float64Array;

  /** The `center` lies within the bounds and strictly below the level. */
  constructor(
    private readonly problem: Problem<unknown>,
    readonly center: Float64Array,
    private readonly level: number,
  ) {
    this.inequalities = listInequalities(problem.constraints);
    this.rowValues = new Float64Array(problem.constraints.lower.length);
    this.values = new Float64Array(this.inequalities.count);
  }

  /** The nearest point within the variable bounds. */
  clamp(x: Float64Array): Float64Array {
    const { lower, upper } = this.problem.variables;
    return x.map((entry, j) => Math.min(Math.max(entry, lower[j]), upper[j]));
  }

  /** g − level at the nearest point within the bounds. NaN outside the domain of g. */
  rise(x: Float64Array): number {
    this.problem.evaluate(this.clamp(x), this.rowValues);
    return this.inequalities.evaluate(this.rowValues, this.values) - this.level;
  }

  /** Where the segment from the center to x leaves the set, on the outer side; x if it does not. */
  exit(x: Float64Array): Float64Array {
    if (this.rise(x) <= 0) return x;
    const segment = along(x, this.center, -1);
    let inside = 0;
    let outside = 1;
    while (outside - inside > BOUNDARY_TOLERANCE * outside + Number.MIN_VALUE) {
      const middle = (inside + outside) / 2;
      if (this.rise(along(this.center, segment, middle)) <= 0) inside = middle;
      else outside = middle;
    }
    return along(this.center, segment, outside);
  }

  /** The Euclidean projection of x, approached from outside by supporting half-spaces. */
  project(x: Float64Array): Float64Array {
    let projection: OuterProjection = { point: x, active: [] };
    for (let cuts = 0; cuts < CUTS_PER_VARIABLE * x.length; cuts++) {
      const { point } = projection;
      const tolerance = PROJECTION_TOLERANCE * norm(along(x, point, -1));
      const cut = this.boundCut(point, tolerance) ?? this.rowCut(this.clamp(point), tolerance);
      const next = cut && addCut(projection, cut);
      if (!next) break;
      projection = next;
    }
    return projection.point;
  }

  private boundCut(x: Float64Array, tolerance: number): Cut | undefined {
    const through = this.clamp(x);
    const j = x.findIndex((entry, k) => Math.abs(entry - through[k]) > tolerance);
    return j < 0 ? undefined : { normal: axis(x.length, j, Math.sign(x[j] - through[j])), through };
  }

  private rowCut(x: Float64Array, tolerance: number): Cut | undefined {
    const through = this.clamp(this.exit(x));
    if (norm(along(x, through, -1)) <= tolerance) return undefined;
    return { normal: this.normalAt(through), through };
  }

  /** The direction of the gradient of the largest fᵢ. */
  private normalAt(x: Float64Array): Float64Array {
    const { constraints, jacobian } = this.problem;
    this.rise(x);
    const largest = this.values.reduce((most, value) => Math.max(most, value));
    const index = this.values.findIndex((value) => Object.is(value, largest));
    const row = this.inequalities.rows[index];
    const entries = new Float64Array(jacobian.columns.length);
    this.problem.differentiate(x, new Float64Array(x.length), entries);
    const gradient = new Float64Array(x.length);
    for (let k = jacobian.rowStarts[row]; k < jacobian.rowStarts[row + 1]; k++) {
      gradient[jacobian.columns[k]] = this.inequalities.signs[index] * entries[k];
    }
    const normal = unit(gradient);
    if (!Number.isNaN(largest) && normal.every(Number.isFinite)) return normal;
    throw new InputError(
      `${constraints.name(row)} is undefined or has no normal at (${x.join(", ")}), on the edge ` +
        "of a level set; variable bounds can keep the samples inside its domain",
      { path: "sampledSigma" },
    );
  }
}
