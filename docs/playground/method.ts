import { branchAndBound, multistart } from "@inset/global";
import * as inset from "@inset/solver";
import type { Choice, Settings } from "./settings.js";

/** Far above the library's default, so that a large ε gives an inset set that the eye can see. */
const LARGEST_MARGIN = 0.5;

const PENALTIES: Record<Choice<"penalty">, () => inset.Penalty> = {
  squares: inset.powerSum,
  cubes: () => inset.powerSum({ exponent: 3 }),
  huber: inset.huberPenalty,
  exponential: inset.exponentialPenalty,
  exact: () => inset.powerSum({ exponent: 1 }),
  maximum: inset.maxPenalty,
};

const BARRIERS: Record<Choice<"barrier">, () => inset.Barrier> = {
  inverse: inset.inverseSum,
  inverseSquares: inset.inversePowerSum,
  logarithm: inset.logBarrier,
  log1p: inset.log1pBarrier,
  maximum: inset.maxBarrier,
};

const MINIMIZERS: Record<Choice<"minimizer">, () => inset.Minimizer> = {
  newton: inset.newton,
  trustRegion: inset.trustRegion,
  bfgs: inset.bfgs,
  lbfgs: inset.lbfgs,
  conjugateGradient: inset.conjugateGradient,
  levelBundle: inset.levelBundle,
  nelderMead: inset.nelderMead,
};

const MARGINS: Record<Choice<"margin">, () => inset.MarginRule> = {
  adaptive: () => inset.adaptiveMargin({ largest: LARGEST_MARGIN }),
  slater: () => inset.fromSigma({ sigma: inset.slaterSigma() }),
  modulus: () => inset.fromSigma({ sigma: inset.derivedModulus() }),
};

/** Composes the chosen parts. Parts that cannot work together throw an `InputError`. */
export function methodFor(settings: Settings): inset.Method | "auto" {
  const { method, firstWeight, factor } = settings;
  if (method === "auto") return method;
  if (method === "global") return branchAndBound();
  if (method === "multistart") return multistart();
  const penalty = PENALTIES[settings.penalty]();
  const barrier = BARRIERS[settings.barrier]();
  const margin = MARGINS[settings.margin]();
  const minimizer = MINIMIZERS[settings.minimizer]();
  if (method === "interior") return inset.interiorPoint({ barrier });
  if (method === "lagrangian") return inset.augmentedLagrangian({ penalty, minimizer });
  if (method === "penalty") {
    const schedule = inset.increasing({ firstWeight, factor });
    return inset.penaltyMethod({ penalty, margin, minimizer, schedule });
  }
  const schedule = inset.decreasing({ firstWeight, factor });
  return inset.barrierMethod({ barrier, margin, minimizer, schedule });
}
