import { type BarrierUpdate, checkOptions, type PathState } from "@inset/core";
import fc from "fast-check";
import { magnitude } from "../numbers.js";
import {
  demandAtMost,
  demandEqual,
  demandPositive,
  type LawOptions,
  lawKeys,
  lawsOf,
} from "./law.js";

const LEAST = 1e-9;
/** Enough for a rule that only takes a tenth off μ at each step. */
const STEPS = 300;

const states = fc
  .record({
    parameter: magnitude(LEAST, 1e3),
    complementarity: magnitude(1e-12, 1e6),
    centred: fc.boolean(),
    corrected: fc.boolean(),
    centrality: magnitude(1e-9, 1),
    residual: magnitude(1e-12, 1e6),
    predicted: magnitude(1e-6, 2),
  })
  .map(
    ({ centrality, residual, predicted, ...known }): PathState => ({
      ...known,
      least: LEAST,
      centrality: () => centrality,
      error: (mu) => Math.max(residual, Math.abs(known.complementarity - mu)),
      predict: () => predicted * known.complementarity,
    }),
  );

/** Throws unless μ stays in its range, falls to its least along the central path, and is repeatable. */
export function assertBarrierUpdateLaws(update: BarrierUpdate, options: LawOptions = {}): void {
  checkOptions("assertBarrierUpdateLaws", options, lawKeys);
  const law = lawsOf(update, options);
  const runs = fc.array(states, { minLength: 1, maxLength: 12 });
  const answers = (run: PathState[]) => {
    const next = update.prepare();
    return Float64Array.from(run, (state) => next(state));
  };

  law("its μ is finite, and not below the least", runs, (run) => {
    for (const mu of answers(run)) {
      demandPositive(["its μ", mu]);
      demandAtMost(["the least μ", LEAST], ["its μ", mu]);
    }
  });
  law("it keeps no state between runs", runs, (run) => {
    demandEqual(["the first run's μ", answers(run)], ["the second's", answers(run)]);
  });
  law("on the central path, its μ falls to the least", magnitude(1e-6, 1e3), (first) => {
    const next = update.prepare();
    let mu = first;
    for (let step = 0; step < STEPS; step++) mu = next(onCentralPath(mu));
    demandAtMost([`its μ after ${STEPS} steps`, mu], ["twice the least", 2 * LEAST]);
  });
}

function onCentralPath(mu: number): PathState {
  return {
    parameter: mu,
    least: LEAST,
    complementarity: mu,
    centred: true,
    corrected: false,
    centrality: () => 1,
    error: (other) => Math.abs(mu - other),
    predict: () => mu / 4,
  };
}
