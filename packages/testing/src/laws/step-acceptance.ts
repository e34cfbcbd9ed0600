import { checkOptions, type StepAcceptance, type TrialStep } from "@inset/core";
import fc from "fast-check";
import { magnitude } from "../numbers.js";
import { demand, type LawOptions, lawKeys, lawsOf } from "./law.js";

const SCALE = 10;
const signed = fc
  .tuple(magnitude(1e-3, 1e2), fc.constantFrom(1, -1))
  .map(([size, sign]) => size * sign);
const measures = fc.record({ violation: magnitude(1e-6, SCALE), objective: signed });
const steps: fc.Arbitrary<TrialStep> = fc.record({
  origin: measures,
  trial: measures,
  slope: signed,
  length: magnitude(1e-3, 1),
  noise: fc.constant(0),
});

/** Throws unless it takes steps that follow their model, refuses those that gain nothing, and is pure. */
export function assertStepAcceptanceLaws(
  acceptance: StepAcceptance,
  options: LawOptions = {},
): void {
  checkOptions("assertStepAcceptanceLaws", options, lawKeys);
  const law = lawsOf(acceptance, options);
  const histories = fc.record({ earlier: fc.array(steps, { maxLength: 6 }), step: steps });
  function testAfter(earlier: TrialStep[]) {
    const test = acceptance.prepare(SCALE);
    for (const step of earlier) if (test.accepts(step)) test.record(step);
    return test;
  }
  const demandAnswer = (answer: boolean, wanted: boolean) =>
    demand(answer === wanted, ["it accepts", answer], ["but must answer", wanted]);

  law("it takes a first step that does what its linear model says", steps, (step) => {
    const { origin, slope, length } = step;
    const trial = {
      violation: (1 - length) * origin.violation,
      objective: origin.objective + length * slope,
    };
    demandAnswer(testAfter([]).accepts({ ...step, trial }), true);
  });
  law("it refuses a step that raises both measures", histories, ({ earlier, step }) => {
    const trial = { violation: 2 * step.origin.violation, objective: step.origin.objective + 1 };
    demandAnswer(testAfter(earlier).accepts({ ...step, trial }), false);
  });
  law(
    "among feasible points, it refuses a rise along a downhill line",
    histories,
    ({ earlier, step }) => {
      const origin = { ...step.origin, violation: 0 };
      const trial = { violation: 0, objective: origin.objective + 1e-3 };
      const rising = { ...step, origin, trial, slope: -Math.abs(step.slope) };
      demandAnswer(testAfter(earlier).accepts(rising), false);
    },
  );
  law("asking changes nothing", histories, ({ earlier, step }) => {
    const asked = testAfter([]);
    for (const other of earlier) asked.accepts(other);
    demandAnswer(asked.accepts(step), testAfter([]).accepts(step));
  });
}
