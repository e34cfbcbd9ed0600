import { InputError, requireNumber } from "@inset/core";
import fc from "fast-check";
import { vector } from "../numbers.js";
import type { Draw, OptimumKind, ShapeDraw, VariableDraw } from "./construct.js";
import type { FunctionKind } from "./shape.js";

/** Which problems to draw. Each list gives the choices, and one is drawn at a time. */
export interface ProblemOptions {
  /** The kinds of inequality. By default all the convex ones. */
  readonly rows?: readonly FunctionKind[];
  /** The kinds of objective. By default all. A linear one that would be constant is curved. */
  readonly objectives?: readonly Exclude<FunctionKind, "quasiconvex">[];
  /** Where the optimum lies. By default anywhere. */
  readonly optima?: readonly OptimumKind[];
  /** How many of the variables have bounds. By default "none". */
  readonly bounds?: readonly ("none" | "some" | "all")[];
  /** The most variables. 5 by default. */
  readonly maxVariables?: number;
  /** The most inequalities, before a repeated row or an enclosing ball. 4 by default. */
  readonly maxInequalities?: number;
  /** The most linear equalities. 0 by default. */
  readonly maxEqualities?: number;
  /** Adds an inactive ball where nothing else bounds the feasible set, so `constants` is known. */
  readonly bounded?: boolean;
  /** Scales the objective, each row and each variable by up to 2 to ± this power. 0 by default. */
  readonly spread?: number;
}

const CONVEX = ["linear", "quadratic", "ellipsoid", "log-sum-exp", "quartic"] as const;
const OPTIMA = ["boundary", "degenerate", "interior"] as const;
const SIDES = { none: ["none"], some: ["none", "near", "both"], all: ["both"] } as const;

function oneOf<Choice extends string>(
  path: string,
  given: readonly Choice[],
  known: readonly Choice[],
) {
  if (given.length > 0 && given.every((choice) => known.includes(choice))) {
    return fc.constantFrom(...given);
  }
  throw new InputError(`must list one or more of ${known.join(", ")}`, { path });
}

/** Multiples of 1/4, on which sums and products are exact. */
function quarters(least: number, most: number): fc.Arbitrary<number> {
  return fc.integer({ min: 4 * least, max: 4 * most }).map((count) => count / 4);
}

function limitDraws() {
  return { active: fc.boolean(), multiplier: quarters(0.25, 4), slack: quarters(0.25, 3) };
}

function shapeDraws(kinds: fc.Arbitrary<FunctionKind>, size: number) {
  const direction = vector(quarters(-1, 1), size).filter((entries) => entries.some(Boolean));
  return {
    kind: kinds,
    slope: vector(fc.oneof(fc.constant(0), quarters(-2, 2), quarters(-2, 2)), size),
    directions: fc.array(direction, { minLength: 1, maxLength: 3 }),
    expanded: fc.boolean(),
  };
}

function variableDraws(bounds: keyof typeof SIDES): fc.Arbitrary<VariableDraw> {
  return fc.record({
    ...limitDraws(),
    optimum: quarters(-4, 4),
    start: quarters(-3, 3),
    inside: fc.constantFrom(0.25, -0.25, 0.5, -0.5),
    sides: fc.constantFrom(...SIDES[bounds]),
  });
}

/** The free choices of random problems. */
export function draws(options: ProblemOptions): fc.Arbitrary<Draw> {
  const { maxVariables = 5, maxInequalities = 4, maxEqualities = 0, bounded = false } = options;
  requireNumber("maxVariables", maxVariables, { integer: true, atLeast: 1 });
  requireNumber("maxInequalities", maxInequalities, { integer: true, atLeast: 1 });
  requireNumber("maxEqualities", maxEqualities, { integer: true, atLeast: 0 });
  const rows = oneOf("rows", options.rows ?? CONVEX, [...CONVEX, "quasiconvex"]);
  const objectives = oneOf("objectives", options.objectives ?? CONVEX, CONVEX);
  const optimum = oneOf("optima", options.optima ?? OPTIMA, OPTIMA);
  const bounds = oneOf("bounds", options.bounds ?? ["none"], ["none", "some", "all"] as const);

  return fc.tuple(fc.integer({ min: 1, max: maxVariables }), bounds).chain(([size, sides]) => {
    const relation = fc.constantFrom("<=", ">=");
    const inequality = fc.record({ ...shapeDraws(rows, size), ...limitDraws(), relation });
    const equality = fc.record({
      slope: vector(quarters(-2, 2), size),
      multiplier: quarters(-2, 2),
    });
    return fc.record({
      optimum,
      variables: fc.array(variableDraws(sides), { minLength: size, maxLength: size }),
      objective: fc.record<ShapeDraw>(shapeDraws(objectives, size)),
      value: quarters(-8, 8),
      inequalities: fc.array(inequality, { minLength: 1, maxLength: maxInequalities, size: "max" }),
      equalities: fc.array(equality, { maxLength: Math.min(maxEqualities, size - 1), size: "max" }),
      bounded: fc.constant(bounded),
    });
  });
}
