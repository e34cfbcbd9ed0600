import type { Shape } from "./shape.js";

/** A variable x = unit·(optimum + u). The other members are values of the offset u. */
export interface Variable {
  readonly name: string;
  readonly unit: number;
  readonly optimum: number;
  readonly lower: number;
  readonly upper: number;
  readonly start: number;
  /** Its value at a point that is strictly inside every inequality and bound. */
  readonly inside: number;
}

/** The function scale·shape(u). */
export interface Scaled {
  readonly shape: Shape;
  readonly scale: number;
}

/** A row that compares its function with 0. With ">=", the function is negated first. */
export interface Row extends Scaled {
  readonly relation: "<=" | ">=" | "==";
  /** At the optimum, with all scales 1. */
  readonly multiplier: number;
}

/**
 * A problem as data, stated around its optimum u = 0. Its numbers are short binary fractions, so
 * the optimality conditions hold exactly, and still do when the functions are multiplied out.
 */
export interface Blueprint {
  readonly variables: readonly Variable[];
  readonly objective: Scaled;
  readonly rows: readonly Row[];
}

/** Other units and another order for the same problem. What is left out stays as it is. */
export interface Restatement {
  /** A positive factor on the objective. */
  readonly objective?: number;
  /** A positive factor on each row, by its present index. */
  readonly rows?: readonly number[];
  /** A positive factor on each variable, by its present index. */
  readonly variables?: readonly number[];
  /** The present index of each row of the new problem. */
  readonly rowOrder?: readonly number[];
  /** The present index of each variable of the new problem. */
  readonly variableOrder?: readonly number[];
}

export function restate(blueprint: Blueprint, change: Restatement): Blueprint {
  const { variables, objective, rows } = blueprint;
  const { rowOrder = [...rows.keys()], variableOrder = [...variables.keys()] } = change;
  const reorder = (vector: Float64Array) => Float64Array.from(variableOrder, (j) => vector[j]);
  const rescale = ({ shape, scale }: Scaled, factor = 1): Scaled => ({
    shape: { ...shape, slope: reorder(shape.slope), directions: shape.directions.map(reorder) },
    scale: scale * factor,
  });
  return {
    variables: variableOrder.map((j) => ({
      ...variables[j],
      unit: variables[j].unit * (change.variables?.[j] ?? 1),
    })),
    objective: rescale(objective, change.objective),
    rows: rowOrder.map((i) => ({ ...rows[i], ...rescale(rows[i], change.rows?.[i]) })),
  };
}

/** The factor from a row's shape to the function that the problem states. */
export function signedScale({ relation, scale }: Row): number {
  return relation === ">=" ? -scale : scale;
}

/** One member of every variable. */
export function column(
  { variables }: Blueprint,
  member: Exclude<keyof Variable, "name">,
): Float64Array {
  return Float64Array.from(variables, (variable) => variable[member]);
}

/** The point x at an offset u. */
export function pointAt({ variables }: Blueprint, offset: Float64Array): Float64Array {
  return offset.map((u, j) => variables[j].unit * (variables[j].optimum + u));
}
