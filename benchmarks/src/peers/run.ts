import { type JudgedRun, judge, median, summarize } from "@inset/bench";
import { brief, grid, milliseconds } from "../grid.js";
import { section } from "../section.js";
import { conduct } from "../study.js";

/** Inset beside the JavaScript peers. */
export async function run(): Promise<string[]> {
  const nonlinear = await conduct("peers/nonlinear");
  const runs = judge(nonlinear);
  const table = summarize(nonlinear).map((row) => ({
    ...row,
    "Time / Inset's": relativeTime(runs, row.Solver, nonlinear.study.solvers[0].name),
  }));
  return [
    section("Nonlinear problems. The last column is a median over problems both reach.", table),
    section(
      "Quadratic programs, in ms. A star marks exact feasibility.",
      await timesOf("quadratic"),
    ),
    section("Linear programs, likewise.", await timesOf("linear")),
  ];
}

async function timesOf(study: string) {
  return grid(judge(await conduct(`peers/${study}`)), {
    corner: "Problem",
    row: (run) => run.problem,
    column: (run) => run.solver,
    cell: ([run]) => outcome(run),
  });
}

function relativeTime(runs: readonly JudgedRun[], solver: unknown, base: string): number {
  const reached = (name: unknown) => runs.filter((run) => run.reached && run.solver === name);
  const ratios = reached(solver).map((run) => {
    const other = reached(base).find(({ problem }) => problem === run.problem);
    return other && milliseconds(run) / milliseconds(other);
  });
  return median(ratios);
}

function outcome(run: JudgedRun): string {
  if (run.reached) return `${brief(milliseconds(run))}${run.exact ? " ★" : ""}`;
  return run.falseClaim ?? (run.status === "hung" ? "out of time" : run.status);
}
