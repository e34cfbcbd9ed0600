import type { Problem, ResultBase } from "@inset/core";

type Named<Values> = Pick<ResultBase<Values>, "values" | "multipliers">;

/** Adds `values` and `multipliers`. They are built on first use: a large record is slow to fill. */
export function withNames<Values, Rest extends Pick<ResultBase<Values>, "x" | "y">>(
  problem: Problem<Values>,
  rest: Rest,
): Rest & Named<Values> {
  let values: Values | undefined;
  let multipliers: Record<string, number> | undefined;
  return {
    ...rest,
    get values() {
      // Without `valuesAt`, `Values` is its default, a record by name.
      values ??= problem.valuesAt?.(rest.x) ?? (byName(problem.variables, rest.x) as Values);
      return values;
    },
    get multipliers() {
      multipliers ??= byName(problem.constraints, rest.y);
      return multipliers;
    },
  };
}

function byName(owner: { name(index: number): string }, vector: readonly number[]) {
  return Object.fromEntries(vector.map((value, index) => [owner.name(index), value]));
}
