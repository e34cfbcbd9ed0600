import { checkOptions, listInequalities, type MarginRule } from "@inset/core";
import fc from "fast-check";
import { magnitude, sum } from "../numbers.js";
import { type KnownProblem, knownProblems } from "../problems/known-problems.js";
import { demandAtMost, demandPositive, type LawOptions, lawKeys, lawsOf } from "./law.js";

/**
 * Throws unless the margin is positive, does not shrink as ε grows, and has a cost, if it states
 * one, that is possible. `ruleFor` makes the rule for a problem, whose constants it may use.
 */
export function assertMarginLaws(
  ruleFor: (known: Required<KnownProblem>) => MarginRule,
  options: LawOptions = {},
): void {
  checkOptions("assertMarginLaws", options, lawKeys);
  const problems = knownProblems({ bounded: true, maxVariables: 3, spread: 3 }).filter(
    hasConstants,
  );
  const [example] = fc.sample(problems, { numRuns: 1, seed: 1 });
  const law = lawsOf(ruleFor(example), options);
  const cases = fc.record({ known: problems, epsilon: magnitude(1e-6, 1e-2) });
  const requestFor = (known: KnownProblem, epsilon: number) => {
    const { rows } = listInequalities(known.problem.constraints);
    const multipliers = Array.from(rows, (row) => Math.abs(known.optimum.multipliers[row]));
    return { epsilon, multiplierSum: sum(multipliers), rounding: 1e-16 };
  };

  law("its margin is positive and finite", cases, ({ known, epsilon }) => {
    const { size } = ruleFor(known).prepare(known.problem)(requestFor(known, epsilon));
    demandPositive(["its margin", size]);
  });
  law("its margin does not shrink as ε grows", cases, ({ known, epsilon }) => {
    const rule = ruleFor(known);
    const sizeAt = (gap: number) => rule.prepare(known.problem)(requestFor(known, gap)).size;
    demandAtMost(["its margin for ε", sizeAt(epsilon)], ["that for 10ε", sizeAt(10 * epsilon)]);
  });
  // By convexity, a margin p costs at least p·‖y*‖₁.
  law("the cost that it states is not below the true one", cases, ({ known, epsilon }) => {
    const request = requestFor(known, epsilon);
    const { size, cost = Infinity } = ruleFor(known).prepare(known.problem)(request);
    demandAtMost(["the least true cost", size * request.multiplierSum], ["the stated cost", cost]);
  });
}

function hasConstants(known: KnownProblem): known is Required<KnownProblem> {
  return known.constants !== undefined;
}
