import fc from "fast-check";
import { describe, expect, test } from "vitest";

/** The claim left ≤ right + allowance. The allowance is for rounding and inexact minima. */
export interface Inequality {
  readonly left: number;
  readonly right: number;
  readonly allowance?: number;
}

/** What a result says of a case, or nothing when the case does not meet its hypothesis. */
type Claim<Case> = (given: Case) => Inequality | undefined;

interface Statement<Case> {
  readonly cases: fc.Arbitrary<Case>;
  readonly claim: Claim<Case>;
  readonly runs: number;
  /** The share of the cases that must meet the hypothesis. */
  readonly met: number;
  /** Some case must bring left/right up to this, or a weaker bound would pass as well. */
  readonly tightness?: number;
  /** The same claim with its hypothesis broken, each of which some case must refute. */
  readonly controls: Record<string, Claim<Case>>;
}

const holds = ({ left, right, allowance = 0 }: Inequality) => left <= right + allowance;

/** Tests that a claim holds, that it does not hold vacuously, and that it can fail. */
export function property<Case>(name: string, statement: Statement<Case>): void {
  const { cases, claim, runs, met, tightness = 0, controls } = statement;
  const parameters = {
    numRuns: runs,
    seed: 1,
    unbiased: true,
    includeErrorInReport: true,
    endOnFailure: true,
  };

  describe(name, () => {
    test("holds", () => {
      const ratios: number[] = [];
      const check = (given: Case) => {
        const inequality = claim(given);
        if (!inequality) return;
        expect(inequality).toSatisfy(holds);
        ratios.push(inequality.right > 0 ? inequality.left / inequality.right : 0);
      };
      fc.assert(fc.property(cases, check), parameters);
      expect(ratios.length, "cases that meet the hypothesis").toBeGreaterThanOrEqual(met * runs);
      expect(Math.max(0, ...ratios), "the tightest case").toBeGreaterThanOrEqual(tightness);
    });

    test.each(Object.entries(controls))("fails when %s", (_, control) => {
      const isRefuted = (given: Case) => {
        const inequality = control(given);
        return inequality !== undefined && !holds(inequality);
      };
      const survives = fc.property(cases, (given) => !isRefuted(given));
      const { counterexample } = fc.check(survives, parameters);
      // Checked again, so that an exception does not pass for a refutation.
      expect(counterexample !== null && isRefuted(counterexample[0])).toBe(true);
    });
  });
}
