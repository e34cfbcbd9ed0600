// However a model is written and solved, a claim about it is true. The answer is known beforehand,
// so no two restatements of one model can make different claims and both pass.
import { model } from "@inset/solver";
import { describe, expect, test } from "vitest";
import { write } from "./restatements.js";
import { drawTrials, isClaim, KINDS, runTrial, standingAt } from "./trials.js";

const [CASES, SEED] = (process.env.INSET_METAMORPHIC || "240").split(":").map(Number);

/** The share of the cases that each kind gets, and the least share of those that make a claim. */
const PLAN = [
  { kind: "feasible", share: 0.3, claims: 0.75, bounds: { duality: 0.5 } },
  { kind: "started at the edge of a root's domain", share: 0.075, claims: 0.5 },
  { kind: "with a distant optimum", share: 0.05, claims: 0.5 },
  { kind: "with an infimum that is not reached", share: 0.05, claims: 0.5 },
  { kind: "infeasible", share: 0.15, claims: 0.65 },
  { kind: "infeasible with an improving ray", share: 0.1, claims: 0.3 },
  { kind: "unbounded", share: 0.125, claims: 0.5 },
  { kind: "for the paper's algorithms", share: 0.15, claims: 0.4, bounds: { theorem: 0.25 } },
];

function describeFault({ faults, written, told, method, constants, epsilon, result }) {
  const { definition, optimum } = written;
  const setting = JSON.stringify({ definition, optimum, told, method, constants, epsilon });
  return `${faults.join("; ")}: ${setting} gave "${result.message}"`;
}

describe.each(PLAN)("models $kind", ({ kind, share, claims, bounds = {} }) => {
  const trials = drawTrials(kind, Math.ceil(share * CASES), SEED ?? 1);

  test("keep their known answer when restated", () => {
    for (const { drawn, change } of trials) {
      const written = write(KINDS[kind].build(drawn), change);
      const problem = model(written.definition);
      const { lower, upper, name } = problem.constraints;
      const equalities = [...lower.keys()].filter((i) => lower[i] === upper[i]).map(name);
      for (const witness of written.witnesses) {
        const { isWithin, broken } = standingAt(problem, witness);
        expect(isWithin).toBe(true);
        const isFeasible = broken.every((row) => equalities.includes(row));
        expect(isFeasible, JSON.stringify({ ...written, broken })).toBe(
          written.answer !== "infeasible",
        );
      }
      if (written.answer === "solved" && written.anchor.length === drawn.variables.length) {
        const error =
          standingAt(problem, written.anchor).objective - written.sense * written.optimum;
        expect(Math.abs(error)).toBeLessThanOrEqual(written.rounding);
      }
    }
  });

  test("get no false claim, and enough true ones", { timeout: 300 * CASES }, () => {
    const outcomes = trials.map((trial) => runTrial(trial));
    const faults = outcomes.filter(({ faults }) => faults.length > 0).map(describeFault);
    const shortest = faults.sort((a, b) => a.length - b.length).slice(0, 3);
    expect(shortest, `${faults.length} of ${trials.length} cases`).toEqual([]);

    const shareOf = (holds) =>
      outcomes.filter(({ result }) => holds(result)).length / trials.length;
    expect(shareOf(isClaim)).toBeGreaterThanOrEqual(claims);
    for (const [proof, least] of Object.entries(bounds)) {
      expect(shareOf(({ certificate }) => certificate.kind === proof)).toBeGreaterThanOrEqual(
        least,
      );
    }
  });
});
