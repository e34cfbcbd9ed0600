import type { LocalOptimum, Problem, Result } from "@inset/solver";
import { activeRows, type RowState } from "./activity.js";
import { abridged, MOST_ROWS, type Style, shortened } from "./style.js";
import { counted, decimal, directed, paragraphs, table, wrap } from "./text.js";
import { values } from "./values.js";

/** What `solved` allows an equality at least, as a share of its size. */
const EQUALITY_TOLERANCE = 1e-8;
/** The list of optima shows their points if there are no more variables than this. */
const MOST_COORDINATES = 4;

/** A result for people. The verdict comes last, where a terminal leaves it in sight. */
export function summarize(
  problem: Problem<unknown>,
  result: Result<unknown>,
  style: Style,
): string[] {
  const { message, method, counts, seconds, certificate } = result;
  const { nodes, iterations } = counts;
  const work = nodes === undefined ? counted(iterations, "iteration") : counted(nodes, "node");
  const effort = `${work}, ${decimal(seconds, 2)} s`;
  return paragraphs([
    ...values(problem, result, style),
    constraints(problem, result, style),
    result.optima ? optima(problem, result.optima, style) : attempts(result),
    table("<<", [...objective(problem, result), ["Method", `${method} (${effort})`]]),
    [
      ...wrap(message, style.width),
      ...certificate.assumptions.flatMap(({ statement, basis }) =>
        wrap(statement, style.width, `  Rests on (${basis}): `),
      ),
    ],
  ]);
}

function optima(problem: Problem<unknown>, all: readonly LocalOptimum[], style: Style): string[] {
  if (all.length === 0) return [];
  const columns = problem.variables.lower.length <= MOST_COORDINATES ? [...all[0].x.keys()] : [];
  return abridged(all, style, (shown) =>
    table(`<>>${">".repeat(columns.length)}`, [
      [
        "Local optimum",
        "Objective",
        "Starts",
        ...columns.map((j) => shortened(problem.variables.name(j), style)),
      ],
      ...shown.map(({ objective, count, x }, place) => [
        String(place + 1),
        decimal(objective, 7),
        String(count),
        ...columns.map((j) => decimal(x[j], 5)),
      ]),
    ]),
  );
}

function attempts({ attempts = [] }: Result<unknown>): string[] {
  if (attempts.length < 2) return [];
  return table("<><<", [
    ["Attempt", "Iterations", "Outcome", "Reason"],
    ...attempts.map((each) => [each.method, String(each.iterations), each.outcome, each.reason]),
  ]);
}

function objective({ sense }: Problem<unknown>, result: Result<unknown>): string[][] {
  const { bound } = result.certificate;
  const rows = [["Objective", decimal(result.objective)]];
  if (bound === null) return rows;
  const limit =
    sense === "minimize"
      ? `at least ${directed(bound, "down")}`
      : `at most ${directed(bound, "up")}`;
  return [...rows, ["Optimum", limit]];
}

function constraints(problem: Problem<unknown>, result: Result<unknown>, style: Style): string[] {
  const name = ({ row }: RowState) => shortened(problem.constraints.name(row), style);
  if (result.status === "infeasible") {
    return abridged(result.conflict, style, (shown) => ["Constraints in conflict", ...shown]);
  }
  if (result.y.length === 0 || result.status === "unbounded") return [];
  const active = activeRows(problem, result);
  // Away from an optimum the multipliers mean nothing.
  if (result.status === "stopped" || result.status === "failed") {
    const violated = active.filter(({ row, relation, slack }) => {
      const size = Math.max(1, Math.abs(problem.constraints.lower[row]));
      return !(slack >= (relation === "=" ? -EQUALITY_TOLERANCE * size : 0));
    });
    if (violated.length === 0) return ["The point satisfies every constraint."];
    violated.sort((a, b) => a.slack - b.slack);
    return abridged(violated, style, (shown) =>
      table("<>", [
        ["Violated constraint", "By"],
        ...shown.map((state) => [name(state), decimal(-state.slack, 2)]),
      ]),
    );
  }
  if (active.length === 0) return ["No constraint is active."];
  const { y } = result;
  if (active.length > MOST_ROWS) active.sort((a, b) => Math.abs(y[b.row]) - Math.abs(y[a.row]));
  return abridged(active, style, (shown) =>
    table("<>>>", [
      ["Active constraint", "", "Slack", "Multiplier"],
      ...shown.map((state) => [
        name(state),
        state.relation,
        decimal(state.slack, 2),
        decimal(y[state.row], 6),
      ]),
    ]),
  );
}
