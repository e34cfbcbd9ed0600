import type { Lifting, Problem, Residuals } from "@inset/core";
import { analyze, once } from "../analysis/analysis.js";
import { Evaluator } from "../derivatives/evaluator.js";
import { type Plan, planOf } from "../derivatives/plan.js";
import { skeletonOf } from "../derivatives/skeleton.js";
import { lifter } from "../lift/lifter.js";
import { restatePiecewise } from "../piecewise/restatement.js";
import { restatements } from "../restate/level-sets.js";
import type { Definition } from "./definition.js";
import { asMinimization } from "./minimization.js";
import { residualsOf } from "./residuals.js";

/** Not enumerable, so a copy of a problem, which may have been altered, does not carry it. */
const source = /* @__PURE__ */ Symbol("definition");

/** Makes a problem with exact sparse derivatives. The definition must not change afterwards. */
export function compile(definition: Definition): Problem {
  return compiler()(definition);
}

/** Compiles definitions that differ only in constant nodes and limits, all by the first's plan. */
export function compiler(): (definition: Definition) => Problem {
  let plan: Plan | undefined;
  const lift = lifter(compiler);
  return (definition) => {
    const minimized = asMinimization(definition);
    plan ??= planOf(minimized);
    const evaluator = new Evaluator(minimized, plan);
    const { constraints } = definition;
    const { skeleton, kinked } = plan;
    const restated = once(() => (kinked && restatePiecewise(minimized, skeleton)) || minimized);
    let squares: { residuals: Residuals | undefined } | undefined;
    const analysis = analyze(minimized, restated, evaluator, plan.firstOrder.pattern);
    const { inLogarithms, levelSets } = restatements(minimized, analysis, compile);
    const problem: Problem = {
      sense: definition.sense,
      variables: definition.variables,
      constraints: {
        lower: constraints.lower,
        upper: constraints.upper,
        name: (row) => constraints.name(row),
        linear: plan.linear,
      },
      jacobian: plan.firstOrder.pattern,
      quadraticObjective: plan.quadraticObjective,
      kinked,
      evaluate: (x, rows) => evaluator.evaluate(x, rows),
      differentiate: (x, gradient, jacobian) => evaluator.differentiate(x, gradient, jacobian),
      hasSoundDerivatives: (x) => evaluator.hasSoundDerivatives(x),
      hessian: () => evaluator.hessian(),
      residuals() {
        squares ??= { residuals: residualsOf(minimized) };
        return squares.residuals;
      },
      analysis: { ...analysis, levelSets },
      lift: () =>
        restated() === minimized
          ? lift(minimized, skeleton, definition.sense)
          : liftRestated(restated(), definition.sense),
      inLogarithms,
    };
    return Object.defineProperty(problem, source, { value: definition });
  };
}

/** The structure of a restatement depends on the constants, so it shares no plan. */
function liftRestated(restated: Definition, sense: Problem["sense"]): Lifting {
  const skeleton = skeletonOf(restated.graph, restated.variables.start.length);
  return (
    lifter(compiler)(restated, skeleton, sense) ?? {
      problem: { ...compile(restated), sense, lift: undefined },
      extend: (x) => x.slice(),
    }
  );
}

/** What a problem was compiled from. Callbacks, and copies of a problem, have no definition. */
export function definitionOf(problem: Problem<unknown>): Definition | undefined {
  return Object.getOwnPropertyDescriptor(problem, source)?.value;
}
