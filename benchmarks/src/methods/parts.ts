import {
  applications,
  crossProduct,
  defineStudy,
  hockSchittkowski,
  quadraticFamily,
  quasiconvexFamily,
  uniformlyConvexFamily,
} from "@inset/bench";
import * as inset from "@inset/solver";

const members = { sizes: [10], seeds: [1] };

const interiorParts = {
  barrier: {
    logarithm: inset.logBarrier(),
    "log(1 + t)": inset.log1pBarrier(),
    inverse: inset.inverseSum(),
    "inverse squares": inset.inversePowerSum(),
  },
  update: {
    monotone: inset.monotoneUpdate(),
    adaptive: inset.adaptiveUpdate(),
    Mehrotra: inset.mehrotraUpdate(),
  },
  acceptance: {
    filter: inset.filterAcceptance(),
    merit: inset.meritAcceptance(),
    funnel: inset.funnelAcceptance(),
  },
};

export const penalties = {
  squares: inset.powerSum(),
  "power 1.5": inset.powerSum({ exponent: 1.5 }),
  cubes: inset.powerSum({ exponent: 3 }),
  Huber: inset.huberPenalty(),
  exponential: inset.exponentialPenalty(),
};

export default defineStudy({
  name: "The parts of the fast methods",
  problems: [
    ...hockSchittkowski(),
    ...uniformlyConvexFamily(members),
    ...quasiconvexFamily(members),
    ...quadraticFamily(members),
    ...applications(members),
  ],
  solvers: [
    ...crossProduct(interiorParts, (parts) => inset.withDefaults(inset.interiorPoint(parts))),
    ...crossProduct({ penalty: penalties }, (parts) =>
      inset.withDefaults(inset.augmentedLagrangian(parts)),
    ),
  ],
  timeLimit: 2,
  // The study compares counts, so nothing is repeated for timing.
  repeatFor: 0,
});
