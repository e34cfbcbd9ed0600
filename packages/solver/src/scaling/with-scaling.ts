import type { Method } from "@inset/core";
import { restateTask, runRestated } from "../restatement.js";
import { chooseScales } from "./choose-scales.js";
import { scaledProblem } from "./scaled-problem.js";

/** Runs a method with the objective, the rows and the variables brought to moderate sizes. */
export function withScaling(method: Method): Method {
  return {
    name: method.name,
    *run(problem, task) {
      const scales = chooseScales(problem, task.start);
      const isOne = (scale: number) => scale === 1;
      if (scales.objective === 1 && scales.rows.every(isOne) && scales.units.every(isOne)) {
        return yield* method.run(problem, task);
      }
      const scaled = scaledProblem(problem, scales);
      return yield* runRestated(method, scaled, restateTask(task, scaled));
    },
  };
}
