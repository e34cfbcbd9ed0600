import type { Hessian } from "@inset/core";
import { floats } from "@inset/core/internal";
import type { Definition, QuadraticParts } from "../graph/definition.js";
import { Expansion } from "./expansion.js";
import type { Plan } from "./plan.js";
import { hasInfiniteSlope } from "./rules.js";

/** Computes the functions of one definition and their derivatives, by a plan. */
export class Evaluator {
  private readonly definition: Definition;
  private readonly plan: Plan;
  private readonly expansion: Expansion;
  private readonly linearRows: boolean;
  private constantJacobian: Float64Array | undefined;
  private constantHessian: Float64Array | undefined;

  /** The plan may come from another definition with the same structure. */
  constructor(definition: Definition, plan: Plan) {
    this.definition = definition;
    this.plan = plan;
    this.expansion = new Expansion(definition.graph, plan.skeleton);
    this.linearRows = !plan.linear.includes(0);
  }

  /** Returns f(x), and writes c(x) into `rows`. */
  evaluate(x: Float64Array, rows: Float64Array): number {
    const { roots, linear, quadratic } = this.definition;
    const { rowStarts, columns, values } = linear;
    const nodeValues = this.expansion.values;
    const rowCount = roots.length - 1;
    this.expansion.evaluate(x);
    let sum = 0;
    for (let index = 0; index <= rowCount; index++) {
      sum = roots[index] < 0 ? 0 : nodeValues[roots[index]];
      const end = rowStarts[index + 1];
      for (let entry = rowStarts[index]; entry < end; entry++) {
        sum += values[entry] * x[columns[entry]];
      }
      if (index < rowCount) rows[index] = sum;
    }
    return quadratic ? this.addQuadraticTerms(quadratic, x, rows, sum) : sum;
  }

  /** Writes ∇f(x) and the entries of the Jacobian. */
  differentiate(x: Float64Array, gradient: Float64Array, jacobian: Float64Array): void {
    const { firstOrder } = this.plan;
    this.expansion.differentiate(x);
    firstOrder.gradient(this.expansion, x, gradient);
    if (!this.linearRows) {
      firstOrder.jacobian(this.expansion, x, jacobian);
      return;
    }
    if (!this.constantJacobian) {
      this.constantJacobian = floats(firstOrder.pattern.columns.length);
      firstOrder.jacobian(this.expansion, x, this.constantJacobian);
    }
    jacobian.set(this.constantJacobian);
  }

  /** Whether every operator has a finite slope at x, so that the chain rule holds. */
  hasSoundDerivatives(x: Float64Array): boolean {
    this.expansion.evaluate(x);
    return !hasInfiniteSlope(
      this.definition.graph,
      this.expansion.values,
      this.plan.skeleton.nonlinearNodes,
    );
  }

  /** Second derivatives. Those of a quadratic program are computed only once. */
  hessian(): Hessian {
    const secondOrder = this.plan.secondOrder();
    const { pattern } = secondOrder;
    const evaluate: Hessian["evaluate"] = (x, objectiveWeight, multipliers, values) => {
      this.expansion.differentiate(x);
      secondOrder.hessian(this.expansion, { objectiveWeight, multipliers }, values);
    };
    if (!this.linearRows || !this.plan.quadraticObjective) return { pattern, evaluate };
    return {
      pattern,
      evaluate: (_x, objectiveWeight, _multipliers, values) => {
        if (!this.constantHessian) {
          const { variables, roots } = this.definition;
          this.constantHessian = floats(pattern.columns.length);
          evaluate(floats(variables.start.length), 1, floats(roots.length), this.constantHessian);
        }
        const constant = this.constantHessian;
        for (let entry = 0; entry < constant.length; entry++) {
          values[entry] = objectiveWeight * constant[entry];
        }
      },
    };
  }

  private addQuadraticTerms(
    { functions, first, second, values }: QuadraticParts,
    x: Float64Array,
    rows: Float64Array,
    objectiveSoFar: number,
  ): number {
    const rowCount = this.definition.roots.length - 1;
    let objective = objectiveSoFar;
    for (let term = 0; term < values.length; term++) {
      const product = values[term] * x[first[term]] * x[second[term]];
      if (functions[term] === rowCount) objective += product;
      else rows[functions[term]] += product;
    }
    return objective;
  }
}
