import { hockSchittkowski, quasiconvexFamily, uniformlyConvexFamily } from "@inset/bench";
import {
  bfgs,
  conjugateGradient,
  gradientDescent,
  lbfgs,
  levelBundle,
  nelderMead,
  newton,
  trustRegion,
} from "@inset/solver";

const members = { sizes: [5, 30], seeds: [1] };

/** Small problems with inequalities only, as the two algorithms need. */
export const common = {
  problems: [
    ...hockSchittkowski().filter(({ name }) => ["HS12", "HS43", "HS65", "HS76"].includes(name)),
    ...uniformlyConvexFamily(members),
    ...quasiconvexFamily(members),
  ],
  timeLimit: 0.5,
  repeatFor: 0.02,
};

export const minimizers = {
  Newton: newton(),
  "trust region": trustRegion(),
  BFGS: bfgs(),
  "L-BFGS": lbfgs(),
  CG: conjugateGradient(),
  gradient: gradientDescent(),
  bundle: levelBundle(),
  "Nelder-Mead": nelderMead(),
};
