import { type BarrierSchedule, checkOptions, type PenaltySchedule } from "@inset/core";
import fc from "fast-check";
import { magnitude } from "../numbers.js";
import {
  demandAbove,
  demandEqual,
  demandPositive,
  type LawOptions,
  lawKeys,
  lawsOf,
} from "./law.js";

/** A schedule that needs more steps than this is of no use in practice. */
const PATIENCE = 100_000;

/** Throws unless the weights are positive, and rise at every step until they are sufficient. */
export function assertPenaltyScheduleLaws(
  schedule: PenaltySchedule,
  options: LawOptions = {},
): void {
  checkOptions("assertPenaltyScheduleLaws", options, lawKeys);
  const law = lawsOf(schedule, options);
  const requests = fc
    .tuple(magnitude(1, 1e9), magnitude(1, 100))
    .map(([sigma, factor]) => ({ sigma, epsilon: sigma * factor }));

  law("it keeps no state", requests, (sufficient) => {
    const first = schedule.weight(1, sufficient);
    schedule.weight(2, { sigma: 1, epsilon: 1 });
    demandEqual(
      ["weight 1, asked for again", schedule.weight(1, sufficient)],
      ["the first answer", first],
    );
  });
  law("its weights are positive, and rise until they are sufficient", requests, (sufficient) => {
    let previous = 0;
    for (let step = 1; step <= PATIENCE; step++) {
      const weight = schedule.weight(step, sufficient);
      demandPositive([`weight ${step}`, weight]);
      demandAbove([`weight ${step}`, weight], ["the one before", previous]);
      if (weight >= sufficient.sigma) return;
      previous = weight;
    }
    demandAbove([`weight ${PATIENCE}`, previous], ["the sufficient weight", sufficient.sigma]);
  });
}

/** Throws unless the weights are positive and tend to 0. */
export function assertBarrierScheduleLaws(
  schedule: BarrierSchedule,
  options: LawOptions = {},
): void {
  checkOptions("assertBarrierScheduleLaws", options, lawKeys);
  const law = lawsOf(schedule, options);
  const steps = fc.nat(20);

  law("it keeps no state", steps, (step) => {
    const first = schedule.weight(step);
    schedule.weight(step + 1);
    demandEqual(
      ["the weight, asked for again", schedule.weight(step)],
      ["the first answer", first],
    );
  });
  law("its weights are positive and finite", steps, (step) =>
    demandPositive(["its weight", schedule.weight(step)]),
  );
  law("its weights tend to 0", steps, (step) =>
    demandAbove(
      [`a hundredth of weight ${step}`, schedule.weight(step) / 100],
      [`weight ${PATIENCE}`, schedule.weight(PATIENCE)],
    ),
  );
}
