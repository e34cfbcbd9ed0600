import type { Problem, ResultBase } from "@inset/core";
import { arrange } from "@inset/core/internal";

type Named<Values> = Pick<ResultBase<Values>, "values" | "multipliers" | "expressions">;

/** Up to this many names, filling the records costs less than setting up getters. */
const FEW = 200;

/**
 * Adds `values`, `multipliers` and any `expressions`. Large records of the first two are built on
 * first use, as they are slow to fill.
 */
export function withNames<Values, Rest extends Pick<ResultBase<Values>, "x" | "y">>(
  problem: Problem<Values>,
  rest: Rest,
): Rest & Named<Values> {
  // Without `valuesAt`, `Values` is its default, a record by name.
  const nameValues = () =>
    problem.valuesAt?.(rest.x) ?? (byName(problem.variables, rest.x) as Values);
  const nameMultipliers = () => byName(problem.constraints, rest.y);
  const { layout } = problem;
  const expressions = layout?.expressions.length
    ? { expressions: arrange(layout.expressions, layout.expressionsAt(rest.x)) }
    : undefined;
  if (rest.x.length + rest.y.length <= FEW) {
    return Object.assign(
      rest,
      { values: nameValues(), multipliers: nameMultipliers() },
      expressions,
    );
  }
  let values: Values | undefined;
  let multipliers: Record<string, number> | undefined;
  return {
    ...rest,
    get values() {
      values ??= nameValues();
      return values;
    },
    get multipliers() {
      multipliers ??= nameMultipliers();
      return multipliers;
    },
    ...expressions,
  };
}

function byName(owner: { name(index: number): string }, vector: readonly number[]) {
  const record: Record<string, number> = {};
  for (let index = 0; index < vector.length; index++) {
    const name = owner.name(index);
    const value = vector[index];
    if (name !== "__proto__") record[name] = value;
    else
      Object.defineProperty(record, name, {
        value,
        enumerable: true,
        writable: true,
        configurable: true,
      });
  }
  return record;
}
