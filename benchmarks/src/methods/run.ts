import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { type JudgedRun, judge, type Records, writeReport } from "@inset/bench";
import { countAndMedian, grid } from "../grid.js";
import { section } from "../section.js";
import { conduct, resultsOf } from "../study.js";
import { penalties } from "./parts.js";

const PROFILE = "methods-profile.svg";
/** The profile shows this assembly, those that differ from it in one part, and two penalties. */
const BASELINE = ["logarithm", "monotone", "filter"];
const DRAWN_PENALTIES = ["squares", "Huber"];

const partsOf = (solver: string) => solver.split(" × ");
const iterations = ({ details }: JudgedRun) => details?.iterations;
const calls = ({ evaluations = 0, gradients = 0 }: JudgedRun) => evaluations + gradients;

/** Barriers × updates × acceptances in `interiorPoint`, and penalties in `augmentedLagrangian`. */
export async function run(write: boolean): Promise<string[]> {
  const records = await conduct("methods/parts");
  const profile = await drawProfile(records);
  if (write) copyFileSync(profile, new URL(`../../../docs/${PROFILE}`, import.meta.url));
  const runs = judge(records);
  const interior = grid(
    runs.filter(({ solver }) => !(solver in penalties)),
    {
      corner: "Barrier and update",
      row: ({ solver }) => partsOf(solver).slice(0, 2).join(", "),
      column: ({ solver }) => partsOf(solver)[2],
      cell: (own) => countAndMedian(own, iterations),
    },
  );
  const lagrangian = grid(
    runs.filter(({ solver }) => solver in penalties),
    {
      corner: "Penalty",
      row: ({ solver }) => solver,
      column: () => "Reached",
      cell: (own) => countAndMedian(own, calls),
    },
  );
  const reached = `problems reached of ${records.study.problems.length}`;
  const wrong = runs.filter((run) => run.falseClaim).length;
  // Only a run that gave an answer has a time.
  const broken = runs.filter((run) => run.seconds === undefined).length;
  return [
    section(`\`interiorPoint\`: ${reached} (median iterations).`, interior),
    section(`\`augmentedLagrangian\`: ${reached} (median calls).`, lagrangian),
    `Of ${runs.length} runs, ${wrong} made a false claim, and ${broken} broke or were declined.`,
    `![Performance profile, by calls of the functions and their gradients](./${PROFILE})`,
  ];
}

/** Returns the path of the figure. */
async function drawProfile(records: Records): Promise<string> {
  const isDrawn = (solver: string) =>
    DRAWN_PENALTIES.includes(solver) ||
    partsOf(solver).filter((part) => BASELINE.includes(part)).length >= BASELINE.length - 1;
  const solvers = records.study.solvers.filter(({ name }) => isDrawn(name));
  const runs = records.runs.filter(({ solver }) => isDrawn(solver));
  const folder = resultsOf("methods/selection");
  await writeReport({ ...records, study: { ...records.study, solvers }, runs }, folder);
  return join(folder, "profile-calls.svg");
}
