import { crossProduct, defineStudy } from "@inset/bench";
import {
  adaptiveMargin,
  exponentialPenalty,
  huberPenalty,
  increasing,
  maxPenalty,
  normPenalty,
  penaltyMethod,
  powerSum,
} from "@inset/solver";
import { common, minimizers } from "./common.js";

const penalties = {
  squares: powerSum(),
  "power 1.5": powerSum({ exponent: 1.5 }),
  "power 1": powerSum({ exponent: 1 }),
  "4-norm squared": normPenalty({ order: 4 }),
  Huber: huberPenalty(),
  exponential: exponentialPenalty(),
  maximum: maxPenalty(),
};

export default defineStudy({
  name: "Penalties × minimizers",
  ...common,
  solvers: crossProduct({ penalty: penalties, minimizer: minimizers }, (parts) =>
    penaltyMethod({ ...parts, margin: adaptiveMargin(), schedule: increasing() }),
  ),
});
