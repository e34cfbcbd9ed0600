import { defineStudy, methodSolver } from "@inset/bench";
import { geometric, increasing, singleStep } from "@inset/solver";
import { algorithm1, common, printedMargin } from "./common.js";

const schedules = {
  "N = 1": singleStep(),
  ...Object.fromEntries(
    [2, 5, 10, 20].map((steps) => [`N = ${steps}`, geometric({ steps, firstWeight: 1 })]),
  ),
  "C = 1, 10, 100, …": increasing(),
};

export default defineStudy({
  name: "One step against longer schedules",
  ...common,
  solvers: Object.entries(schedules).map(([name, schedule]) =>
    methodSolver(name, (task) => algorithm1(printedMargin(task), schedule)),
  ),
  epsilons: [1e-2, 1e-4, 1e-6],
});
