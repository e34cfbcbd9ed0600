/** A vector by its nonzero entries, which are finite. */
export type SparseVector = ReadonlyMap<number, number>;

/** Whether a vector is exactly a combination of others, by elimination in integers. */
export function isInSpan(vector: SparseVector, others: readonly SparseVector[]): boolean {
  const vectors = [...others, vector];
  const keys = [...new Set(vectors.flatMap((entries) => [...entries.keys()]))];
  const rows = vectors.map((entries) => inIntegers(keys.map((key) => entries.get(key) ?? 0)));
  let previous = 1n;
  for (let step = 0; step < others.length; step++) {
    const pivotRow = rows[step];
    const column = pivotRow.findIndex((entry) => entry !== 0n);
    if (column < 0) continue;
    const pivot = pivotRow[column];
    for (let later = step + 1; later < rows.length; later++) {
      const factor = rows[later][column];
      // Bareiss: the division is exact, and keeps the integers short.
      rows[later] = rows[later].map(
        (entry, k) => (pivot * entry - factor * pivotRow[k]) / previous,
      );
    }
    previous = pivot;
  }
  return rows[others.length].every((entry) => entry === 0n);
}

/** The values times a power of 2 that clears every fraction. */
function inIntegers(values: readonly number[]): bigint[] {
  const parts = values.map((value) => {
    let whole = value;
    let doublings = 0;
    for (; !Number.isInteger(whole); doublings++) whole *= 2;
    return { whole, doublings };
  });
  const most = parts.reduce((largest, { doublings }) => Math.max(largest, doublings), 0);
  return parts.map(({ whole, doublings }) => BigInt(whole) << BigInt(most - doublings));
}
