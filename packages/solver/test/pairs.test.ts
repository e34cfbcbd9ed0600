// Every penalty and every barrier, with every minimizer that can handle it, on one set of problems.
import * as inset from "@inset/solver";
import { knownProblems } from "@inset/testing";
import { expect, test } from "vitest";
import { audit, describeShortest, draw } from "./audit.js";
import { BARRIERS, PENALTIES } from "./theorems/parts.js";

const problems = draw(
  knownProblems({
    bounds: ["none", "some", "all"],
    maxVariables: 3,
    maxInequalities: 3,
    bounded: true,
  }),
  8,
);

const FOR_KINKS = [inset.nelderMead(), inset.levelBundle()];
const FOR_SLOPES = [
  ...FOR_KINKS,
  inset.bfgs(),
  inset.lbfgs(),
  inset.conjugateGradient(),
  inset.gradientDescent(),
];
const SUITED = {
  kinked: FOR_KINKS,
  differentiable: FOR_SLOPES,
  "twice-differentiable": [...FOR_SLOPES, inset.newton(), inset.trustRegion()],
};
const REASONS = { kinked: /has kinks.*levelBundle/, differentiable: /second derivative.*bfgs/ };

const margin = inset.adaptiveMargin();
const families = [
  ...PENALTIES.map((penalty) => ({
    part: penalty,
    methodWith: (minimizer) =>
      inset.penaltyMethod({ penalty, margin, minimizer, schedule: inset.increasing() }),
  })),
  ...BARRIERS.map((barrier) => ({
    part: barrier,
    methodWith: (minimizer) =>
      inset.barrierMethod({ barrier, margin, minimizer, schedule: inset.decreasing() }),
  })),
];

test.each(families)(
  "$part.name solves them all, or refuses the minimizer",
  ({ part, methodWith }) => {
    for (const minimizer of SUITED["twice-differentiable"]) {
      if (!SUITED[part.smoothness].includes(minimizer)) {
        expect(() => methodWith(minimizer), minimizer.name).toThrow(inset.InputError);
        expect(() => methodWith(minimizer), minimizer.name).toThrow(REASONS[part.smoothness]);
        continue;
      }
      const audits = problems.map((known) =>
        audit(known, { method: methodWith(minimizer), epsilon: 1e-3 }),
      );
      const missed = audits.filter(
        ({ result, faults }) => result.status !== "solved" || faults.length > 0,
      );
      expect(describeShortest(missed), minimizer.name).toEqual([]);
    }
  },
);
