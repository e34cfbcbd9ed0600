import type { Setback, Task } from "@inset/core";
import { dot } from "@inset/linalg/internal";
import type { Direction } from "./direction.js";
import type { NewtonSystem } from "./newton-system.js";
import type { State } from "./state.js";

/** What every part of one run shares. */
export interface Context {
  readonly state: State;
  readonly system: NewtonSystem;
  readonly task: Task;
}

export const STALLED: Setback = { kind: "failed", reason: "no step made further progress" };

/** A rule for moving the iterate. */
export interface Stepper {
  /** Chooses the first iterate, and says whether the functions are defined there. */
  start(): boolean;
  /** A Newton step from near the iterate, which shows how far it is from a solution. */
  outlook(): Direction;
  /** Takes one step, and says whether steps of its kind still make progress. */
  advance(): boolean;
  /** Looks for another way on when no step could be taken, or returns why there is none. */
  recover?(): Generator<Float64Array, Setback | undefined>;
  /** Forgets the path so far, after the iterate was moved by other means. */
  restart(): void;
}

/** The barrier's weight at which it takes up a tenth of ε. Less would only cost accuracy. */
export function leastWeight({ state, task }: Context): number {
  const { sides, position } = state;
  const share = Math.max(1, sides.count + dot(sides.tethers, position.distances));
  return (0.1 * task.epsilon(position.objective)) / share;
}
