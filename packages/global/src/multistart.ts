import {
  checkOptions,
  type Method,
  type Problem,
  type Run,
  requireNumber,
  type Task,
} from "@inset/core";
import { attempt } from "@inset/kit";
import type { PresetName } from "@inset/solver";
import { Findings } from "./findings.js";
import { furtherStarts } from "./further-starts.js";
import { localMethod } from "./local-method.js";

/** Options of {@link multistart}. */
export interface MultistartOptions {
  /** The local method: a preset, or one of your own. Default "auto". */
  readonly method?: PresetName | Method;
  /** How many starts, counting the problem's own. Default 100. */
  readonly starts?: number;
  /** The same seed gives the same starts, from 0 to 2³² − 1. Default 0. */
  readonly seed?: number;
}

/**
 * Runs a local method from the problem's start, and then from starts spread over its bounds. The
 * result has the best point, and lists the distinct `optima`. It claims a local optimum, unless
 * one run proves more, which ends the search.
 */
export function multistart(options: MultistartOptions = {}): Method {
  checkOptions("multistart", options, { method: "optional", starts: "optional", seed: "optional" });
  const { starts = 100, seed = 0 } = options;
  const local = localMethod("multistart.method", options.method);
  requireNumber("multistart.starts", starts, { integer: true, atLeast: 1 });
  requireNumber("multistart.seed", seed, { integer: true, atLeast: 0, below: 2 ** 32 });

  function* run(problem: Problem<unknown>, task: Task): Run {
    const findings = new Findings(problem, task);
    const from = (start: Float64Array, reason: string, multipliers?: Float64Array) =>
      // Another start's best point must not draw this run to itself.
      attempt(local, problem, { ...task, start, multipliers, incumbent: undefined }, reason);

    const first = yield* attempt(local, problem, task, `start 1 of ${starts}`);
    if (findings.add(first)) return first;
    const points = furtherStarts(problem, task.start, findings.minimum, seed);
    for (let count = 2; count <= starts; count++) {
      const outcome = yield* from(points.next().value, `start ${count} of ${starts}`);
      if (findings.add(outcome)) return outcome;
    }
    const lead = findings.lead();
    if (lead) {
      const warm = new Float64Array(first.multipliers.length);
      const outcome = yield* from(lead, "resumed: a run passed a lower point", warm);
      if (findings.add(outcome)) return outcome;
    }
    return findings.best ?? first;
  }
  return { name: `multistart of ${local.name}`, local, run };
}
