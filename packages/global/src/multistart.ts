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
 * A cold barrier draws most starts to one central path, past minima near the bounds. So one start in
 * so many is given as a warm one, which is slower but stays in its basin. Odd, to meet each spacing.
 */
const WARM_PERIOD = 3;

/**
 * Runs a local method from the problem's start, and then from starts spread over its bounds. The
 * result has the best point, and lists the distinct `optima`. It claims a local optimum, unless
 * a run proves more. A proof ends the search, but for one that leaves other roots to be listed.
 */
export function multistart(options: MultistartOptions = {}): Method {
  checkOptions("multistart", options, { method: "optional", starts: "optional", seed: "optional" });
  const { starts = 100, seed = 0 } = options;
  const local = localMethod("multistart.method", options.method);
  requireNumber("multistart.starts", starts, { integer: true, atLeast: 1 });
  requireNumber("multistart.seed", seed, { integer: true, atLeast: 0, below: 2 ** 32 });

  function* run(problem: Problem<unknown>, task: Task): Run {
    const findings = new Findings(problem, task);
    const from = (start: Float64Array, reason: string, isWarm: boolean) => {
      const multipliers = isWarm ? new Float64Array(problem.constraints.lower.length) : undefined;
      // Another start's best point must not draw this run to itself.
      return attempt(local, problem, { ...task, start, multipliers, incumbent: undefined }, reason);
    };

    const first = yield* attempt(local, problem, task, `start 1 of ${starts}`);
    if (findings.add(first)) return first;
    const points = furtherStarts(problem, task.start, findings.minimum, seed);
    for (let count = 2; count <= starts; count++) {
      const reason = `start ${count} of ${starts}`;
      const outcome = yield* from(points.next().value, reason, count % WARM_PERIOD === 0);
      if (findings.add(outcome)) return outcome;
    }
    const lead = findings.lead();
    if (lead) {
      const outcome = yield* from(lead, "resumed: a run passed a lower point", true);
      if (findings.add(outcome)) return outcome;
    }
    return findings.best ?? first;
  }
  return { name: `multistart of ${local.name}`, local, run };
}
