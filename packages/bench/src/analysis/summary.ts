import type { Records } from "../records/format.js";
import { printable, type Table } from "../report/table.js";
import { runsOf } from "../running/plan.js";
import { groupBy, type JudgedRun, judge } from "./judge.js";

/** The middle of the values that are present, or NaN if there are none. */
export function median(values: readonly (number | undefined)[]): number {
  const sorted = values.filter((value) => value !== undefined).sort((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Evaluations of the functions plus those of their derivatives. */
export function callsOf({ evaluations, gradients = 0 }: JudgedRun): number | undefined {
  return evaluations === undefined ? undefined : evaluations + gradients;
}

export function millisecondsOf({ seconds }: JudgedRun): number | undefined {
  return seconds === undefined ? undefined : 1000 * seconds;
}

/** A row for each solver that ran, with the most runs reached first. Medians are over those runs. */
export function summarize(records: Records): Table {
  const rows = [...groupBy(judge(records), (run) => run.solver)].map(([solver, runs]) => {
    const count = (test: (run: JudgedRun) => unknown) => runs.filter(test).length;
    const reached = runs.filter((run) => run.reached);
    return {
      Solver: solver,
      Tried: count(({ status }) => status !== "declined"),
      Reached: reached.length,
      Exact: count((run) => run.exact),
      Proved: count((run) => run.reached && run.bound !== undefined),
      False: count((run) => run.falseClaim),
      Broke: count(({ status }) => ["crashed", "hung", "out-of-memory"].includes(status)),
      "Median ms": median(reached.map(millisecondsOf)),
      "Median calls": median(reached.map(callsOf)),
    };
  });
  return rows.sort((a, b) => b.Reached - a.Reached || a["Median ms"] - b["Median ms"] || 0);
}

/** What a reader must know beside the summary: skipped solvers, missing runs, mixed hardware. */
export function caveats(records: Records): string[] {
  const { study, sessions, runs } = records;
  const ran = new Set(runs.map((run) => run.solver));
  const reasons = sessions.flatMap((session) => Object.entries(session.skipped));
  const skipped = new Map(reasons.filter(([solver]) => !ran.has(solver)));
  const notes = [...skipped].map(([solver, reason]) => `${solver} was skipped: ${reason}.`);
  const total = runsOf(study).filter(({ solver }) => !skipped.has(solver)).length;
  if (runs.length < total) notes.push(`Only ${runs.length} of the ${total} runs are recorded.`);
  const unjudged = new Set(
    judge(records).flatMap((r) => (r.optimum === undefined ? r.problem : [])),
  );
  if (unjudged.size > 0) {
    const names = [...unjudged].join(", ");
    notes.push(`With no optimum given or found, nothing counts on: ${names}.`);
  }
  if (new Set(sessions.map(({ machine }) => machine)).size > 1) {
    notes.push("The runs were made on different kinds of machine.");
  }
  return notes.map(printable);
}
