import type { Problem } from "@inset/core";
import { bytes, floats, ints } from "@inset/core/internal";
import type { Sample } from "./sample.js";

/** A start within this factor of 1 shows that its unit is sensible. */
const ORDINARY_START = 100;
/** Derivatives within this factor of 1 give no cause to look for a badly chosen unit. */
const ORDINARY = 2 ** 13;
/** A unit changes only if every clue puts it more than this many binary digits off. */
const CLEARLY_OFF = 8;
const SWEEPS = 12;

/**
 * Finds the variables whose units are far off, by Curtis and Reid's least-squares fit to the
 * logarithms of the derivatives. Only a unanimous finding counts, since at any one point a
 * derivative can be tiny or huge by accident. Other variables keep the unit 1. `isChosen`
 * says whether a variable's start shows its size, as one on a bound such as 1e-12 does not.
 */
export function findUnits(
  problem: Problem<unknown>,
  sample: Sample,
  isChosen: (variable: number) => boolean,
): Float64Array {
  const units = floats(sample.x.length).fill(1);
  if (looksOrdinary(problem, sample)) return units;
  const clues = gatherClues(problem, sample, isChosen);
  const exponents = floats(units.length + 1);
  const levels = floats(sample.rows.length + 2);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    fitLevels(clues, exponents, levels);
    fitExponents(clues, exponents, levels);
  }
  const least = floats(exponents.length).fill(Infinity);
  const most = floats(exponents.length).fill(-Infinity);
  for (let k = 0; k < clues.count; k++) {
    const j = clues.variables[k];
    const suggested = (levels[clues.functions[k]] - clues.logs[k]) / clues.orders[k];
    least[j] = Math.min(least[j], suggested);
    most[j] = Math.max(most[j], suggested);
  }
  for (let j = 0; j < units.length; j++) {
    if (least[j] > CLEARLY_OFF || most[j] < -CLEARLY_OFF) units[j] = 2 ** Math.round(exponents[j]);
  }
  return units;
}

/** Whether every variable has a derivative of ordinary size. */
function looksOrdinary({ jacobian: { columns } }: Problem<unknown>, sample: Sample): boolean {
  const isOrdinary = (size: number, range: number) => size > 1 / range && size < range;
  const ordinary = bytes(sample.x.length);
  for (let k = 0; k < columns.length; k++) {
    if (isOrdinary(sample.jacobian[k], ORDINARY)) ordinary[columns[k]] = 1;
  }
  for (let j = 0; j < ordinary.length; j++) {
    if (
      ordinary[j] ||
      isOrdinary(sample.gradient[j], ORDINARY) ||
      isOrdinary(Math.abs(sample.x[j]), ORDINARY_START)
    )
      continue;
    if (!isOrdinary(sample.curvatures()[j], ORDINARY ** 2)) return false;
  }
  return true;
}

/**
 * Each clue says that log + order·(the variable's exponent) is near the function's level. The last
 * variable is the constant 1, and the last function stands for the variables' own sizes: the
 * exponent of the one and the level of the other stay 0.
 */
class Clues {
  count = 0;
  readonly functions: Int32Array;
  readonly variables: Int32Array;
  readonly orders: Uint8Array;
  readonly logs: Float64Array;

  constructor(capacity: number) {
    this.functions = ints(capacity);
    this.variables = ints(capacity);
    this.orders = bytes(capacity);
    this.logs = floats(capacity);
  }

  add(owner: number, variable: number, size: number, order = 1): void {
    if (!(size > 0 && size < Infinity)) return;
    this.functions[this.count] = owner;
    this.variables[this.count] = variable;
    this.orders[this.count] = order;
    this.logs[this.count++] = Math.log2(size);
  }
}

function gatherClues(
  { jacobian }: Problem<unknown>,
  sample: Sample,
  isChosen: (variable: number) => boolean,
): Clues {
  const n = sample.x.length;
  const m = sample.rows.length;
  const clues = new Clues(jacobian.columns.length + m + 3 * n);
  for (let i = 0; i < m; i++) {
    for (let k = jacobian.rowStarts[i]; k < jacobian.rowStarts[i + 1]; k++) {
      clues.add(i, jacobian.columns[k], sample.jacobian[k]);
    }
    clues.add(i, n, sample.rows[i]);
  }
  const curvatures = sample.curvatures();
  for (let j = 0; j < n; j++) {
    clues.add(m, j, sample.gradient[j]);
    clues.add(m, j, curvatures[j], 2);
    if (isChosen(j)) clues.add(m + 1, j, 1 / Math.abs(sample.x[j]));
  }
  return clues;
}

function fitLevels(clues: Clues, exponents: Float64Array, levels: Float64Array): void {
  const weights = floats(levels.length);
  levels.fill(0);
  for (let k = 0; k < clues.count; k++) {
    const weight = 1 / clues.orders[k] ** 2;
    levels[clues.functions[k]] +=
      weight * (clues.logs[k] + clues.orders[k] * exponents[clues.variables[k]]);
    weights[clues.functions[k]] += weight;
  }
  for (let i = 0; i < levels.length; i++) levels[i] /= weights[i] || 1;
  levels[levels.length - 1] = 0;
}

function fitExponents(clues: Clues, exponents: Float64Array, levels: Float64Array): void {
  const counts = floats(exponents.length);
  exponents.fill(0);
  for (let k = 0; k < clues.count; k++) {
    exponents[clues.variables[k]] += (levels[clues.functions[k]] - clues.logs[k]) / clues.orders[k];
    counts[clues.variables[k]]++;
  }
  for (let j = 0; j < exponents.length; j++) exponents[j] /= counts[j] || 1;
  exponents[exponents.length - 1] = 0;
}
