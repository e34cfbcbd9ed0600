import type { Problem, ResultBase } from "@inset/core";
import { arrange } from "@inset/core/internal";

type Named<Values> = Pick<
  ResultBase<Values>,
  "values" | "multipliers" | "boundMultipliers" | "expressions"
>;
type Vectors = Record<"x" | "y" | "z", readonly number[]>;

/** Up to this many names, filling the records costs less than setting up getters. */
const FEW = 200;

/**
 * Adds `values`, `multipliers`, `boundMultipliers` and any `expressions`. Large records of the first
 * three are built on first use, as they are slow to fill.
 */
export function withNames<Values, Rest extends Vectors>(
  problem: Problem<Values>,
  rest: Rest,
): Rest & Named<Values> {
  // Without `valuesAt`, `Values` is its default, a record by name.
  const shaped = (vector: readonly number[]) =>
    problem.valuesAt?.(vector) ?? (byName(problem.variables, vector) as Values);
  const nameMultipliers = () => byName(problem.constraints, rest.y);
  const { layout } = problem;
  const expressions = layout?.expressions.length
    ? { expressions: arrange(layout.expressions, layout.expressionsAt(rest.x)) }
    : undefined;
  if (rest.x.length + rest.y.length <= FEW) {
    return Object.assign(
      rest,
      { values: shaped(rest.x), multipliers: nameMultipliers(), boundMultipliers: shaped(rest.z) },
      expressions,
    );
  }
  let values: Values | undefined;
  let boundMultipliers: Values | undefined;
  let multipliers: Record<string, number> | undefined;
  return {
    ...rest,
    get values() {
      values ??= shaped(rest.x);
      return values;
    },
    get multipliers() {
      multipliers ??= nameMultipliers();
      return multipliers;
    },
    get boundMultipliers() {
      boundMultipliers ??= shaped(rest.z);
      return boundMultipliers;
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
