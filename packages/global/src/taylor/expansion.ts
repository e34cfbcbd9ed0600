import type { Box } from "@inset/core";
import {
  add,
  divide,
  excludesZero,
  type Interval,
  interval,
  isBounded,
  isZero,
  multiply,
  ONE,
  point,
  scale,
  square,
  subtract,
  WHOLE,
  ZERO,
} from "@inset/model/intervals";
import type { Affine } from "../terms/affine.js";
import { meet, middleOf } from "../terms/measures.js";
import { type Factorable, rangeOf, type Term } from "../terms/term.js";

/** Taylor's formula: f(centre + d) lies in value + gradientᵀd + dᵀ·hessian·d/2, for d in `steps`. */
export interface Expansion {
  readonly centre: readonly Interval[];
  readonly steps: readonly Interval[];
  readonly value: Interval;
  readonly gradient: readonly Interval[];
  /** The lower triangle. */
  readonly hessian: readonly (readonly Interval[])[];
}

/** The objective as a function of the variables that linear equalities leave free. */
export interface Reduced {
  readonly factorable: Factorable;
  /** The terms under the objective, in their order. Each binary one is a product or a quotient. */
  readonly places: readonly number[];
  readonly free: readonly number[];
  readonly solved: ReadonlyMap<number, Affine>;
}

/** Expands the objective about the middle of a box, by differentiation in interval arithmetic. */
export class Expander {
  readonly #reduced: Reduced;
  /** Each term at the centre… */
  readonly #values: Interval[];
  /** …and over the segments from there to the feasible points of the box, with its gradient. */
  readonly #ranges: Interval[];
  readonly #gradients: Interval[][];
  /** Whether a term is affine in the variables, so that its gradient never changes. */
  readonly #isAffine: boolean[] = [];
  readonly #partials: (readonly Interval[])[] = [];

  constructor(reduced: Reduced) {
    const { factorable, free, solved, places } = reduced;
    this.#reduced = reduced;
    this.#values = factorable.terms.map(() => ZERO);
    this.#ranges = this.#values.slice();
    this.#gradients = factorable.terms.map(() => []);
    for (const place of places) {
      const term = factorable.terms[place];
      const weights = solved.get(place)?.weights ?? new Map([[place, ONE]]);
      this.#gradients[place] = free.map((j) => weights.get(j) ?? ZERO);
      this.#isAffine[place] =
        term.kind === "variable" ||
        (term.kind === "sum" && term.operands.every((operand) => this.#isAffine[operand]));
      if (term.kind === "sum") this.#chain(place, term.weights);
    }
  }

  /** None unless the objective is twice differentiable throughout the box. */
  expand(box: Box): Expansion | undefined {
    const { factorable, free, solved } = this.#reduced;
    const [values, ranges] = [this.#values, this.#ranges];
    for (const j of free) {
      ranges[j] = interval(box.lower[j], box.upper[j]);
      if (!isBounded(ranges[j])) return undefined;
      values[j] = point(middleOf(ranges[j]));
    }
    for (const [j, { constant, weights }] of solved) {
      values[j] = constant;
      for (const [k, weight] of weights) values[j] = add(values[j], multiply(values[k], weight));
      ranges[j] = interval(
        Math.min(box.lower[j], values[j].low),
        Math.max(box.upper[j], values[j].high),
      );
    }
    const steps = free.map((j) => subtract(ranges[j], values[j]));
    const hessian = this.#forward(steps) && this.#hessian();
    if (!hessian) return undefined;
    const centre = free.map((j) => values[j]);
    return {
      centre,
      steps,
      value: values[factorable.objective],
      gradient: this.#gradient(),
      hessian,
    };
  }

  #forward(steps: readonly Interval[]): boolean {
    const { factorable, places } = this.#reduced;
    const [values, ranges] = [this.#values, this.#ranges];
    for (const place of places) {
      const term = factorable.terms[place];
      if (term.kind !== "variable") {
        if (!isSmooth(term, ranges)) return false;
        values[place] = rangeOf(term, values);
        ranges[place] = rangeOf(term, ranges);
        this.#partials[place] = partialsOf(term, ranges, ranges[place]);
        if (!this.#partials[place].every(isBounded)) return false;
        if (!this.#isAffine[place]) this.#chain(place, this.#partials[place]);
      }
      // The mean-value form, which knows of the equalities and of cancellation.
      let range = values[place];
      const gradient = this.#gradients[place];
      for (let i = 0; i < steps.length; i++) range = addProduct(range, gradient[i], steps[i]);
      ranges[place] = meet(ranges[place], range) ?? range;
    }
    return true;
  }

  #chain(place: number, partials: readonly Interval[]): void {
    const { operands } = this.#reduced.factorable.terms[place];
    const gradient = this.#gradients[place].fill(ZERO);
    for (let k = 0; k < operands.length; k++) {
      const inner = this.#gradients[operands[k]];
      for (let i = 0; i < gradient.length; i++) {
        gradient[i] = addProduct(gradient[i], inner[i], partials[k]);
      }
    }
  }

  /** The objective's derivative with respect to each term. */
  #adjoints(partialsAt: (place: number) => readonly Interval[]): Interval[] {
    const { factorable, places } = this.#reduced;
    const adjoints = factorable.terms.map(() => ZERO);
    adjoints[factorable.objective] = ONE;
    for (let i = places.length - 1; places[i] >= factorable.variableCount; i--) {
      const { operands } = factorable.terms[places[i]];
      const partials = partialsAt(places[i]);
      for (let k = 0; k < operands.length; k++) {
        adjoints[operands[k]] = addProduct(adjoints[operands[k]], partials[k], adjoints[places[i]]);
      }
    }
    return adjoints;
  }

  #gradient(): Interval[] {
    const { factorable, free, solved } = this.#reduced;
    const values = this.#values;
    const adjoints = this.#adjoints((t) => partialsOf(factorable.terms[t], values, values[t]));
    return free.map((j, i) => {
      let slope = adjoints[j];
      for (const k of solved.keys()) slope = addProduct(slope, this.#gradients[k][i], adjoints[k]);
      return slope;
    });
  }

  /** Σ adjoint·(the term's own second derivatives, along the gradients of its operands). */
  #hessian(): Interval[][] | undefined {
    const { factorable, places, free } = this.#reduced;
    const ranges = this.#ranges;
    const adjoints = this.#adjoints((place) => this.#partials[place]);
    const hessian = free.map((_, i) => new Array<Interval>(i + 1).fill(ZERO));
    for (const place of places) {
      const term = factorable.terms[place];
      if (term.kind === "sum" || term.kind === "variable") continue;
      const a = ranges[term.operands[0]];
      const u = this.#gradients[term.operands[0]];
      if (term.kind === "unary") {
        const curvature = term.over.curvature(a, term.over.range(a));
        if (!isBounded(curvature)) return undefined;
        addSquare(hessian, multiply(adjoints[place], curvature), u);
        continue;
      }
      const v = this.#gradients[term.operands[1]];
      if (term.operator === "multiply") addCross(hessian, adjoints[place], u, v);
      else {
        // With w = a/b, the second derivatives of a = w·b give those of w.
        const weight = divide(scale(adjoints[place], -1), ranges[term.operands[1]]);
        addCross(hessian, weight, this.#gradients[place], v);
      }
    }
    return hessian;
  }
}

function addProduct(sum: Interval, a: Interval, b: Interval): Interval {
  return isZero(a) ? sum : add(sum, multiply(a, b));
}

/** Adds weight·uuᵀ. */
function addSquare(hessian: Interval[][], weight: Interval, u: readonly Interval[]): void {
  for (let i = 0; i < u.length; i++) {
    if (isZero(u[i])) continue;
    const scaled = multiply(weight, u[i]);
    for (let j = 0; j < i; j++) hessian[i][j] = addProduct(hessian[i][j], u[j], scaled);
    hessian[i][i] = addProduct(hessian[i][i], square(u[i]), weight);
  }
}

/** Adds weight·(uvᵀ + vuᵀ). */
function addCross(
  hessian: Interval[][],
  weight: Interval,
  u: readonly Interval[],
  v: readonly Interval[],
): void {
  for (let i = 0; i < u.length; i++) {
    for (let j = 0; j <= i; j++) {
      const both = addProduct(addProduct(ZERO, u[i], v[j]), u[j], v[i]);
      hessian[i][j] = addProduct(hessian[i][j], both, weight);
    }
  }
}

function isSmooth(term: Term, ranges: readonly Interval[]): boolean {
  if (term.kind === "binary") {
    return term.operator === "multiply" || excludesZero(ranges[term.operands[1]]);
  }
  if (term.kind !== "unary") return true;
  const [a, domain] = [ranges[term.operands[0]], term.over.domain ?? WHOLE];
  return a.low >= domain.low && a.high <= domain.high;
}

function partialsOf(term: Term, ranges: readonly Interval[], value: Interval): readonly Interval[] {
  if (term.kind === "variable") return [];
  if (term.kind === "sum") return term.weights;
  const a = ranges[term.operands[0]];
  if (term.kind === "unary") return [term.over.slope(a, value)];
  return term.over.slopes(a, ranges[term.operands[1]], value);
}
