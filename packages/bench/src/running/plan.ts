import { requireNumber } from "@inset/solver";
import type { RunKey, StudyDescription } from "../records/format.js";

/** One of several parts of a study, which together hold each run once. */
export interface Shard {
  /** Counts from 1. */
  readonly index: number;
  /** How many parts there are. */
  readonly count: number;
}

/** The runs of a shard. All solvers of one problem and ε share a shard, and so a machine. */
export function runsOf(study: StudyDescription, shard: Shard = { index: 1, count: 1 }): RunKey[] {
  const count = requireNumber("shard.count", shard.count, { atLeast: 1, integer: true });
  const index = requireNumber("shard.index", shard.index, {
    atLeast: 1,
    atMost: count,
    integer: true,
  });
  return study.epsilons
    .flatMap((epsilon) => study.problems.map(({ name }) => ({ problem: name, epsilon })))
    .filter((_, position) => position % count === index - 1)
    .flatMap(({ problem, epsilon }) =>
      study.solvers.map(({ name }) => ({ problem, solver: name, epsilon })),
    );
}
