/** A pivot is this many times its own error, so that dividing by it keeps two digits. */
const CLEAR_PIVOT = 100;
/** Updates of entries allowed to one system: some tens of milliseconds. */
const MAX_WORK = 1e6;
/** An equation is traced to no more earlier ones than this. */
const MAX_SOURCES = 16;
/** The key of an equation's constant term. */
export const CONSTANT = -1;

/** A number known to lie within `radius` of `center`. */
export interface Ball {
  readonly center: number;
  readonly radius: number;
}

/** The coefficient of each unknown in a sum that is to be 0. */
export type Equation = Map<number, Ball>;

interface Pivot {
  readonly label: number;
  readonly order: number;
  /** The unknown is minus the sum of these terms. */
  readonly rest: Equation;
  readonly sources: readonly Pivot[];
}

const ZERO: Ball = { center: 0, radius: 0 };
const ONE: Ball = { center: 1, radius: 0 };

/** a − b·c. */
export function lessProduct(a: Ball, b: Ball, c: Ball): Ball {
  const product = b.center * c.center;
  const center = a.center - product;
  const spread =
    a.radius + Math.abs(b.center) * c.radius + b.radius * (Math.abs(c.center) + c.radius);
  return {
    center,
    radius: spread + Number.EPSILON * (4 * spread + Math.abs(product) + Math.abs(center)),
  };
}

/** a/b, where b does not hold 0. */
function quotient(a: Ball, b: Ball): Ball {
  const center = a.center / b.center;
  const spread = (a.radius + Math.abs(center) * b.radius) / (Math.abs(b.center) - b.radius);
  return { center, radius: spread + Number.EPSILON * (4 * spread + Math.abs(center)) };
}

/**
 * Sparse Gaussian elimination with error bounds, one equation at a time. It proves that the
 * equations that it accepts have an exact solution, and encloses one.
 */
export class Elimination {
  private readonly pivots = new Map<number, Pivot>();
  private work = 0;

  /** `freedom` says how far each unknown may go. Those that may go far are preferred. */
  constructor(private readonly freedom: (unknown: number) => number) {}

  /**
   * Takes the equation over. If it seems to follow from earlier ones it is not accepted, and their
   * labels are returned where they are few.
   */
  add(label: number, equation: Equation): { accepted: boolean; sources?: number[] } {
    const sources: Pivot[] = [];
    for (let next = this.earliestIn(equation); next; next = this.earliestIn(equation)) {
      if (this.work > MAX_WORK) return { accepted: false };
      const [unknown, pivot] = next;
      const factor = equation.get(unknown) ?? ZERO;
      equation.delete(unknown);
      for (const [other, coefficient] of pivot.rest) {
        equation.set(other, lessProduct(equation.get(other) ?? ZERO, factor, coefficient));
      }
      this.work += pivot.rest.size + equation.size;
      sources.push(pivot);
    }
    const unknown = this.choosePivot(equation);
    const divisor = equation.get(unknown);
    if (unknown === CONSTANT || !divisor)
      return { accepted: false, sources: labelsBehind(sources) };
    equation.delete(unknown);
    for (const [other, coefficient] of equation)
      equation.set(other, quotient(coefficient, divisor));
    this.pivots.set(unknown, { label, order: this.pivots.size, rest: equation, sources });
    return { accepted: true };
  }

  /** The unknowns that were chosen as pivots. The others are 0. */
  solve(): Map<number, Ball> {
    const solution = new Map<number, Ball>();
    for (const [unknown, { rest }] of [...this.pivots].reverse()) {
      let value = ZERO;
      for (const [other, coefficient] of rest) {
        const known = other === CONSTANT ? ONE : solution.get(other);
        if (known) value = lessProduct(value, coefficient, known);
      }
      solution.set(unknown, value);
    }
    return solution;
  }

  private earliestIn(equation: Equation): [number, Pivot] | undefined {
    let earliest: [number, Pivot] | undefined;
    for (const unknown of equation.keys()) {
      const pivot = this.pivots.get(unknown);
      if (pivot && !(earliest && earliest[1].order < pivot.order)) earliest = [unknown, pivot];
    }
    return earliest;
  }

  /** `CONSTANT` if every coefficient may be 0. */
  private choosePivot(equation: Equation): number {
    let best = CONSTANT;
    let largestEffect = 0;
    for (const [unknown, { center, radius }] of equation) {
      if (unknown === CONSTANT || !(Math.abs(center) > CLEAR_PIVOT * radius)) continue;
      const effect = Math.abs(center) * this.freedom(unknown);
      if (effect <= largestEffect) continue;
      best = unknown;
      largestEffect = effect;
    }
    return best;
  }
}

function labelsBehind(sources: readonly Pivot[]): number[] | undefined {
  const all = new Set(sources);
  for (const pivot of all) {
    if (all.size > MAX_SOURCES) return undefined;
    for (const source of pivot.sources) all.add(source);
  }
  return Array.from(all, ({ label }) => label);
}
