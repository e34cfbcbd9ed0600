import {
  type Analysis,
  type Curvature,
  InputError,
  type Problem,
  requireNumber,
} from "@inset/core";
import { floats } from "@inset/core/internal";
import { type Callbacks, type ConstraintBlock, readFlag } from "./read-callbacks.js";

type Functions = Pick<Problem, "evaluate" | "jacobian">;

/** What the user declares about the callbacks, or undefined if nothing. */
export function declaredAnalysis(callbacks: Callbacks, functions: Functions): Analysis | undefined {
  const { given, objective, constraints } = callbacks;
  const convex = readFlag("convex", given.convex);
  const blocks = [objective, ...constraints];
  if (!convex && blocks.some(({ modulus }) => modulus > 0)) {
    throw new InputError("must be true where a modulus is declared", { path: "convex" });
  }
  if (!convex && given.lipschitz === undefined) return undefined;
  const lipschitz = requireNumber("lipschitz", given.lipschitz ?? Infinity, {
    atLeast: 0,
    atMost: Infinity,
  });
  const rows = constraints.flatMap((block) => curvaturesOf(block, convex));
  const rowModuli = constraints.flatMap(({ size, linear, modulus }) =>
    new Array<number>(size).fill(linear ? 0 : modulus),
  );
  const differenced = blocks.some(({ jacobian }) => !jacobian);
  return {
    basis: "declared",
    curvatures: () => ({ objective: convex ? "convex" : "unknown", rows }),
    lipschitz: () => lipschitz,
    moduli({ objectiveWeight, multipliers }, { lower }) {
      const modulus = rowModuli.reduce(
        (sum, own, row) => sum + Math.abs(multipliers[row]) * own,
        objectiveWeight * objective.modulus,
      );
      return floats(lower.length).fill(modulus);
    },
    rounding: differenced ? (x) => errorsOfDifferences(functions, x) : undefined,
  };
}

function curvaturesOf(block: ConstraintBlock, convex: boolean): Curvature[] {
  const { lower, upper, linear, path } = block;
  return Array.from(lower, (least, row) => {
    if (linear) return "affine";
    if (!convex) return "unknown";
    if (least === -Infinity) return "convex";
    if (upper[row] === Infinity) return "concave";
    const reason = "has two limits, so a convex problem needs it to be affine";
    throw new InputError(`${reason}. If it is, add linear: true`, { path });
  });
}

/** Nothing bounds the error of a finite difference, so no proof may rest on one. */
function errorsOfDifferences({ evaluate, jacobian }: Functions, x: Float64Array) {
  const rows = floats(jacobian.rowStarts.length - 1);
  const errorOf = (value: number) => 4 * Number.EPSILON * Math.abs(value);
  return {
    objective: errorOf(evaluate(x, rows)),
    rows: rows.map(errorOf),
    gradient: floats(x.length).fill(Infinity),
    jacobian: floats(jacobian.columns.length).fill(Infinity),
  };
}
