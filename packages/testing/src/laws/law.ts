import type { OptionKeys } from "@inset/core";
import fc from "fast-check";

/** How hard to try a plugin. */
export interface LawOptions {
  /** Random cases for each law. 100 by default, or 20 where a case is a whole minimisation. */
  readonly runs?: number;
  /** The same seed gives the same cases. 1 by default. */
  readonly seed?: number;
}

export const lawKeys: OptionKeys<LawOptions> = { runs: "optional", seed: "optional" };

/** Throws unless `holds` is true of every case. */
export type Law = <Case>(
  statement: string,
  cases: fc.Arbitrary<Case>,
  holds: (given: Case) => boolean,
) => void;

/** Checks laws of one plugin. An error names the plugin, the law and a small counterexample. */
export function lawsOf(plugin: { readonly name: string }, options: LawOptions): Law {
  const { runs = 100, seed = 1 } = options;
  return (statement, cases, holds) => {
    const details = fc.check(fc.property(cases, holds), { numRuns: runs, seed });
    if (!details.failed) return;
    const given = fc.stringify(details.counterexample?.[0]);
    throw new Error(`${plugin.name} breaks the law "${statement}", given ${given}`, {
      cause: details.errorInstance,
    });
  };
}

/** left ≤ right, but for the rounding of numbers of this size. False for NaN. */
export function atMost(left: number, right: number, size = Math.abs(right)): boolean {
  return left <= right + 1e-12 * size;
}
