import { type BenchTask, quasiconvexFamily, uniformlyConvexFamily } from "@inset/bench";
import {
  fromSigma,
  InputError,
  type MarginRule,
  type Method,
  newton,
  type PenaltyMethodOptions,
  penaltyMethod,
  powerSum,
} from "@inset/solver";

const members = { sizes: [5, 20], seeds: [1, 2, 3] };

/** The two families whose L and σ are known: σ grows like t² in one, and like t in the other. */
export const common = {
  problems: [...uniformlyConvexFamily(members), ...quasiconvexFamily(members)],
  timeLimit: 2,
  repeatFor: 0,
};

/** Theorem 3's margin, from the problem's own L and σ. */
export function printedMargin({ constants }: BenchTask): MarginRule {
  if (!constants) throw new InputError("it needs L and σ");
  return fromSigma(constants);
}

/** Algorithm 1 with the sum of squares and Newton's method. */
export function algorithm1(margin: MarginRule, schedule: PenaltyMethodOptions["schedule"]): Method {
  return penaltyMethod({ penalty: powerSum(), minimizer: newton(), margin, schedule });
}
