import { addScaled, dot, norm } from "@inset/linalg/internal";
import { setScaled } from "./vectors.js";

/** The points d with normalᵀd ≤ limit. The normal has length 1, or is 0. */
export interface HalfSpace {
  readonly normal: Float64Array;
  limit: number;
  /** A violation that does not matter. */
  slack: number;
  /** Written by `NearestPoint.solve`, for those half-spaces that it lists as active. */
  multiplier: number;
}

/** A unit normal this close to the span of others depends on them. */
const DEPENDENT = 1e-14;

/**
 * The point of a polyhedron that is nearest to the origin, by the dual method of Goldfarb and
 * Idnani. The active normals are kept as Q·R, since their Gram matrix would lose half the digits.
 */
export class NearestPoint {
  /** The solution. */
  readonly point: Float64Array;
  /** The half-spaces that decide the solution, or that together rule one out. */
  readonly active: HalfSpace[] = [];
  /** The columns of Q, and of R. */
  readonly #basis: Float64Array[] = [];
  readonly #triangle: Float64Array[] = [];
  /** The entering normal as a combination of the active ones. */
  readonly #combination: Float64Array;

  constructor(dimension: number) {
    this.point = new Float64Array(dimension);
    this.#combination = new Float64Array(dimension + 1);
  }

  /** Returns false when no point lies within the radius. The multipliers then show why. */
  solve(halfSpaces: readonly HalfSpace[], radius: number, checkpoint: () => void): boolean {
    this.point.fill(0);
    this.active.length = 0;
    for (let round = 0; round < 5 * halfSpaces.length; round++) {
      checkpoint();
      const entering = this.#mostViolated(halfSpaces);
      if (!entering) break;
      if (!this.#enter(entering) || !(norm(this.point) <= radius)) return false;
    }
    return true;
  }

  #mostViolated(halfSpaces: readonly HalfSpace[]): HalfSpace | undefined {
    let worst: HalfSpace | undefined;
    // Rounding alone must not set the two bounds of a fixed variable against each other.
    let most = DEPENDENT * norm(this.point);
    for (const halfSpace of halfSpaces) {
      const violation = dot(halfSpace.normal, this.point) - halfSpace.limit - halfSpace.slack;
      if (violation > most && !this.active.includes(halfSpace)) {
        worst = halfSpace;
        most = violation;
      }
    }
    return worst;
  }

  /** Moves to a half-space's plane, releasing those whose multipliers reach 0 on the way. */
  #enter(entering: HalfSpace): boolean {
    const { active, point } = this;
    const combination = this.#combination;
    entering.multiplier = 0;
    for (;;) {
      const count = active.length;
      const distance = this.#decompose(entering.normal);
      const violation = Math.max(0, dot(entering.normal, point) - entering.limit);
      let length = distance > 0 ? violation / distance : Infinity;
      let leaving = -1;
      for (let i = 0; i < count; i++) {
        if (combination[i] > 0 && active[i].multiplier < length * combination[i]) {
          length = active[i].multiplier / combination[i];
          leaving = i;
        }
      }
      const empty = length === Infinity;
      for (let i = 0; i < count; i++) {
        const multiplier = empty ? -combination[i] : active[i].multiplier - length * combination[i];
        active[i].multiplier = Math.max(0, multiplier);
      }
      entering.multiplier = empty ? 1 : entering.multiplier + length;
      if (!empty) addScaled(point, -length * Math.sqrt(distance), this.#basis[count]);
      if (leaving < 0) {
        active.push(entering);
        return !empty;
      }
      this.#release(leaving);
    }
  }

  /** Writes a normal as the next column of Q·R, and returns its squared distance from the rest. */
  #decompose(normal: Float64Array): number {
    const count = this.active.length;
    const basis = this.#basis;
    const triangle = this.#triangle;
    const combination = this.#combination;
    basis[count] ??= new Float64Array(normal.length);
    triangle[count] ??= new Float64Array(normal.length + 1);
    const rest = basis[count];
    const column = triangle[count].fill(0);
    rest.set(normal);
    // One pass of Gram-Schmidt does not leave a nearly dependent vector orthogonal.
    for (let pass = 0; pass < 2 * count; pass++) {
      const overlap = dot(basis[pass % count], rest);
      column[pass % count] += overlap;
      addScaled(rest, -overlap, basis[pass % count]);
    }
    combination.set(column);
    for (let i = count - 1; i >= 0; i--) {
      combination[i] /= triangle[i][i];
      for (let k = 0; k < i; k++) combination[k] -= combination[i] * triangle[i][k];
    }
    column[count] = norm(rest);
    if (!(column[count] > DEPENDENT)) return 0;
    setScaled(rest, 1 / column[count], rest);
    return column[count] ** 2;
  }

  /** Removes a column, and restores the triangle by Givens rotations. */
  #release(index: number): void {
    const basis = this.#basis;
    const triangle = this.#triangle;
    this.active.splice(index, 1);
    triangle.push(...triangle.splice(index, 1));
    for (let i = index; i < this.active.length; i++) {
      const length = Math.hypot(triangle[i][i], triangle[i][i + 1]);
      const cosine = triangle[i][i] / length;
      const sine = triangle[i][i + 1] / length;
      for (let k = i; k < this.active.length; k++) {
        const upper = triangle[k][i];
        triangle[k][i] = cosine * upper + sine * triangle[k][i + 1];
        triangle[k][i + 1] = cosine * triangle[k][i + 1] - sine * upper;
      }
      for (let j = 0; j < this.point.length; j++) {
        const upper = basis[i][j];
        basis[i][j] = cosine * upper + sine * basis[i + 1][j];
        basis[i + 1][j] = cosine * basis[i + 1][j] - sine * upper;
      }
    }
  }
}
