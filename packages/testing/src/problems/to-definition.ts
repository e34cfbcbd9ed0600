import { dot } from "../numbers.js";
import { type Blueprint, column, pointAt, type Row, signedScale } from "./blueprint.js";
import { exponentOf, quadraticPart, type Shape } from "./shape.js";

/** A problem as text, in the shape that `model()` takes. */
export interface PlainDefinition {
  /** The start and the finite bounds of each variable, by name. */
  readonly variables: Record<string, Partial<Record<"min" | "max" | "start", number>>>;
  /** The objective. */
  readonly minimize: string;
  /** The rows. */
  readonly subjectTo: string[];
}

/** A coefficient, and what it multiplies. Nothing stands for 1. */
type Term = readonly [number, string?];

function write(terms: readonly Term[]): string {
  const parts = terms
    .filter(([coefficient]) => coefficient !== 0)
    .map(([coefficient, factor]) => {
      const size = Math.abs(coefficient);
      const product = factor === undefined ? size : size === 1 ? factor : `${size}*${factor}`;
      return `${coefficient < 0 ? "-" : "+"} ${product}`;
    });
  return parts.join(" ").replace(/^\+ /, "").replace(/^- /, "-") || "0";
}

function times(scale: number, terms: readonly Term[]): Term[] {
  return terms.map(([coefficient, factor]) => [scale * coefficient, factor]);
}

/** level + slopeᵀu, in terms of x. */
function affineTerms(blueprint: Blueprint, slope: Float64Array, level = 0): Term[] {
  const linear = blueprint.variables.map(({ unit, name }, j): Term => [slope[j] / unit, name]);
  return [...linear, [level - dot(slope, column(blueprint, "optimum"))]];
}

function monomials(blueprint: Blueprint, shape: Shape): Term[] {
  const { variables } = blueprint;
  const hessian = quadraticPart(shape);
  const optimum = column(blueprint, "optimum");
  const pull = optimum.map((_, i) => dot(Float64Array.from(hessian.getRow(i)), optimum));
  const products = variables.flatMap((left, i) =>
    variables.slice(0, i + 1).map((right, j): Term => {
      const coefficient = hessian.get(i, j) / left.unit / right.unit;
      return i === j
        ? [coefficient / 2, `${left.name}^2`]
        : [coefficient, `${right.name}*${left.name}`];
    }),
  );
  const slope = shape.slope.map((entry, j) => entry - pull[j]);
  return [...products, ...affineTerms(blueprint, slope, shape.level - dot(pull, optimum) / 2)];
}

function termsOf(blueprint: Blueprint, shape: Shape): Term[] {
  const { kind, level, slope, directions } = shape;
  const affine = (vector: Float64Array) => write(affineTerms(blueprint, vector));
  if (kind === "quasiconvex") {
    return [[1, `atan(${write(termsOf(blueprint, { ...shape, kind: "ellipsoid" }))})`]];
  }
  if (kind === "log-sum-exp") {
    const exponents = directions.map((direction) => affine(direction.map((d, j) => d + slope[j])));
    const total = exponents.map((exponent) => `exp(${exponent})`).join(" + ");
    return [[1, `log(${total})`], [level - Math.log(directions.length)]];
  }
  if (shape.expanded && kind !== "quartic") return monomials(blueprint, shape);
  const powers = directions.map(
    (direction): Term => [1, `(${affine(direction)})^${exponentOf(shape)}`],
  );
  return [...powers, ...affineTerms(blueprint, slope, level)];
}

function writeRow(blueprint: Blueprint, row: Row): string {
  const terms = times(signedScale(row), termsOf(blueprint, row.shape));
  const left = terms.filter(([, factor]) => factor !== undefined);
  const right = terms.filter(([, factor]) => factor === undefined);
  return `${write(left)} ${row.relation} ${write(times(-1, right))}`;
}

export function toDefinition(blueprint: Blueprint): PlainDefinition {
  const { variables, objective, rows } = blueprint;
  const [min, max, start] = (["lower", "upper", "start"] as const).map((member) =>
    pointAt(blueprint, column(blueprint, member)),
  );
  const entries = variables.map(({ name }, j) => [
    name,
    {
      ...(min[j] > -Infinity && { min: min[j] }),
      ...(max[j] < Infinity && { max: max[j] }),
      start: start[j],
    },
  ]);
  return {
    variables: Object.fromEntries(entries),
    minimize: write(times(objective.scale, termsOf(blueprint, objective.shape))),
    subjectTo: rows.map((row) => writeRow(blueprint, row)),
  };
}
