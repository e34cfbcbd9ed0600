// Small convex models, built around their answers from numbers that add and multiply exactly.
import fc from "fast-check";
import {
  type Atom,
  type Convex,
  dot,
  formsOf,
  KINKS,
  mapForms,
  plus,
  sum,
  valueAt,
} from "./functions.js";

export interface Limits {
  readonly lower: number;
  readonly upper: number;
}

export type Row = Convex & Limits;

export interface Model {
  readonly answer: "solved" | "infeasible" | "unbounded";
  readonly variables: readonly (Limits & { readonly start: number })[];
  readonly objective: Convex;
  readonly rows: readonly Row[];
  /**
   * A feasible model has one, strictly inside every inequality. An infeasible model has one for
   * each row of its only minimal conflict, which breaks that row and no other.
   */
  readonly witnesses: readonly number[][];
  /** The infimum of the objective. */
  readonly optimum?: number;
  /** Bounds how far the optimum moves for each unit of error in a coordinate. */
  readonly sensitivity?: number;
  /** The objective gains p + q − 2√(pq), for the heights of u₀ and u₁ above their lower bounds. */
  readonly edge?: boolean;
  /** The objective gains 1/√p, for the last variable's height above its lower bound, plus 1. */
  readonly fading?: boolean;
}

const FAMILIES = {
  linear: [],
  quadratic: ["square"],
  smooth: ["square", "quartic", "exponential", "hyperbola"],
  kinked: ["square", ...KINKS],
};

const quarters = (least: number, most: number) =>
  fc.integer({ min: 4 * least, max: 4 * most }).map((count) => count / 4);
const list = <T>(entry: fc.Arbitrary<T>, least: number, most = least) =>
  fc.array(entry, { minLength: least, maxLength: most });
const sign = fc.constantFrom(1, -1);

function choicesOf(size: number, family: keyof typeof FAMILIES, boxed: boolean) {
  const form = list(fc.oneof(fc.constant(0), quarters(-1, 1), quarters(-1, 1)), size);
  const atom = () =>
    fc.record({
      kind: fc.constantFrom(...FAMILIES[family]),
      weight: quarters(0.25, 2),
      forms: list(form, 2),
    });
  const atoms = (least: number, most: number) =>
    family === "linear" ? fc.constant([]) : list(atom(), least, most);
  const row = {
    slope: form,
    atoms: family === "quadratic" ? fc.constant([]) : atoms(0, 1),
    multiplier: quarters(0.25, 3),
    slack: quarters(0.25, 3),
  };
  const variable = fc.record({
    ...row,
    diagonal: fc.constantFrom(1, -1, 2, -0.5),
    holder: fc.constantFrom("bound", "row", "range", "equality", "objective", "objective"),
    curve: atoms(1, 1),
    inward: sign,
    start: quarters(-3, 3),
    ray: quarters(-1, 1),
  });
  return fc.record({
    family: fc.constant(family),
    boxed: fc.constant(boxed),
    variables: list(variable, size),
    rows: list(fc.record({ ...row, active: fc.boolean() }), 1, 3),
    objective: fc.record<Convex>({ slope: form, atoms: atoms(0, 2) }),
    edge: fc.boolean(),
    conflict: fc.record({
      rank: fc.integer({ min: 1, max: Math.min(size, 3) }),
      gap: fc.constantFrom(2 ** -2, 2 ** -5, 2 ** -10),
      withBound: fc.boolean(),
    }),
    ray: fc.record({ rate: quarters(0.25, 2), free: fc.boolean(), frees: list(fc.boolean(), 3) }),
    distant: fc.record({ limit: fc.constantFrom(1e12, 1e20, 1e30, 1e60), asRow: fc.boolean() }),
  });
}

/** The free choices from which each kind of model is built. */
export const choices = fc
  .tuple(fc.integer({ min: 1, max: 4 }), fc.constantFrom(...Object.keys(FAMILIES)), fc.boolean())
  .chain(([size, family, boxed]) => choicesOf(size, family, boxed));

/** These forms make a triangular matrix, so they stay independent whatever is rounded. */
const triangular = ({ slope, diagonal }, j: number): number[] =>
  slope.map((entry, k) => (k < j ? entry : k === j ? diagonal : 0));

const axis = (size: number, j: number) => Array.from({ length: size }, (_, k) => Number(k === j));

const upToQuarter = (value: number) => Math.ceil(4 * value) / 4;

/** A row that holds at each of the points with some slack. */
export function looseRow({ slope, atoms }: Convex, points: readonly number[][], slack: number) {
  const highest = Math.max(...points.map((u) => valueAt({ slope, atoms }, u)));
  return { slope, atoms, lower: -Infinity, upper: upToQuarter(highest) + slack };
}

/**
 * The optimality conditions hold at u = 0. Something holds each variable there with a margin, so
 * the level sets are bounded, and rounded coefficients cannot tilt an endless face of optima.
 */
export function feasible(drawn, { equalities = true, edge = false } = {}): Model {
  const size = drawn.variables.length;
  const inside = drawn.variables.map(({ inward }) => inward / 2);
  const zero = inside.map(() => 0);
  const rows: Row[] = [];
  const atoms: Atom[] = [...drawn.objective.atoms];
  let slope = zero;
  let sensitivity = 0;

  const sizeOf = (f: Convex) => 2 * sum(formsOf(f).flat().map(Math.abs));
  const price = (f: Convex, multiplier: number) => {
    slope = plus(slope, f.slope, -multiplier);
    sensitivity += multiplier * sizeOf(f);
  };
  const lowered = (form: number[], by: number) => plus(form, axis(size, 0), -by / inside[0]);
  const addActive = (f: Convex, multiplier: number) => {
    const excess = Math.max(0, upToQuarter(valueAt(f, inside)) + 0.25);
    const row = { slope: lowered(f.slope, excess), atoms: f.atoms, lower: -Infinity, upper: 0 };
    rows.push(row);
    price(row, multiplier);
  };

  const variables = drawn.variables.map((variable, j) => {
    const { holder, multiplier, slack, inward, curve, start } = variable;
    const form = triangular(variable, j);
    const reach = drawn.boxed ? 1 + slack : Infinity;
    const limits = { lower: -reach, upper: reach, start };
    if (edge && j < 2) return { lower: -1, upper: 1 + slack, start: -1 };
    if (holder === "bound") {
      price({ slope: plus(zero, axis(size, j), -inward), atoms: [] }, multiplier);
      return { ...limits, [inward > 0 ? "lower" : "upper"]: 0 };
    }
    if (holder === "equality" && equalities && j > 0) {
      rows.push({ slope: lowered(form, dot(form, inside)), atoms: [], lower: 0, upper: 0 });
      price(rows.at(-1), multiplier);
    } else if (holder === "range") {
      const width = Math.abs(dot(form, inside)) + slack;
      rows.push({ slope: form, atoms: [], lower: -width, upper: width });
    } else if (holder === "objective" && curve.length > 0) {
      const [atom] = curve;
      atoms.push({ ...atom, forms: [form, atom.forms[1]] });
      // The subgradient that proves this optimum is then not 0.
      if (KINKS.includes(atom.kind)) slope = plus(slope, form, (inward * atom.weight) / 4);
    } else if (!drawn.boxed || holder === "row") {
      addActive({ slope: form, atoms: variable.atoms }, multiplier);
    }
    return limits;
  });
  for (const row of drawn.rows) {
    if (row.active) addActive(row, row.multiplier);
    else rows.push(looseRow(row, [zero, inside], row.slack));
  }
  const objective = { slope, atoms };
  return {
    answer: "solved",
    variables,
    objective,
    rows,
    witnesses: [inside],
    optimum: 0,
    sensitivity: 1 + sensitivity + sizeOf(objective),
    edge: edge && size > 1,
  };
}

/** The slopes of the first rows sum to 0 and their limits to less, so they cannot all hold. */
export function infeasible(drawn): Model {
  const { rank, gap, withBound } = drawn.conflict;
  const zero = drawn.variables.map(() => 0);
  const forms = drawn.variables.slice(0, rank).map(triangular);
  const slopes = [...forms, forms.reduce((total, form) => plus(total, form, -1), zero)];
  // At witness i, slope i gives `rank` and each other slope gives −1.
  const points = slopes.map((_, i) =>
    forms.reduce((u, form, j) => u.with(j, ((i === j ? rank : -1) - dot(form, u)) / form[j]), zero),
  );
  const core = slopes.map((slope, i) => {
    const { atoms } = drawn.variables[i] ?? drawn.rows[0];
    const rise = Math.max(1, ...points.map((u) => valueAt({ slope: zero, atoms }, u)));
    const shrink = 2 ** -Math.ceil(1 + Math.log2(rise));
    const small = atoms.map((atom) => ({ ...atom, weight: atom.weight * shrink }));
    return { slope, atoms: small, lower: -Infinity, upper: -gap };
  });
  const witnesses = points.slice(Number(withBound));
  const variables = drawn.variables.map(({ slack, start, diagonal }, j) => {
    const farthest = Math.max(...points.map((u) => Math.abs(u[j])));
    const reach = drawn.boxed ? upToQuarter(farthest) + slack : Infinity;
    const bound = withBound && j === 0 && { [diagonal > 0 ? "upper" : "lower"]: -gap / diagonal };
    return { lower: -reach, upper: reach, start, ...bound };
  });
  const others = drawn.rows.map((row) => looseRow(row, witnesses, row.slack));
  const rows = [...core.slice(Number(withBound)), ...others];
  return { answer: "infeasible", variables, objective: drawn.objective, rows, witnesses };
}

/** One more variable, on which the objective has this slope and each form the slope `entryOf`. */
function withVariable(model: Model, limits: Limits, slope: number, entryOf = (_) => 0): Model {
  const extend = (f) => mapForms(f, (form) => [...form, entryOf(form)]);
  const objective = extend(model.objective);
  objective.slope[model.variables.length] += slope;
  return {
    ...model,
    variables: [...model.variables, { ...limits, start: 0 }],
    objective,
    rows: model.rows.map(extend),
    witnesses: model.witnesses.map((u) => [...u, 0]),
  };
}

/** Adds a direction along which the objective falls, no row rises, and no bound is met. */
export function withRay(model: Model, drawn): Model {
  const { rate, free, frees } = drawn.ray;
  const ray = model.variables.map(({ lower, upper }, j) =>
    lower === -Infinity && upper === Infinity ? drawn.variables[j].ray : 0,
  );
  const limits = { lower: free ? -Infinity : -1, upper: Infinity };
  const extended = withVariable(model, limits, -rate, (form) => -dot(form, ray));
  // The last rows are one-sided, and no part of a conflict.
  const first = model.rows.length - drawn.rows.length;
  const rows = extended.rows.map((row, i) =>
    frees[i - first] ? { ...row, slope: row.slope.with(-1, row.slope.at(-1) - 1) } : row,
  );
  const answer = model.answer === "solved" ? "unbounded" : model.answer;
  return { ...extended, rows, answer, optimum: undefined };
}

/** Looks unbounded for many orders of magnitude, until a limit ends the fall. */
export function withDistantOptimum(model: Model, { distant: { limit, asRow } }): Model {
  const size = model.variables.length;
  const extended = withVariable(model, { lower: -1, upper: asRow ? Infinity : limit }, -1);
  const cap = { slope: axis(size + 1, size), atoms: [], lower: -Infinity, upper: limit };
  return { ...extended, rows: [...extended.rows, ...(asRow ? [cap] : [])], optimum: -limit };
}

/** The objective falls for ever along one variable, but only towards the same infimum. */
export function withFadingTerm(model: Model): Model {
  return { ...withVariable(model, { lower: -1, upper: Infinity }, 0), fading: true };
}
