import { checkOptions, type Line, type LineSearch } from "@inset/core";
import fc from "fast-check";
import { magnitude } from "../numbers.js";
import { demandAbove, demandEqual, type LawOptions, lawKeys, lawsOf } from "./law.js";

/** The function −step + bottom·(step/bottom)^power/power, which is least at the step `bottom`. */
interface Valley {
  readonly bottom: number;
  readonly power: number;
  readonly limit: number;
  /** Where the function's domain ends. */
  readonly edge: number;
}

function lineOf({ bottom, power, limit, edge }: Valley): Line {
  return {
    slope: -1,
    limit,
    resolution: 1e-16,
    at(step) {
      if (!(step > 0 && step <= limit)) throw new RangeError(`evaluated at the step ${step}`);
      if (step >= edge) return { step, change: Infinity, slope: Number.NaN };
      const share = step / bottom;
      return {
        step,
        change: (bottom * share ** power) / power - step,
        slope: share ** (power - 1) - 1,
      };
    },
  };
}

/**
 * Throws unless the line search stays within the limit, gains a fair share of the decrease on
 * offer, steps back from the edge of the domain, and returns 0 when no step helps.
 */
export function assertLineSearchLaws(lineSearch: LineSearch, options: LawOptions = {}): void {
  checkOptions("assertLineSearchLaws", options, lawKeys);
  const law = lawsOf(lineSearch, options);
  const never = fc.constant(Infinity);
  const valleys = (edge: fc.Arbitrary<number>) =>
    fc.record({
      bottom: magnitude(1e-6, 1e3),
      power: fc.constantFrom(2, 1.5, 4),
      limit: fc.oneof(never, magnitude(1e-3, 10)),
      edge,
    });
  const gainsEnough = (valley: Valley) => {
    const line = lineOf(valley);
    const modest = Math.min(1, valley.bottom, valley.limit, valley.edge / 2);
    const step = lineSearch.search(line);
    demandAbove(
      [`the decrease at its step ${step}`, -line.at(step).change],
      [`a millionth of that at the step ${modest}`, -1e-6 * line.at(modest).change],
    );
  };

  law("it gains a fair share of the decrease, within the limit", valleys(never), gainsEnough);
  law("it steps back from the edge of the domain", valleys(magnitude(1e-6, 2)), gainsEnough);
  law("it keeps no state", valleys(never), (valley) => {
    const first = lineSearch.search(lineOf(valley));
    lineSearch.search(lineOf({ ...valley, bottom: valley.bottom / 100 }));
    demandEqual(["the second step", lineSearch.search(lineOf(valley))], ["the first", first]);
  });
  law("it returns 0 when no step helps", valleys(never), (valley) => {
    const uphill: Line = { ...lineOf(valley), at: (step) => ({ step, change: step, slope: 1 }) };
    demandEqual(["its step", lineSearch.search(uphill)], ["zero", 0]);
  });
}
