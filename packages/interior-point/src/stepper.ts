import type { Iterate, Outcome, Setback } from "@inset/core";
import type { Direction, StepLengths } from "./direction.js";

export const STALLED: Setback = { kind: "failed", reason: "no step made further progress" };

/** A rule for moving the iterate. */
export interface Stepper {
  /** Whether a run that gets nowhere is explained by other means than restoration. */
  readonly diagnoses?: boolean;
  /** Chooses the first iterate, and says whether the functions are defined there. */
  start(): boolean;
  /** A Newton step from near the iterate, which shows how far it is from a solution. */
  newtonStep(): Direction;
  /** Takes one step, unless steps of its kind make no more progress. */
  advance(): StepLengths | undefined;
  /** Looks for another way on when no step could be taken, or returns why there is none. */
  recover?(): Generator<Iterate, Outcome | Setback | undefined>;
  /** Forgets the path so far, after the iterate was moved by other means. */
  restart(): void;
}
