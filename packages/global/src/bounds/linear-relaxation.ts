import { type BoundingRule, checkOptions, requireNumber } from "@inset/core";
import { Relaxation } from "../relaxation/relaxation.js";
import { factorableOf, withIdentities } from "../terms/factorable.js";
import type { Factorable } from "../terms/term.js";

/** The simplex method is dense: with more columns, one solve would take seconds. */
const MOST_COLUMNS = 1000;

const fits = ({ terms }: Factorable) =>
  terms.filter(({ kind }) => kind !== "sum").length <= MOST_COLUMNS;

/** The options of {@link linearRelaxation}. */
export interface LinearRelaxationOptions {
  /**
   * In boxes up to this many splits deep, each variable is also minimised and maximised over the
   * relaxation. Those that do not move are tried less often.
   * 0 means only in the first box. Default: Infinity.
   */
  readonly tighteningDepth?: number;
}

/**
 * Bounds by a linear program: McCormick's planes for products and quotients, and tangents and
 * secants for functions of one argument. Its multipliers also narrow the box. The error falls with
 * the square of the box's width. It gives no bound beyond 1000 variables and nonlinear terms.
 */
export function linearRelaxation(options: LinearRelaxationOptions = {}): BoundingRule {
  checkOptions("linearRelaxation", options, { tighteningDepth: "optional" });
  const { tighteningDepth = Infinity } = options;
  requireNumber("linearRelaxation.tighteningDepth", tighteningDepth, {
    atLeast: 0,
    atMost: Infinity,
    integer: true,
  });
  return {
    name: "linearRelaxation",
    prepare(problem) {
      const plain = factorableOf(problem);
      if (!fits(plain)) return () => ({ bound: -Infinity });
      const tighter = withIdentities(problem);
      const relaxation = new Relaxation(fits(tighter) ? tighter : plain, problem.checkpoint);
      return (box, cutoff, depth) => relaxation.bound(box, cutoff, depth <= tighteningDepth);
    },
  };
}
