import { defineStudy, methodSolver, presetSolver } from "@inset/bench";
import {
  adaptiveMargin,
  type BarrierMethodOptions,
  barrierMethod,
  decreasing,
  geometric,
  increasing,
  inverseSum,
  newton,
  shiftedPenaltyMethod,
} from "@inset/solver";
import { algorithm1, common, printedMargin } from "./common.js";

const algorithm2 = (options: Pick<BarrierMethodOptions, "margin" | "stop">) =>
  barrierMethod({ barrier: inverseSum(), schedule: decreasing(), minimizer: newton(), ...options });

export default defineStudy({
  name: "The printed methods against the adaptive ones",
  ...common,
  solvers: [
    methodSolver("Algorithm 1, printed", (task) =>
      algorithm1(printedMargin(task), geometric({ steps: 10, firstWeight: 1 })),
    ),
    methodSolver("Algorithm 2, printed", (task) =>
      algorithm2({ margin: printedMargin(task), stop: "level" }),
    ),
    methodSolver("Algorithm 1, adaptive", algorithm1(adaptiveMargin(), increasing())),
    methodSolver("Algorithm 2, adaptive", algorithm2({ margin: adaptiveMargin() })),
    methodSolver("Augmented Lagrangian", shiftedPenaltyMethod({ minimizer: newton() })),
    presetSolver(),
  ],
  epsilons: [1e-2, 1e-4, 1e-6, 1e-8, 1e-10],
});
