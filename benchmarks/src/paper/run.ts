import { type JudgedRun, judge, median } from "@inset/bench";
import { brief, countAndMedian, type Grid, grid } from "../grid.js";
import { section } from "../section.js";
import { conduct } from "../study.js";

const familyOf = ({ problem }: JudgedRun) => problem.split("-")[0];
const epsilonOf = ({ epsilon }: JudgedRun) => `ε = ${epsilon.toExponential()}`;

/** The questions that the paper leaves open. */
export async function run(): Promise<string[]> {
  const schedules = judge(await conduct("paper/schedules"));
  const constants = judge(await conduct("paper/constants"));
  const methods = judge(await conduct("paper/methods"));
  const cost: Grid["cell"] = (runs) => countAndMedian(runs, (run) => run.evaluations);
  const wrong = [...schedules, ...constants, ...methods].filter((run) => run.falseClaim);
  return [
    section("Schedules: reached of 6 (median evaluations).", bySolver(schedules, cost)),
    section("The constants against what was needed. Medians.", slack(constants)),
    section("Methods: reached of 6 (median evaluations).", bySolver(methods, cost)),
    section("Methods: the largest gap / ε (how many say solved).", bySolver(methods, delivery)),
    `False claims: ${wrong.length}.`,
  ];
}

function bySolver(runs: readonly JudgedRun[], cell: Grid["cell"]) {
  const row = (run: JudgedRun) => `${familyOf(run)}: ${run.solver}`;
  return grid(runs, { corner: "Family and method", row, column: epsilonOf, cell });
}

function delivery(runs: readonly JudgedRun[]): string {
  const shares = runs.map(({ gap = Infinity, epsilon }) => gap / epsilon);
  return `${brief(Math.max(...shares))} (${runs.filter(({ status }) => status === "solved").length})`;
}

function slack(runs: readonly JudgedRun[]) {
  const caseOf = (run: JudgedRun) => `${familyOf(run)}, ${epsilonOf(run)}`;
  return [...new Set(runs.map(caseOf))].map((name) => {
    const details = runs.filter((run) => caseOf(run) === name).map((run) => run.details ?? {});
    const middle = (figure: (details: Readonly<Record<string, number>>) => number) =>
      brief(median(details.map(figure)));
    return {
      Family: name,
      "Theorem 3's p": middle(({ margin }) => margin),
      "Largest p / that": middle(({ margin, largestMargin }) => largestMargin / margin),
      "Sufficient C": middle(({ weight }) => weight),
      "That / least C": middle(({ weight, leastWeight }) => weight / leastWeight),
    };
  });
}
