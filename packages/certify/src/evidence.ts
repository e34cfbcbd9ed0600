import type { Problem, Task } from "@inset/core";
import type { Prover } from "@inset/duality";
import type { FeasibilityCheck } from "./feasibility.js";

/** The means of checking a method's claims on the user's own problem. */
export interface Evidence {
  readonly problem: Problem<unknown>;
  readonly check: FeasibilityCheck;
  readonly prover: Prover;
  readonly task: Task;
  /** f at the outcome's point. */
  readonly objective: number;
  readonly epsilon: number;
  /** The least gap that the objective's noise lets anyone see. */
  readonly resolution: number;
  /** Whether any iterate was feasible. */
  readonly sawFeasible: boolean;
}
