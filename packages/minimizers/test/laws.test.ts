import {
  backtracking,
  bfgs,
  conjugateGradient,
  gradientDescent,
  lbfgs,
  levelBundle,
  nelderMead,
  newton,
  strongWolfe,
  trustRegion,
} from "@inset/minimizers";
import { assertLineSearchLaws, assertMinimizerLaws } from "@inset/testing";
import { test } from "vitest";

test.for(
  Object.entries({
    newton: newton(),
    "newton with backtracking": newton({ lineSearch: backtracking() }),
    trustRegion: trustRegion(),
    bfgs: bfgs(),
    lbfgs: lbfgs(),
    "lbfgs with one pair": lbfgs({ memory: 1 }),
    conjugateGradient: conjugateGradient(),
    gradientDescent: gradientDescent(),
    nelderMead: nelderMead(),
    levelBundle: levelBundle(),
  }),
)("%s obeys the laws of a minimizer", ([, minimizer]) => assertMinimizerLaws(minimizer));

test.for([backtracking(), strongWolfe(), strongWolfe({ curvature: 0.01 })])(
  "$name obeys the laws of a line search",
  (lineSearch) => assertLineSearchLaws(lineSearch),
);
