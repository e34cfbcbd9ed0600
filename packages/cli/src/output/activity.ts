import type { Problem, Result } from "@inset/solver";

/** A slack below this share of a row's size counts as none… */
const TIGHT = 1e-6;
/** …and so does one below this share, if the multiplier shows that the row holds the point back. */
const CLOSE = 1e-2;

/** A row, against the limit that is nearest to its value. */
export interface RowState {
  /** Its index. */
  readonly row: number;
  /** How the row must compare with that limit. */
  readonly relation: "≤" | "≥" | "=";
  /** The room that is left, which is negative where the row is violated. */
  readonly slack: number;
}

/**
 * The rows that are violated or hold the point back. Inset methods stop short of every limit, so
 * no slack is exactly 0, and a barrier leaves no multiplier exactly 0 either.
 */
export function activeRows(problem: Problem<unknown>, result: Result<unknown>): RowState[] {
  const { lower, upper } = problem.constraints;
  const { rowStarts, columns } = problem.jacobian;
  const x = Float64Array.from(result.x);
  const values = new Float64Array(lower.length);
  const gradient = new Float64Array(x.length);
  const jacobian = new Float64Array(columns.length);
  const objective = problem.evaluate(x, values);
  problem.differentiate(x, gradient, jacobian);
  const objectiveSize = gradient.reduce(
    (size, slope, j) => Math.max(size, Math.abs(slope * x[j]) || 0),
    Math.max(Math.abs(objective), result.epsilon),
  );
  const active: RowState[] = [];
  for (let row = 0; row < lower.length; row++) {
    if (lower[row] === -Infinity && upper[row] === Infinity) continue;
    const state = stateOf(row, values[row], problem.constraints);
    let size = Math.abs(values[row]);
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      const term = Math.abs(jacobian[entry]) * Math.max(1, Math.abs(x[columns[entry]]));
      if (term > size && term < Infinity) size = term;
    }
    const pressure = (Math.abs(result.y[row]) * size) / objectiveSize;
    const allowed = Math.max(TIGHT, Math.min(CLOSE, pressure) || 0) * size;
    if (!(state.slack > allowed)) active.push(state);
  }
  return active;
}

function stateOf(row: number, value: number, { lower, upper }: Problem["constraints"]): RowState {
  const [above, below] = [value - lower[row], upper[row] - value];
  if (lower[row] === upper[row]) return { row, relation: "=", slack: 0 - Math.abs(above) };
  const isLower = upper[row] === Infinity || above < below;
  return isLower ? { row, relation: "≥", slack: above } : { row, relation: "≤", slack: below };
}

/** Says which bound a variable rests on, if any. */
export function restingPlace(value: number, lower: number, upper: number): string {
  if (lower === upper) return "fixed";
  const touches = (limit: number) =>
    Number.isFinite(limit) &&
    Math.abs(value - limit) <= TIGHT * Math.min(upper - lower, Math.max(1, Math.abs(limit)));
  return touches(lower) ? "at min" : touches(upper) ? "at max" : "";
}
