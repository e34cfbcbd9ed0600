import { along, dot } from "../numbers.js";
import type { Blueprint, Row, Variable } from "./blueprint.js";
import { reachOf } from "./constants.js";
import { convexValue, type FunctionKind, type Shape } from "./shape.js";

/**
 * - "interior": no inequality or bound is active.
 * - "boundary": some row is active, and each active row has a positive multiplier.
 * - "degenerate": some active row has a zero multiplier, and two active rows may coincide.
 */
export type OptimumKind = "interior" | "boundary" | "degenerate";

/** Random numbers for one function. */
export interface ShapeDraw {
  readonly kind: FunctionKind;
  readonly slope: Float64Array;
  readonly directions: readonly Float64Array[];
  readonly expanded: boolean;
}

/** Whether a limit is active at the optimum, with the numbers for either case. */
interface LimitDraw {
  readonly active: boolean;
  readonly multiplier: number;
  readonly slack: number;
}

/** Random numbers for one inequality. */
interface RowDraw extends ShapeDraw, LimitDraw {
  readonly relation: "<=" | ">=";
}

/** Random numbers for one variable. */
export interface VariableDraw extends LimitDraw {
  readonly optimum: number;
  readonly start: number;
  readonly inside: number;
  readonly sides: "none" | "near" | "both";
}

/** The free choices in a problem. */
export interface Draw {
  readonly optimum: OptimumKind;
  readonly variables: readonly VariableDraw[];
  readonly objective: ShapeDraw;
  readonly value: number;
  readonly inequalities: readonly RowDraw[];
  readonly equalities: readonly { readonly slope: Float64Array; readonly multiplier: number }[];
  /** Whether to enclose a feasible set that may be unbounded. */
  readonly bounded: boolean;
}

function axes(like: Float64Array, length: number): Float64Array[] {
  return Array.from(like, (_, j) => like.map((_, k) => (j === k ? length : 0)));
}

function shapeOf({ kind, slope, directions, expanded }: ShapeDraw, level: number): Shape {
  const opposite = directions.reduce<Float64Array>(
    (rest, direction) => along(rest, direction, -1),
    slope.map(() => 0),
  );
  const spanning = [...directions, ...axes(slope, 0.5)];
  const byKind = {
    linear: [],
    quadratic: directions,
    quartic: directions,
    ellipsoid: spanning,
    quasiconvex: spanning,
    "log-sum-exp": [...directions, opposite],
  };
  return { kind, level, slope, directions: byKind[kind], expanded };
}

/** The near side is the one behind the optimum as seen from the inside point. It may be active. */
function variableOf(draw: VariableDraw, index: number): Variable {
  const { optimum, start, inside, sides, slack } = draw;
  const near = sides === "none" ? Infinity : draw.active ? 0 : slack;
  const far = sides === "both" ? Math.abs(inside) + slack : Infinity;
  const [lower, upper] = inside > 0 ? [-near, far] : [-far, near];
  return { name: `x${index + 1}`, unit: 1, optimum, start, inside, lower, upper };
}

/** Tilts the row along the first variable until the inside point has room in it. */
function inequalityOf(draw: RowDraw, inside: Float64Array): Row {
  const shape = shapeOf(draw, draw.active ? 0 : -draw.slack);
  const tilt = Math.max(0, Math.ceil(4 * convexValue(shape, inside) + 2) / 4);
  const slope = shape.slope.with(0, shape.slope[0] - tilt || -0.25);
  const multiplier = draw.active ? draw.multiplier : 0;
  return { shape: { ...shape, slope }, scale: 1, relation: draw.relation, multiplier };
}

/** The equalities are in echelon form, so independent, and pass through the inside point. */
function equalitiesOf({ equalities }: Draw, inside: Float64Array): Row[] {
  return equalities.map((draw, index) => {
    const slope = draw.slope.map((entry, j) => (j <= index ? 0 : j === index + 1 ? 1 : entry));
    slope[0] = -dot(slope, inside);
    const shape = shapeOf({ kind: "linear", slope, directions: [], expanded: false }, 0);
    return { shape, scale: 1, relation: "==", multiplier: draw.multiplier };
  });
}

function ballAround(inside: Float64Array): Row {
  const shape: Shape = {
    kind: "ellipsoid",
    level: -dot(inside, inside) - 2,
    slope: inside.map(() => 0),
    directions: axes(inside, 1),
    expanded: false,
  };
  return { shape, scale: 1, relation: "<=", multiplier: 0 };
}

/** Makes the active set fit the kind of optimum. */
function activeRows({ optimum, inequalities, variables }: Draw): RowDraw[] {
  if (optimum === "interior") return inequalities.map((row) => ({ ...row, active: false }));
  const [first, ...others] = inequalities;
  const pressed = { ...first, active: true };
  if (optimum === "boundary") {
    const limited = others.map((row, i) => ({
      ...row,
      active: row.active && i + 1 < variables.length,
    }));
    return [pressed, ...limited];
  }
  return [{ ...pressed, multiplier: 0 }, ...others, ...(first.active ? [pressed] : [])];
}

/** Builds the rows around u = 0, and then the objective whose gradient there balances them. */
export function construct(draw: Draw): Blueprint {
  const limits = draw.variables.map((variable, j) => ({
    ...variable,
    inside: j === 0 ? 1 : variable.inside,
    active: variable.active && variable.sides !== "none" && draw.optimum !== "interior",
  }));
  const inside = Float64Array.from(limits, (variable) => variable.inside);
  const rows = [
    ...activeRows(draw).map((row) => inequalityOf(row, inside)),
    ...equalitiesOf(draw, inside),
  ];
  const fromBounds = Float64Array.from(limits, (variable) =>
    variable.active ? Math.sign(variable.inside) * variable.multiplier : 0,
  );
  const slope = rows.reduce<Float64Array>(
    (rest, row) => along(rest, row.shape.slope, -row.multiplier),
    fromBounds,
  );
  const isConstant = draw.objective.kind === "linear" && slope.every((entry) => entry === 0);
  const kind = isConstant ? "ellipsoid" : draw.objective.kind;
  const objective = { shape: shapeOf({ ...draw.objective, kind, slope }, draw.value), scale: 1 };
  const blueprint = { variables: limits.map(variableOf), objective, rows };
  const needsBall = draw.bounded && reachOf(blueprint) === Infinity;
  return needsBall ? { ...blueprint, rows: [...rows, ballAround(inside)] } : blueprint;
}
