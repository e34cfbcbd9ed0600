import { checkOptions, type Method, type Minimizer, requireNumber } from "@inset/core";
import { requirePart } from "@inset/core/internal";
import { augmentedLagrangian } from "./augmented-lagrangian.js";

/** Options of {@link shiftedPenaltyMethod}. */
export interface ShiftedPenaltyMethodOptions {
  /** Minimises each subproblem. */
  readonly minimizer: Minimizer;
  /** The first penalty parameter C. By default it balances the objective and the violation. */
  readonly firstWeight?: number;
}

/** A preset of {@link augmentedLagrangian}, with its default penalty and margins. */
export function shiftedPenaltyMethod(options: ShiftedPenaltyMethodOptions): Method {
  checkOptions("shiftedPenaltyMethod", options, { minimizer: "required", firstWeight: "optional" });
  const { minimizer, firstWeight } = options;
  requirePart("shiftedPenaltyMethod.minimizer", minimizer, "minimizer");
  if (firstWeight !== undefined) {
    requireNumber("shiftedPenaltyMethod.firstWeight", firstWeight, { above: 0 });
  }
  const method = augmentedLagrangian({ minimizer, firstParameter: firstWeight });
  return { ...method, name: `shifted penalty method (${minimizer.name})` };
}
