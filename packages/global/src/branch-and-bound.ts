import {
  type BoundingRule,
  type BranchingRule,
  checkOptions,
  InputError,
  type Method,
  type PartKind,
  requireNumber,
  requirePart,
} from "@inset/core";
import type { PresetName } from "@inset/solver";
import { intervalBound } from "./bounds/interval-bound.js";
import { linearRelaxation } from "./bounds/linear-relaxation.js";
import { secondOrderBound } from "./bounds/second-order-bound.js";
import { largestError } from "./branching.js";
import { localMethod } from "./local-method.js";
import { search } from "./search/search.js";

/** Options of {@link branchAndBound}. */
export interface BranchAndBoundOptions {
  /** The local method, which finds the feasible points: a preset, or one of your own. Default "auto". */
  readonly method?: PresetName | Method;
  /**
   * Applied to each box in turn, until one rules it out.
   * Default: `[intervalBound(), secondOrderBound(), linearRelaxation()]`.
   */
  readonly bounds?: BoundingRule | readonly BoundingRule[];
  /** Default: `largestError()`. */
  readonly branching?: BranchingRule;
  /** The memory that open boxes may take, at 160 + 16n bytes each, before the run stops. Default 256. */
  readonly megabytes?: number;
}

const BOUNDING: PartKind = { name: "bounding rule", member: "prepare", example: "intervalBound()" };
const BRANCHING: PartKind = { name: "branching rule", member: "prepare", example: "widestSide()" };

/**
 * Spatial branch and bound, for formulas and files. `solved` is proved to be within ε of the global
 * optimum, and `infeasible` is proved too. At a limit, the result has the best point and a valid
 * bound. A run throws an `InputError` for callbacks, and for a variable that it cannot bound.
 */
export function branchAndBound(options: BranchAndBoundOptions = {}): Method {
  checkOptions("branchAndBound", options, {
    method: "optional",
    bounds: "optional",
    branching: "optional",
    megabytes: "optional",
  });
  const { branching = largestError(), megabytes = 256 } = options;
  const local = localMethod("branchAndBound.method", options.method);
  const bounds = [
    options.bounds ?? [intervalBound(), secondOrderBound(), linearRelaxation()],
  ].flat();
  if (bounds.length === 0) {
    throw new InputError("needs at least one bounding rule", { path: "branchAndBound.bounds" });
  }
  for (const rule of bounds) requirePart("branchAndBound.bounds", rule, BOUNDING);
  requirePart("branchAndBound.branching", branching, BRANCHING);
  requireNumber("branchAndBound.megabytes", megabytes, { above: 0, atMost: Infinity });
  const settings = { local, bounds, branching, megabytes };
  return {
    name: "branch and bound",
    local,
    run: (problem, task) => search(problem, task, settings),
  };
}
