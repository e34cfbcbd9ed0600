import { checkOptions, type PrimalDual, type Problem, requireNumber } from "@inset/core";
import fc from "fast-check";
import {
  type Blueprint,
  column,
  pointAt,
  type Restatement,
  restate,
  signedScale,
} from "./blueprint.js";
import { constantsOf, type KnownConstants } from "./constants.js";
import { construct, type OptimumKind } from "./construct.js";
import { draws, type ProblemOptions } from "./draws.js";
import { type PlainDefinition, toDefinition } from "./to-definition.js";
import { toProblem } from "./to-problem.js";

/** A global minimum, with multipliers that prove it. There may be others. */
export interface KnownOptimum extends PrimalDual {
  /** Where it lies. */
  readonly kind: OptimumKind;
  /** f*. */
  readonly value: number;
}

/** A problem that was built around its answer. */
export interface KnownProblem {
  /** With exact first and second derivatives. It declares nothing about its convexity. */
  readonly problem: Problem;
  /** The same problem as text. Each row's constant stands on the right. */
  readonly definition: PlainDefinition;
  /** The answer. */
  readonly optimum: KnownOptimum;
  /** Satisfies the equalities, and is strictly inside every inequality and bound. */
  readonly slaterPoint: Float64Array;
  /** False when a row is only quasiconvex. The feasible set is convex in any case. */
  readonly convex: boolean;
  /** Absent unless the feasible set is known to be bounded. */
  readonly constants?: KnownConstants;
  /** The same problem in other units or another order. Powers of 2 rescale without rounding. */
  restate(change: Restatement): KnownProblem;
}

function describe(blueprint: Blueprint, kind: OptimumKind): KnownProblem {
  const { objective, rows } = blueprint;
  const inside = column(blueprint, "inside");
  const known: KnownProblem = {
    problem: toProblem(blueprint),
    definition: toDefinition(blueprint),
    optimum: {
      kind,
      x: pointAt(blueprint, new Float64Array(inside.length)),
      value: objective.scale * objective.shape.level,
      multipliers: Float64Array.from(
        rows,
        (row) => (objective.scale * row.multiplier) / signedScale(row),
      ),
    },
    slaterPoint: pointAt(blueprint, inside),
    convex: rows.every(({ shape }) => shape.kind !== "quasiconvex"),
    constants: constantsOf(blueprint),
    restate: (change) => describe(restate(blueprint, change), kind),
  };
  // A counterexample then prints as a model that can be pasted into a test.
  const print = () => `${JSON.stringify(known.definition)} with minimum ${known.optimum.value}`;
  return Object.assign(known, { [fc.toStringMethod]: print });
}

/**
 * Random problems whose optimum is known by construction, so that no solver is its own oracle: the
 * point, the active set and the multipliers come first, and the objective is built to fit them.
 */
export function knownProblems(options: ProblemOptions = {}): fc.Arbitrary<KnownProblem> {
  checkOptions("knownProblems", options, {
    rows: "optional",
    objectives: "optional",
    optima: "optional",
    bounds: "optional",
    maxVariables: "optional",
    maxInequalities: "optional",
    maxEqualities: "optional",
    bounded: "optional",
    spread: "optional",
  });
  const spread = requireNumber("spread", options.spread ?? 0, {
    integer: true,
    atLeast: 0,
    atMost: 100,
  });
  const factor = fc.integer({ min: -spread, max: spread }).map((power) => 2 ** power);
  const factors = fc.array(factor, { minLength: 7, maxLength: 7 });
  return fc
    .tuple(draws(options), factor, factors, factors)
    .map(([draw, objective, ofRows, ofVariables]) => {
      const blueprint = construct(draw);
      const rows = blueprint.rows.map((_, i) => ofRows[i % ofRows.length]);
      const variables = blueprint.variables.map((_, j) => ofVariables[j % ofVariables.length]);
      return describe(restate(blueprint, { objective, rows, variables }), draw.optimum);
    });
}
