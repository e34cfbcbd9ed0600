import { checkOptions, type StepAcceptance, type TrialStep } from "@inset/core";
import { fallsEnough, switchingLength } from "./descent.js";

/** The first width, as a multiple of the scale: wide enough for most full Newton steps. */
const FIRST_WIDTH = 100;
/** A step that is no descent step must end this far inside the funnel. */
const INSIDE = 0.9999;
/** After such a step, the funnel closes this share of the way to its violation. */
const CLOSING = 0.5;

/**
 * A funnel: a limit on the violation that only narrows. Within it a descent step must lower the
 * objective, and any other step narrows it. It keeps one number where the filter keeps a list.
 */
export function funnelAcceptance(): StepAcceptance;
export function funnelAcceptance(options = {}): StepAcceptance {
  checkOptions("funnelAcceptance", options, {});
  const isDescent = (step: TrialStep) => step.length > switchingLength(step);
  return {
    name: "funnel",
    prepare(scale) {
      let width = FIRST_WIDTH * scale;
      const widthFor = ({ origin }: TrialStep) => Math.max(width, origin.violation);
      return {
        accepts(step) {
          const { origin, trial, noise } = step;
          if (isDescent(step)) return trial.violation <= widthFor(step) && fallsEnough(step);
          const gains =
            trial.violation < origin.violation || trial.objective <= origin.objective + noise;
          return gains && trial.violation <= INSIDE * widthFor(step);
        },
        record(step) {
          if (isDescent(step)) return;
          width = widthFor(step) + CLOSING * (step.trial.violation - widthFor(step));
        },
      };
    },
  };
}
