import type { Curvature, Curvatures, Lagrangian } from "@inset/core";
import { floats } from "@inset/core/internal";
import { BEYOND_QUADRATIC, Composition, type QuadraticOracle } from "./composition.js";
import { Definiteness } from "./definiteness.js";
import { HessianBound } from "./hessian-bound.js";
import { type Interval, ONE, point } from "./interval.js";
import { isCombination } from "./linear-terms.js";
import { findObstacle } from "./obstacle.js";
import { Region } from "./region.js";
import { pairedWithEntropies } from "./relative-entropies.js";
import { AFFINE, CONCAVE, CONVEX, weighted } from "./shapes.js";
import type { Term } from "./sweep.js";

/** By shape bits. */
const CURVATURES: readonly Curvature[] = ["unknown", "convex", "concave", "affine"];

/** After this many inner quadratics that have no shape, the rest are not examined. */
const MAX_FAILURES = 4;

/** For each variable concerned, how far a Hessian's diagonal may be short of semidefinite. */
type Deficits = Map<number, number>;

/**
 * Finds the shape of each function by composition and, failing that, from a bound on its Hessian.
 * The second is costly, so it only seeks the shape that would make the problem convex.
 */
export function findCurvatures(region: Region): Curvatures {
  const { roots, constraints, quadraticTerms, variables } = region.definition;
  const tester = new ShapeTester(region);
  const deficits = new Map<number, Deficits>();
  const objective = roots.length - 1;
  let hopeful = true;

  function curvatureOf(index: number, wanted: number): Curvature {
    const hasQuadratic = quadraticTerms.rowStarts[index + 1] > quadraticTerms.rowStarts[index];
    const ofRoot = roots[index] < 0 ? AFFINE : tester.composition.shapes[roots[index]];
    if (!hasQuadratic && ofRoot !== 0) return CURVATURES[ofRoot];
    if (!hopeful || wanted === AFFINE || wanted === 0) return "unknown";
    const found = tester.testFunction(index, wanted === CONVEX ? 1 : -1);
    if (found?.size) deficits.set(index, found);
    if (!found && index !== objective) hopeful = false;
    return found ? CURVATURES[wanted] : "unknown";
  }

  function wantedOf(index: number): number {
    if (index === objective) return CONVEX;
    const capped = constraints.upper[index] < Infinity ? CONVEX : 0;
    return capped | (constraints.lower[index] > -Infinity ? CONCAVE : 0);
  }

  const rows: Curvature[] = [];
  for (let row = 0; row < objective; row++) rows.push(curvatureOf(row, wantedOf(row)));
  hopeful = true;
  const obstacles = new Map<number, string | undefined>();
  const curvatures = {
    objective: curvatureOf(objective, CONVEX),
    rows,
    obstacle(index = objective) {
      if (!obstacles.has(index)) {
        obstacles.set(index, findObstacle(region, tester.composition, index, wantedOf(index)));
      }
      return obstacles.get(index);
    },
  };
  if (deficits.size === 0 && !tester.hasRoundedNorm) return curvatures;
  const total = (lagrangian: Lagrangian) => sum(deficits, lagrangian, variables.lower.length);
  return { ...curvatures, toRounding: { deficits: total } };
}

function sum(deficits: Map<number, Deficits>, lagrangian: Lagrangian, size: number): Float64Array {
  const total = floats(size);
  for (const [index, ofFunction] of deficits) {
    const weight = Math.abs(lagrangian.multipliers[index] ?? lagrangian.objectiveWeight);
    // Doubling covers the rounding of this sum.
    for (const [variable, deficit] of ofFunction) total[variable] += 2 * weight * deficit;
  }
  return total;
}

class ShapeTester implements QuadraticOracle {
  readonly composition: Composition;
  /** Whether a form that is semidefinite only to within rounding was taken for a squared norm. */
  hasRoundedNorm = false;
  private readonly definiteness = new Definiteness();
  private failures = 0;
  private origin: Region | undefined;

  constructor(private readonly region: Region) {
    this.composition = new Composition(region.ranged, this);
  }

  /** Shows that a function times a sign is convex. */
  testFunction(index: number, sign: number): Deficits | undefined {
    const { region, composition } = this;
    const root = region.definition.roots[index];
    const opens = (node: number) => isCombination(composition, node);
    const terms: Term[] = [];
    if (root >= 0) {
      const collect = (node: number, weight: Interval) => {
        if (composition.degrees[node] > 1 && !opens(node)) terms.push({ node, weight });
      };
      region.sweep.run([{ node: root, weight: point(sign) }], collect, opens);
    }
    const attempt = (part: readonly Term[]) => {
      const bound = new HessianBound(region);
      bound.addQuadraticTerms(index, sign);
      return bound.addTerms(part, true) ? this.semidefinite(bound) : undefined;
    };
    // Terms that are convex by composition may have a poor Hessian bound, or be needed for it.
    const paired = pairedWithEntropies(composition, terms);
    const undecided = terms.filter(
      ({ node, weight }) =>
        composition.degrees[node] < BEYOND_QUADRATIC ||
        !(paired.has(node) || weighted(composition.shapes[node], weight) & CONVEX),
    );
    return attempt(undecided) ?? (undecided.length < terms.length ? attempt(terms) : undefined);
  }

  shape(node: number): number {
    if (this.failures >= MAX_FAILURES) return 0;
    for (const sign of [1, -1]) {
      const bound = new HessianBound(this.region);
      const isComplete = bound.addTerms([{ node, weight: point(sign) }], true);
      if (isComplete && this.semidefinite(bound)?.size === 0) return sign > 0 ? CONVEX : CONCAVE;
    }
    this.failures++;
    return 0;
  }

  /** A quadratic is never negative if its form in (x, 1) is semidefinite. */
  isSquaredNorm(node: number): boolean {
    if (this.failures >= MAX_FAILURES) return false;
    const { definition, box } = this.region;
    if (!this.origin) {
      const x = box.lower.map((low, variable) => (low === box.upper[variable] ? low : 0));
      this.origin = new Region(definition, { lower: x, upper: x });
    }
    const bound = new HessianBound(this.region);
    const one = box.lower.length;
    const { low } = this.origin.ranged.ranges.get(node);
    bound.matrix.addPair(one, one, low, low);
    for (const { variable, weight } of bound.slopes(node, this.origin.sweep)) {
      bound.matrix.addPair(one, variable, weight.low, weight.high);
    }
    const shown = bound.addTerms([{ node, weight: ONE }], true) && this.semidefinite(bound);
    if (!shown) this.failures++;
    else if (shown.size > 0) this.hasRoundedNorm = true;
    return Boolean(shown);
  }

  private semidefinite(bound: HessianBound): Deficits | undefined {
    if (!bound.bounded) return undefined;
    const { singles, blocks } = bound.blocks();
    if (!singles.values.every((entry) => entry >= 0)) return undefined;
    const deficits: Deficits = new Map();
    for (const block of blocks) {
      const diagonal = this.definiteness.semidefinite(block);
      if (!diagonal) return undefined;
      for (let row = 0; row < diagonal.length; row++) {
        if (diagonal[row] < 0) deficits.set(block.variables[row], -diagonal[row]);
      }
    }
    return deficits;
  }
}
