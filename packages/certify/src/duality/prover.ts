import type { Analysis, Assumption, Box, PrimalDual, Problem, Proof } from "@inset/core";
import { linearize, roundingAssumptions } from "./linearization.js";
import { leastChange, leastValue, type Minorant, tangent } from "./minorant.js";
import {
  type Convexity,
  convexityAssumption,
  findShape,
  flaw,
  isConvex,
  type Shape,
  usableMultipliers,
} from "./shape.js";

/** Why no bound was proved. */
export interface NoProof {
  /** Marks the lack of a proof. */
  readonly kind: "none";
  /** A clause that says why, and what would help. */
  readonly reason: string;
}

/** A proof that no point is feasible. */
export interface Conflict {
  /** The rows that cannot hold together within the variable bounds. */
  readonly rows: number[];
  /** What the proof rests on. */
  readonly assumptions: readonly Assumption[];
}

/** Proves what can be proved about one problem. It works on demand, and remembers its work. */
export interface Prover {
  /** Whether the problem is shown to be convex. */
  convexity(): Convexity;
  /**
   * A lower bound on f from any point and multipliers. Work stops once it is within `tolerance`
   * of f(x). A problem that is not convex gets a bound only if it is that close.
   */
  bound(point: PrimalDual, tolerance: number): Proof | NoProof;
  /** Proves infeasibility by bound propagation, or from multipliers that weigh the conflict. */
  infeasibility(point?: PrimalDual): Conflict | undefined;
}

const UNKNOWN = "nothing is known about the shape of the functions";

/** Prepares to prove bounds and infeasibility by duality, from the problem's `analysis`. */
export function createProver(problem: Problem<unknown>): Prover {
  let found: Shape | undefined;
  const shapeBy = (analysis: Analysis) => (found ??= findShape(problem, analysis));

  function minorantAt(point: PrimalDual, objectiveWeight: number, analysis: Analysis) {
    const { domain, curvatures } = shapeBy(analysis);
    const x = point.x.map((value, j) =>
      Math.min(Math.max(value, domain.lower[j]), domain.upper[j]),
    );
    const at = linearize(problem, x);
    const multipliers = usableMultipliers(problem, curvatures, point.multipliers);
    const lagrangian = { objectiveWeight, multipliers };
    const moduli = analysis.moduli?.(lagrangian, domain) ?? new Float64Array(x.length);
    curvatures.toRounding?.deficits(lagrangian).forEach((deficit, j) => {
      if (deficit > 0 && !(moduli[j] > 0)) moduli[j] = -deficit;
    });
    return { at, multipliers, minorant: { ...tangent(problem, at, lagrangian), moduli } };
  }

  const assumptionsBy = (analysis: Analysis) => [
    convexityAssumption("The Lagrangian is convex", analysis, shapeBy(analysis)),
    ...roundingAssumptions(problem),
  ];

  return {
    convexity() {
      const { analysis } = problem;
      if (!analysis) return { convex: false, reason: UNKNOWN };
      const shape = shapeBy(analysis);
      const reason = flaw(problem, shape.curvatures);
      if (reason) return { convex: false, reason };
      return {
        convex: true,
        assumptions: [convexityAssumption("The problem is convex", analysis, shape)],
      };
    },
    bound(point, tolerance) {
      const { analysis } = problem;
      if (!analysis) return { kind: "none", reason: UNKNOWN };
      const { domain, curvatures } = shapeBy(analysis);
      const reason = flaw(problem, curvatures);
      if (reason && !isConvex(curvatures.objective)) return { kind: "none", reason };
      const { at, minorant } = minorantAt(point, 1, analysis);
      let bound = leastValue(minorant, domain);
      let box = domain;
      if (!(at.objective - bound <= tolerance)) {
        const cut = analysis.propagate?.(at.objective);
        if (cut?.kind === "box") box = cut.box;
        bound = Math.max(bound, Math.min(at.objective, leastValue(minorant, box)));
      }
      if (reason && !(at.objective - bound <= tolerance)) return { kind: "none", reason };
      if (!(bound > -Infinity)) return { kind: "none", reason: advice(problem, minorant, box) };
      return { kind: "duality", bound, assumptions: assumptionsBy(analysis) };
    },
    infeasibility(point) {
      const { analysis } = problem;
      if (!analysis) return undefined;
      const propagation = analysis.propagate?.(Infinity);
      if (propagation?.kind === "conflict") {
        const statement = "Propagating the bounds through these constraints leaves no point.";
        return { rows: [...propagation.rows], assumptions: [{ statement, basis: analysis.basis }] };
      }
      if (!point) return undefined;
      const { multipliers, minorant } = minorantAt(point, 0, analysis);
      if (!(leastValue(minorant, shapeBy(analysis).domain) > 0)) return undefined;
      const rows = [...multipliers.keys()].filter((row) => multipliers[row] !== 0);
      return { rows, assumptions: assumptionsBy(analysis) };
    },
  };
}

function advice(problem: Problem<unknown>, minorant: Minorant, box: Box): string {
  const loose = [...minorant.x.keys()].filter((j) => leastChange(minorant, box, j) === -Infinity);
  const names = loose.slice(0, 3).map((j) => problem.variables.name(j));
  return `finite bounds on ${names.join(", ")} would allow a proof`;
}
