import { checkOptions, type SearchOrigin, type StepAcceptance } from "@inset/core";
import { ARMIJO } from "./descent.js";

/** ρ in Nocedal and Wright's equation 18.33: the share of the promised fall that is the violation's. */
const VIOLATION_SHARE = 0.5;
/** The first ν, which only breaks ties. */
const FIRST_PENALTY = 1e-6;

/**
 * The exact merit function φ + ν·θ, which each step must lower. ν rises whenever a direction would
 * not go downhill on it.
 */
export function meritAcceptance(): StepAcceptance;
export function meritAcceptance(options = {}): StepAcceptance {
  checkOptions("meritAcceptance", options, {});
  return {
    name: "merit function",
    prepare() {
      let penalty = FIRST_PENALTY;
      const penaltyFor = ({ origin: { violation }, slope }: SearchOrigin) =>
        Math.max(penalty, violation > 0 ? slope / ((1 - VIOLATION_SHARE) * violation) : 0);
      return {
        accepts(step) {
          const { origin, trial, length, slope, noise } = step;
          const nu = penaltyFor(step);
          const rise =
            trial.objective - origin.objective + nu * (trial.violation - origin.violation);
          return rise <= ARMIJO * length * Math.min(0, slope - nu * origin.violation) + noise;
        },
        record(step) {
          penalty = penaltyFor(step);
        },
      };
    },
  };
}
