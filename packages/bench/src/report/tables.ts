import type { JudgedRun } from "../analysis/judge.js";
import { millisecondsOf } from "../analysis/summary.js";
import type { Records } from "../records/format.js";
import type { Table } from "./table.js";

function verdictOf({ falseClaim, exact, reached, status }: JudgedRun): string | undefined {
  if (falseClaim) return `false: ${falseClaim}`;
  if (reached) return exact ? "exact" : "reached";
  return status === "declined" ? undefined : "missed";
}

/** A row for each run. */
export function runTable(runs: readonly JudgedRun[]): Table {
  const details = [...new Set(runs.flatMap((run) => Object.keys(run.details ?? {})))];
  return runs.map((run) => {
    const own = new Map(Object.entries(run.details ?? {}));
    return {
      Problem: run.problem,
      Solver: run.solver,
      Epsilon: run.epsilon,
      Status: run.status,
      Verdict: verdictOf(run),
      Objective: run.point?.objective,
      Bound: run.bound,
      Gap: run.gap,
      Violation: run.violation,
      Milliseconds: millisecondsOf(run),
      Evaluations: run.evaluations,
      Gradients: run.gradients,
      ...Object.fromEntries(details.map((name) => [`Own ${name}`, own.get(name)])),
      Message: run.message,
    };
  });
}

/** What it takes to repeat a study: its solvers, problems and machines. */
export function provenance({ study, sessions }: Records): Record<string, Table> {
  const versions = new Map(sessions.flatMap((session) => Object.entries(session.versions)));
  return {
    Solvers: study.solvers.map(({ name, settings }) => ({
      Solver: name,
      Version: versions.get(name),
      Settings: settings,
    })),
    Machines: sessions.map(({ started, machine, workers }) => ({
      Started: started,
      Machine: machine,
      Workers: workers,
    })),
    Problems: study.problems.map(({ name, source, optimum, convex }) => ({
      Problem: name,
      Source: source,
      Optimum: optimum === undefined ? "the best found" : String(optimum),
      "Only global optima": convex ? "yes" : "not known",
    })),
  };
}
