import type { Problem, Result } from "@inset/solver";
import { activeRows, type RowState, restingPlace } from "./activity.js";
import { counted, decimal, directed, paragraphs, table, wrap } from "./text.js";

const MOST_ROWS = 20;
const LONGEST_NAME = 44;

/** How to lay out a summary. */
export interface Layout {
  /** The width of prose. */
  readonly width: number;
  /** Whether long lists and names are shown in full. */
  readonly all: boolean;
}

/** A result for people. The verdict comes last, where a terminal leaves it in sight. */
export function summarize(
  problem: Problem<unknown>,
  result: Result<unknown>,
  layout: Layout,
): string[] {
  const { message, method, counts, seconds, certificate } = result;
  const effort = `${counted(counts.iterations, "iteration")}, ${decimal(seconds, 2)} s`;
  return paragraphs([
    point(problem, result, layout),
    constraints(problem, result, layout),
    attempts(result),
    table("<<", [...objective(problem, result), ["Method", `${method} (${effort})`]]),
    [
      ...wrap(message, layout.width),
      ...certificate.assumptions.flatMap(({ statement, basis }) =>
        wrap(statement, layout.width, `  Rests on (${basis}): `),
      ),
    ],
  ]);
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

function point({ variables }: Problem<unknown>, { x }: Result<unknown>, layout: Layout): string[] {
  const { lower, upper } = variables;
  return abridged([...x.keys()], layout, (shown) =>
    table("<><", [
      ["Variable", "Value", ""],
      ...shown.map((j) => [
        shortened(variables.name(j), layout),
        decimal(x[j]),
        restingPlace(x[j], lower[j], upper[j]),
      ]),
    ]),
  );
}

function constraints(problem: Problem<unknown>, result: Result<unknown>, layout: Layout): string[] {
  const name = ({ row }: RowState) => shortened(problem.constraints.name(row), layout);
  if (result.status === "infeasible") {
    return abridged(result.conflict, layout, (shown) => ["Constraints in conflict", ...shown]);
  }
  if (result.y.length === 0 || result.status === "unbounded") return [];
  const active = activeRows(problem, result);
  // Away from an optimum the multipliers mean nothing.
  if (result.status === "stopped" || result.status === "failed") {
    const violated = active.filter(({ slack }) => !(slack >= 0));
    if (violated.length === 0) return ["The point satisfies every constraint."];
    violated.sort((a, b) => a.slack - b.slack);
    return abridged(violated, layout, (shown) =>
      table("<>", [
        ["Violated constraint", "By"],
        ...shown.map((state) => [name(state), decimal(-state.slack, 2)]),
      ]),
    );
  }
  if (active.length === 0) return ["No constraint is active."];
  const { y } = result;
  if (active.length > MOST_ROWS) active.sort((a, b) => Math.abs(y[b.row]) - Math.abs(y[a.row]));
  return abridged(active, layout, (shown) =>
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

function abridged<Item>(
  items: readonly Item[],
  { all }: Layout,
  show: (shown: readonly Item[]) => string[],
): string[] {
  if (all || items.length <= MOST_ROWS) return show(items);
  const rest = `… and ${items.length - MOST_ROWS} more, which --all lists`;
  return [...show(items.slice(0, MOST_ROWS)), rest];
}

/** Keeps the end of a long name, where an index or a limit tells it from its neighbours. */
function shortened(name: string, { all }: Layout): string {
  const characters = [...name];
  if (all || characters.length <= LONGEST_NAME) return name;
  const half = LONGEST_NAME / 2;
  return [...characters.slice(0, half - 1), "…", ...characters.slice(-half)].join("");
}
