import { areEqual } from "@inset/core/internal";
import type { Prover } from "@inset/duality";

/** A method and then the verdict ask for a bound at the same point: work it out only once. */
export function rememberBounds(prover: Prover): Prover {
  let last: { question: Float64Array[]; answer: ReturnType<Prover["bound"]> } | undefined;
  return {
    ...prover,
    bound({ x, multipliers }, tolerance) {
      if (!last || !areEqual(last.question[0], x) || !areEqual(last.question[1], multipliers)) {
        const answer = prover.bound({ x, multipliers }, tolerance);
        last = { question: [x.slice(), multipliers.slice()], answer };
      }
      return last.answer;
    },
  };
}
