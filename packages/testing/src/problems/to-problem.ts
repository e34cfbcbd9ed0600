import type { Problem } from "@inset/core";
import { densePattern, lowerTrianglePattern } from "../patterns.js";
import { type Blueprint, column, pointAt, signedScale } from "./blueprint.js";
import { gradientAt, hessianAt, type Shape, valueAt } from "./shape.js";

/** The problem with exact dense derivatives, and with no analysis. */
export function toProblem(blueprint: Blueprint): Problem {
  const { variables, objective, rows } = blueprint;
  const size = variables.length;
  const units = column(blueprint, "unit");
  const offsetOf = (x: Float64Array) =>
    x.map((value, j) => value / units[j] - variables[j].optimum);
  const gradientOf = (shape: Shape, scale: number, offset: Float64Array) =>
    gradientAt(shape, offset).map((slope, j) => (scale * slope) / units[j]);
  const addHessian = (shape: Shape, scale: number, offset: Float64Array, values: Float64Array) => {
    const hessian = hessianAt(shape, offset);
    for (let i = 0, entry = 0; i < size; i++) {
      for (let j = 0; j <= i; j++)
        values[entry++] += (scale * hessian.get(i, j)) / units[i] / units[j];
    }
  };

  return {
    sense: "minimize",
    variables: {
      lower: pointAt(blueprint, column(blueprint, "lower")),
      upper: pointAt(blueprint, column(blueprint, "upper")),
      start: pointAt(blueprint, column(blueprint, "start")),
      name: (index) => variables[index].name,
    },
    constraints: {
      lower: Float64Array.from(rows, ({ relation }) => (relation === "<=" ? -Infinity : 0)),
      upper: Float64Array.from(rows, ({ relation }) => (relation === ">=" ? Infinity : 0)),
      linear: Uint8Array.from(rows, ({ shape }) => Number(shape.kind === "linear")),
      name: (row) => `c${row + 1}`,
    },
    jacobian: densePattern(rows.length, size),
    evaluate(x, values) {
      const offset = offsetOf(x);
      values.set(rows.map((row) => signedScale(row) * valueAt(row.shape, offset)));
      return objective.scale * valueAt(objective.shape, offset);
    },
    differentiate(x, gradient, jacobian) {
      const offset = offsetOf(x);
      gradient.set(gradientOf(objective.shape, objective.scale, offset));
      for (const [i, row] of rows.entries()) {
        jacobian.set(gradientOf(row.shape, signedScale(row), offset), i * size);
      }
    },
    hessian: () => ({
      pattern: lowerTrianglePattern(size),
      evaluate(x, objectiveWeight, multipliers, values) {
        const offset = offsetOf(x);
        addHessian(objective.shape, objectiveWeight * objective.scale, offset, values.fill(0));
        for (const [i, row] of rows.entries()) {
          addHessian(row.shape, multipliers[i] * signedScale(row), offset, values);
        }
      },
    }),
  };
}
