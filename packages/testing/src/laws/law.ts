import type { OptionKeys } from "@inset/core";
import fc from "fast-check";
import { distance } from "../numbers.js";

/** How hard to try a plugin. */
export interface LawOptions {
  /** Random cases for each law. 100 by default, or 20 where a case is a whole minimisation. */
  readonly runs?: number;
  /** The same seed gives the same cases. 1 by default. */
  readonly seed?: number;
}

export const lawKeys: OptionKeys<LawOptions> = { runs: "optional", seed: "optional" };

/** Throws if `check` throws for some case. */
export type Law = <Case>(
  statement: string,
  cases: fc.Arbitrary<Case>,
  check: (given: Case) => void,
) => void;

/**
 * Checks laws of one plugin. An error names the plugin, the law and a small counterexample, and
 * shows the values that disagree there.
 */
export function lawsOf(plugin: { readonly name: string }, options: LawOptions): Law {
  const { runs = 100, seed = 1 } = options;
  return (statement, cases, check) => {
    const details = fc.check(fc.property(cases, check), { numRuns: runs, seed });
    if (!details.failed) return;
    const given = fc.stringify(details.counterexample?.[0]);
    const cause = details.errorInstance;
    const finding = cause instanceof Error ? cause.message : String(cause);
    throw new Error(`${plugin.name} breaks the law "${statement}", given ${given}\n${finding}`, {
      cause,
    });
  };
}

/** A value, and what it is in words. */
type Named<Value = number> = readonly [name: string, value: Value];

/** Throws unless `holds`, and shows the two values that were compared. */
export function demand(holds: boolean, ...values: [Named<unknown>, Named<unknown>]): void {
  if (holds) return;
  const shown = (value: unknown) =>
    value instanceof Float64Array ? `[${value.join(", ")}]` : String(value);
  throw new Error(values.map(([name, value]) => `  ${name}: ${shown(value)}`).join("\n"));
}

/** left ≤ right, but for the rounding of numbers of this size. NaN fails. */
export function demandAtMost(left: Named, right: Named, size = Math.abs(right[1])): void {
  demand(left[1] <= right[1] + 1e-12 * size, left, [`must be at most ${right[0]}`, right[1]]);
}

/** left > right. NaN fails. */
export function demandAbove(left: Named, right: Named): void {
  demand(left[1] > right[1], left, [`must be above ${right[0]}`, right[1]]);
}

/** The same number, or the same entries. NaN fails. */
export function demandEqual<Value extends number | Float64Array>(
  left: Named<Value>,
  right: Named<Value>,
): void {
  const [a, b] = [left[1], right[1]];
  const isSame = typeof a === "number" || typeof b === "number" ? a === b : distance(a, b) === 0;
  demand(isSame, left, [`must equal ${right[0]}`, b]);
}

/** 0 < value < ∞. */
export function demandPositive(value: Named): void {
  demand(value[1] > 0 && value[1] < Infinity, value, ["must be finite and above", 0]);
}
