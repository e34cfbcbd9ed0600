// Ways to write a model down that leave its answer as it is.
import fc from "fast-check";
import { ATOMS, type Convex, dot, sum } from "./functions.js";
import { looseRow, type Model, type Row } from "./models.js";

/** Enough entries for the variables or rows of any model. */
const each = <T>(entry: fc.Arbitrary<T>) => fc.array(entry, { minLength: 12, maxLength: 12 });
const sometimes = <T>(change: fc.Arbitrary<T>) => fc.oneof(fc.constant(undefined), change);
const rarely = <T>(change: fc.Arbitrary<T>) => sometimes(sometimes(change));
const power = fc.integer({ min: -9, max: 9 });
const powers = fc.oneof(
  each(power),
  each(rarely(power).map((drawn) => drawn ?? 0)),
  power.map((shared) => Array(12).fill(shared)),
);

/** A change that is undefined is not made. Units are given as powers of ten. */
export const restatements = fc.record({
  variableUnits: sometimes(powers),
  rowUnits: sometimes(powers),
  objectiveUnit: sometimes(power),
  shifts: sometimes(each(fc.integer({ min: -16, max: 16 }).map((count) => count / 4))),
  farShifts: rarely(each(fc.constantFrom(0, 100, -1000, 10_000))),
  constant: sometimes(fc.constantFrom(3, -7.5, 1000)),
  order: sometimes(each(fc.nat(1000))),
  negatedRows: sometimes(each(fc.boolean())),
  maximize: rarely(fc.constant(true)),
  defaultStart: rarely(fc.constant(true)),
  redundantRow: rarely(fc.record({ of: fc.nat(20), exact: fc.boolean() })),
  wideRow: rarely(fc.record({ of: fc.nat(20), keepsUpper: fc.boolean() })),
  wideLimits: rarely(fc.constantFrom("rows", "variables")),
});

const WIDE = 1e20;

/** Hundreds of times the rounding of one operation, and far below any ε that is asked for. */
const ROUNDING = 2e-14;

/** A model as text, with what is known about it in the same units. */
export type Written = ReturnType<typeof write>;

function withAddedRows({ rows, witnesses, answer }: Model, { redundantRow, wideRow }): Row[] {
  const added: Row[] = [];
  if (redundantRow) {
    const row = rows[redundantRow.of % rows.length];
    const isLoose = !redundantRow.exact && row.lower < row.upper;
    const upper = Math.max(row.upper + 1, looseRow(row, witnesses, 1).upper);
    added.push(isLoose ? { ...row, lower: -Infinity, upper } : row);
  }
  // However wide, a limit would end a ray.
  if (wideRow && answer !== "unbounded") {
    const row = rows[wideRow.of % rows.length];
    const upper = wideRow.keepsUpper && row.lower < row.upper ? row.upper : Infinity;
    added.push({ slope: row.slope, atoms: [], lower: -Infinity, upper, wide: true });
  }
  return [...rows, ...added];
}

/**
 * A ray or a conflict among free variables rests on exact cancellation, which a unit such as 1e-9
 * would spoil. There a unit is rounded to eight bits, so that every coefficient stays exact.
 */
function unitsFor({ answer, variables }: Model) {
  const isBoxed = variables.every(({ lower, upper }) => Number.isFinite(upper - lower));
  return (exponent = 0) => {
    const unit = Number(`1e${exponent}`);
    const step = 2 ** (Math.floor(Math.log2(unit)) - 7);
    return answer === "solved" || isBoxed ? unit : Math.round(unit / step) * step;
  };
}

function sumText(terms: [number, string?][]): string {
  const products = terms.filter(([coefficient]) => coefficient !== 0).map((term) => term.join("*"));
  const tidy = products.map((product) => product.replace(/^(-?)1\*/, "$1"));
  return tidy.join(" + ").replaceAll("+ -", "- ") || "0";
}

function rowText(body: string, lower: number, upper: number): string {
  if (lower === upper) return `${body} == ${upper}`;
  if (upper === Infinity) return `${body} >= ${lower}`;
  return lower === -Infinity ? `${body} <= ${upper}` : `${lower} <= ${body} <= ${upper}`;
}

/** Writes the model in the variables x, where u = unit·x − shift. */
export function write(model: Model, change) {
  const unitOf = unitsFor(model);
  const units = model.variables.map((_, j) => unitOf(change.variableUnits?.[j]));
  const shifts = units.map((_, j) => (change.shifts?.[j] ?? 0) + (change.farShifts?.[j] ?? 0));
  const toX = (u: number, j: number) => (u + shifts[j]) / units[j];
  const ordered = <T>(entries: T[]) =>
    [...entries.keys()]
      .sort((i, k) => (change.order ? change.order[i] - change.order[k] : 0))
      .map((i) => entries[i]);
  // A wide limit must lie beyond the optimum.
  const wide = Math.max(WIDE, 1e20 * Math.abs(model.optimum ?? 0));
  const widens = (what: string) =>
    change.wideLimits === what && model.answer !== "unbounded" && !model.fading;
  const widened = (limit: number, isWide: boolean) =>
    isWide && !Number.isFinite(limit) ? Math.sign(limit) * wide : limit;

  const linear = (form: number[], scale = 1) =>
    form.map((entry, j) => [scale * entry * units[j], `x${j}`]);
  const affine = (form: number[]) => sumText([...linear(form), [-dot(form, shifts)]]);
  const termsOf = ({ slope, atoms }: Convex, scale: number) => [
    ...atoms.map(({ kind, weight, forms }) => [
      scale * weight,
      ATOMS[kind].text(...forms.map(affine)),
    ]),
    ...linear(slope, scale),
  ];
  // Exactly 0 at the bound, so that no rounding leaves the domain of a root.
  const height = (j: number) =>
    `(${units[j]}*(${sumText([[1, `x${j}`], [-toX(model.variables[j].lower, j)]])}))`;

  const variables = model.variables.map(({ lower, upper, start }, j) => {
    const [min, max] = [lower, upper].map((u) => widened(toX(u, j), widens("variables")));
    const entry = {
      ...(min > -Infinity && { min }),
      ...(max < Infinity && { max }),
      // Far from the optimum, an exponential would overflow at the start.
      ...((!change.defaultStart || change.farShifts) && { start: toX(start, j) }),
    };
    return [`x${j}`, entry];
  });

  const rows = withAddedRows(model, change).map((row, i) => {
    const scale = unitOf(change.rowUnits?.[i]) * (change.negatedRows?.[i] ? -1 : 1);
    const isWide = row.wide || (widens("rows") && row.atoms.length === 0);
    const [lower, upper] = [row.lower, row.upper]
      .map((limit) => widened(scale * (limit + dot(row.slope, shifts)), isWide))
      .sort((a, b) => a - b);
    const text = rowText(sumText(termsOf(row, scale)), lower, upper);
    return { name: `r${i}`, text, isLinear: row.atoms.length === 0 };
  });

  const unit = unitOf(change.objectiveUnit);
  const sense = change.maximize ? -1 : 1;
  const scale = sense * unit;
  const constant = change.constant ?? 0;
  const terms = termsOf(model.objective, scale);
  if (model.edge) {
    const [p, q] = [0, 1].map(height);
    terms.push([scale, p], [scale, q], [-2 * scale, `sqrt(${p}*${q})`]);
  }
  if (model.fading) terms.push([scale, `(${height(units.length - 1)} + 1)^-0.5`]);
  terms.push([scale * (constant - dot(model.objective.slope, shifts))]);

  const optimum = model.optimum + constant;
  const reach = 1 + sum(shifts.map(Math.abs));
  return {
    definition: {
      variables: Object.fromEntries(ordered(variables)),
      [change.maximize ? "maximize" : "minimize"]: sumText(terms),
      subjectTo: Object.fromEntries(ordered(rows).map(({ name, text }) => [name, text])),
    },
    answer: model.answer,
    linearRows: ordered(rows).map(({ isLinear }) => isLinear),
    witnesses: model.witnesses.map((u) => ordered(u.map(toX))),
    /** Where the optimum is, unless a variable was added to the model. */
    anchor: ordered(units.map((_, j) => toX(0, j))),
    sense,
    unit,
    /** Of the objective as written. NaN where there is none. */
    optimum: scale * optimum,
    /** How far the rounding of the text can move that optimum. */
    rounding: ROUNDING * unit * (Math.abs(optimum) + reach * model.sensitivity),
  };
}
