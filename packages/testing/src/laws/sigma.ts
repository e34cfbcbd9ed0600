import { checkOptions, type Sigma } from "@inset/core";
import fc from "fast-check";
import { magnitude } from "../numbers.js";
import { demandAbove, demandAtMost, demandEqual, type LawOptions, lawKeys, lawsOf } from "./law.js";

/**
 * Throws unless σ starts at 0, is positive and monotone after that, and has an inverse that errs
 * on the safe side. Whether it bounds the errors of a given problem is a separate question.
 */
export function assertSigmaLaws(sigma: Sigma, options: LawOptions = {}): void {
  checkOptions("assertSigmaLaws", options, lawKeys);
  const law = lawsOf(sigma, options);
  const distances = magnitude(1e-6, 10);
  const at = (distance: number) => [`σ(${distance})`, sigma.value(distance)] as const;

  law("its depth is positive", fc.constant(sigma.depth), (depth) =>
    demandAbove(["its depth", depth], ["zero", 0]),
  );
  law("it is 0 at 0", fc.constant(0), (zero) =>
    demandEqual(["σ(0)", sigma.value(zero)], ["zero", 0]),
  );
  law("it is positive beyond 0", distances, (distance) => demandAbove(at(distance), ["zero", 0]));
  law("it never falls", fc.tuple(distances, magnitude(1.001, 10)), ([distance, factor]) =>
    demandAtMost(at(distance), at(distance * factor)),
  );
  law("its inverse is never too small", distances, (distance) =>
    demandAtMost(["t", distance], ["σ⁻¹(σ(t))", sigma.inverse(sigma.value(distance))]),
  );
  law("its inverse is not needlessly large", distances, (distance) => {
    const rise = sigma.value(distance);
    demandAtMost(
      ["σ just short of σ⁻¹(σ(t)/2)", sigma.value(sigma.inverse(rise / 2) / 1.01)],
      ["σ(t)", rise],
    );
  });
}
