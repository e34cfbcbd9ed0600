import type { Lagrangian, SparsePattern } from "@inset/core";
import { floats } from "@inset/core/internal";
import type { Definition } from "../graph/definition.js";
import type { Expansion } from "./expansion.js";
import { type HessianLayout, layOutHessian } from "./hessian-layout.js";
import { times } from "./rules.js";
import type { Skeleton } from "./skeleton.js";

/** Stands for an infinite entry, as x^1.5 has at 0, so that a Newton step can leave the point. */
const steep = 1e12;

/** The plan for the Hessian of the Lagrangian. */
export class SecondOrder {
  /** The lower triangle. */
  readonly pattern: SparsePattern;
  private readonly definition: Definition;
  private readonly skeleton: Skeleton;
  private readonly layout: HessianLayout;
  /** The derivative of the Lagrangian with respect to each base. */
  private readonly adjoints: Float64Array;
  /** The weight of each outer product. */
  private readonly weights: Float64Array;
  /** One dense row, which is all zero between uses. */
  private readonly denseRow: Float64Array;

  /** The skeleton must be that of the definition's graph. */
  constructor(definition: Definition, skeleton: Skeleton) {
    const { variableCount, seconds } = skeleton;
    this.definition = definition;
    this.skeleton = skeleton;
    this.layout = layOutHessian(definition, skeleton);
    this.pattern = this.layout.pattern;
    this.adjoints = floats(variableCount + seconds.length);
    this.weights = floats(variableCount + 2 * seconds.length);
    this.denseRow = floats(variableCount);
  }

  /** Writes the entries at the point of the expansion. */
  hessian(expansion: Expansion, lagrangian: Lagrangian, entries: Float64Array): void {
    this.weighRoots(expansion, lagrangian);
    expansion.propagateBack(this.adjoints, this.adjoints.length - 1);
    this.weighJunctions(expansion);
    this.layout.gradients.update(expansion.edgeSlopes);
    this.sumProducts(entries);
    this.addQuadraticTerms(lagrangian, entries);
  }

  private weighRoots({ slopes, curvatures }: Expansion, lagrangian: Lagrangian): void {
    const { objectiveWeight, multipliers } = lagrangian;
    const { roots } = this.definition;
    const { bases } = this.skeleton;
    const adjoints = this.adjoints.fill(0);
    const weights = this.weights.fill(0);
    for (let index = 0; index < roots.length; index++) {
      const root = roots[index];
      if (root < 0 || bases[root] < 0) continue;
      const weight = index === roots.length - 1 ? objectiveWeight : multipliers[index];
      adjoints[bases[root]] += times(weight, slopes[root]);
      weights[bases[root]] += times(weight, curvatures[root]);
    }
  }

  private weighJunctions({ edgeCurvatures, crosses }: Expansion): void {
    const { adjoints, weights } = this;
    const { variableCount, edges, seconds } = this.skeleton;
    for (let junction = 0; junction < seconds.length; junction++) {
      if (seconds[junction] === 0) continue;
      const adjoint = adjoints[variableCount + junction];
      weights[edges[2 * junction]] += times(adjoint, edgeCurvatures[2 * junction]);
      weights[edges[2 * junction + 1]] += times(adjoint, edgeCurvatures[2 * junction + 1]);
      weights[adjoints.length + junction] = times(adjoint, crosses[junction]);
    }
  }

  private sumProducts(entries: Float64Array): void {
    const { weights, denseRow } = this;
    const { pattern, gradients, stripStarts, strips } = this.layout;
    const { values } = gradients;
    const { columns } = gradients.pattern;
    for (let row = 0; row < denseRow.length; row++) {
      for (let strip = 4 * stripStarts[row]; strip < 4 * stripStarts[row + 1]; strip += 4) {
        const weight = times(weights[strips[strip]], values[strips[strip + 1]]);
        if (weight === 0) continue;
        const end = strips[strip + 3];
        for (let entry = strips[strip + 2]; entry < end; entry++) {
          denseRow[columns[entry]] += times(weight, values[entry]);
        }
      }
      for (let entry = pattern.rowStarts[row]; entry < pattern.rowStarts[row + 1]; entry++) {
        const sum = denseRow[pattern.columns[entry]];
        entries[entry] = Math.abs(sum) === Infinity ? Math.sign(sum) * steep : sum;
        denseRow[pattern.columns[entry]] = 0;
      }
    }
  }

  private addQuadraticTerms(lagrangian: Lagrangian, entries: Float64Array): void {
    const { quadratic, roots } = this.definition;
    if (!quadratic) return;
    const { objectiveWeight, multipliers } = lagrangian;
    const { functions, first, second, values } = quadratic;
    const { termTargets } = this.layout;
    for (let term = 0; term < values.length; term++) {
      const index = functions[term];
      const weight = index === roots.length - 1 ? objectiveWeight : multipliers[index];
      entries[termTargets[term]] += weight * values[term] * (first[term] === second[term] ? 2 : 1);
    }
  }
}
