import { intersect, preimage, type Reduction, ROUNDING } from "./reduction.js";

/** Merges linear rows that are multiples of one another. Opposing ones may become an equality. */
export function mergeDuplicates(reduction: Reduction, linear: Uint8Array): void {
  const firstWith = new Map<number, number>();
  for (let row = 0; row < linear.length; row++) {
    if (!linear[row] || reduction.removed[row]) continue;
    const key = fingerprint(reduction, row);
    const into = firstWith.get(key);
    if (into === undefined) firstWith.set(key, row);
    else merge(reduction, row, into);
  }
}

/** The same small integer for all multiples of a row, and rarely for others. */
function fingerprint(reduction: Reduction, row: number): number {
  const { rowStarts, columns, coefficients } = reduction.rows;
  let first = 0;
  let hash = 0;
  for (let k = rowStarts[row]; k < rowStarts[row + 1]; k++) {
    if (!reduction.isLive(k)) continue;
    first ||= coefficients[k];
    const digits = Math.round((coefficients[k] / first) * 1048573) % 0x7fffffff;
    hash = Math.imul(Math.imul(hash ^ columns[k], 0x01000193) ^ digits, 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash >> 1;
}

function merge(reduction: Reduction, row: number, into: number): void {
  const ratio = ratioOf(reduction, row, into);
  if (ratio === undefined) return;
  const constant = reduction.constantOf(row) - ratio * reduction.constantOf(into);
  const interval = preimage(reduction.constraints, row, constant, ratio);
  const moved = intersect(reduction.constraints, into, interval);
  if (moved) reduction.remove({ kind: "duplicate", row, into, ratio, ...moved });
}

function ratioOf(reduction: Reduction, row: number, other: number): number | undefined {
  const { columns, coefficients } = reduction.rows;
  const ours = liveEntries(reduction, row);
  const theirs = liveEntries(reduction, other);
  if (ours.length === 0 || ours.length !== theirs.length) return undefined;
  const ratio = coefficients[ours[0]] / coefficients[theirs[0]];
  const proportional = ours.every((k, place) => {
    const error = Math.abs(coefficients[k] - ratio * coefficients[theirs[place]]);
    return (
      columns[k] === columns[theirs[place]] && error <= (ROUNDING / 4) * Math.abs(coefficients[k])
    );
  });
  return proportional ? ratio : undefined;
}

function liveEntries(reduction: Reduction, row: number): number[] {
  const { rowStarts } = reduction.rows;
  const entries: number[] = [];
  for (let k = rowStarts[row]; k < rowStarts[row + 1]; k++)
    if (reduction.isLive(k)) entries.push(k);
  return entries;
}
