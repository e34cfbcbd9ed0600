import type { Box, Curvatures } from "@inset/core";
import { bytes } from "@inset/core/internal";
import type { Definition } from "../graph/definition.js";
import { Op } from "../graph/graph.js";

/** The kinds of term that are counted. A term is added or subtracted, and may be of the other two. */
const ADDED = 0;
const SUBTRACTED = 1;
const UNDIVIDED = 2;
const NONLINEAR = 3;
const KINDS = 4;
/** Counts stop here. */
const MANY = 3;

/**
 * Counts the terms of each function, in one pass over bytes. Most problems fit no restatement, and
 * this turns them away for next to nothing. It guesses at signs, since no proof rests on it.
 */
export class Census {
  /** For each node and then for each function, a count of each kind. A constant has no terms. */
  private readonly counts: Uint8Array;
  private readonly first: number;

  constructor(private readonly definition: Definition) {
    const { graph, roots, linear, quadratic, variables } = definition;
    const { ops, left, right, constants } = graph;
    this.first = ops.length;
    this.counts = bytes(KINDS * (ops.length + roots.length));
    const isNegative = bytes(ops.length);
    const { lower, upper } = variables;
    for (let node = 0; node < ops.length; node++) {
      const op = ops[node];
      const a = left[node];
      const b = right[node];
      if (op === Op.constant) isNegative[node] = constants[node] < 0 ? 1 : 0;
      else if (op === Op.variable) {
        if (lower[a] < upper[a]) this.addTerm(node, false, false, false);
      } else if (op === Op.add || op === Op.subtract) {
        this.addAll(node, a, false);
        this.addAll(node, b, op === Op.subtract);
      } else if (op === Op.negate) {
        isNegative[node] = isNegative[a] ^ 1;
        this.addAll(node, a, true);
      } else if (op === Op.multiply || op === Op.divide) {
        isNegative[node] = isNegative[a] ^ isNegative[b];
        if (this.terms(b) === 0) this.addAll(node, a, isNegative[b] === 1);
        else if (op === Op.multiply && this.terms(a) === 0)
          this.addAll(node, b, isNegative[a] === 1);
        else {
          const isDivided = op === Op.divide || this.isDivided(a) || this.isDivided(b);
          this.addTerm(node, isNegative[node] === 1, isDivided, true);
        }
      } else if (this.terms(a) > 0 || (b >= 0 && this.terms(b) > 0)) {
        this.addTerm(node, false, op === Op.power && isNegative[b] === 1, true);
      }
    }
    for (let index = 0; index < roots.length; index++) {
      if (roots[index] >= 0) this.addAll(this.first + index, roots[index], false);
      for (let k = linear.rowStarts[index]; k < linear.rowStarts[index + 1]; k++) {
        const j = linear.columns[k];
        if (linear.values[k] === 0 || lower[j] === upper[j]) continue;
        this.addTerm(this.first + index, linear.values[k] < 0, false, false);
      }
    }
    quadratic?.values.forEach((value, term) => {
      this.addTerm(this.first + quadratic.functions[term], value < 0, false, true);
    });
  }

  /** Whether the variables are positive, and each row has at most one term on its greater side. */
  mayBeGeometric(box: Box, hasObjective: boolean): boolean {
    const { lower, upper } = this.definition.constraints;
    for (let row = 0; row < lower.length; row++) {
      if (upper[row] < Infinity && this.count(this.first + row, SUBTRACTED) > 1) return false;
      if (lower[row] > -Infinity && this.count(this.first + row, ADDED) > 1) return false;
    }
    if (hasObjective && this.count(this.first + lower.length, SUBTRACTED) > 1) return false;
    return box.lower.every((low, j) => low >= 0 || low === box.upper[j]);
  }

  /** Whether each function that is known not to have its shape has a form that may have a twin. */
  mayHaveTwins({ objective, rows }: Curvatures, hasObjective: boolean): boolean {
    const { lower, upper } = this.definition.constraints;
    const last = this.first + rows.length;
    const isEpigraph = hasObjective && this.terms(last) === 1 && this.count(last, NONLINEAR) === 0;
    const isRatio = (entry: number) =>
      this.terms(entry) === 1 || this.count(entry, UNDIVIDED) === 0;
    const mayHaveTwin = (entry: number, greater: number) =>
      isRatio(entry) ||
      (this.count(entry, greater) === 1 && (entry !== last || this.terms(entry) < MANY)) ||
      (isEpigraph && this.count(entry, NONLINEAR) > 0 && this.count(entry, NONLINEAR) < MANY);
    const isConvex = objective === "affine" || objective === "convex";
    if (hasObjective && !isConvex && !mayHaveTwin(last, SUBTRACTED)) return false;
    let isFirst = true;
    return rows.every((curvature, row) => {
      const entry = this.first + row;
      const isCapped = upper[row] < Infinity;
      if (curvature === "affine" || !(isCapped || lower[row] > -Infinity)) return true;
      if (isCapped && lower[row] > -Infinity) return isRatio(entry);
      if (!isFirst || curvature === (isCapped ? "convex" : "concave")) return true;
      isFirst = false;
      return mayHaveTwin(entry, isCapped ? SUBTRACTED : ADDED);
    });
  }

  private count(entry: number, kind: number): number {
    return this.counts[KINDS * entry + kind];
  }

  private terms(entry: number): number {
    return this.count(entry, ADDED) + this.count(entry, SUBTRACTED);
  }

  private isDivided(node: number): boolean {
    return this.terms(node) === 1 && this.count(node, UNDIVIDED) === 0;
  }

  private add(entry: number, kind: number, count: number): void {
    this.counts[KINDS * entry + kind] = Math.min(MANY, this.count(entry, kind) + count);
  }

  private addTerm(entry: number, isSubtracted: boolean, isDivided: boolean, isNonlinear: boolean) {
    this.add(entry, isSubtracted ? SUBTRACTED : ADDED, 1);
    if (!isDivided) this.add(entry, UNDIVIDED, 1);
    if (isNonlinear) this.add(entry, NONLINEAR, 1);
  }

  private addAll(entry: number, from: number, isNegated: boolean): void {
    this.add(entry, isNegated ? SUBTRACTED : ADDED, this.count(from, ADDED));
    this.add(entry, isNegated ? ADDED : SUBTRACTED, this.count(from, SUBTRACTED));
    this.add(entry, UNDIVIDED, this.count(from, UNDIVIDED));
    this.add(entry, NONLINEAR, this.count(from, NONLINEAR));
  }
}
