/** Seconds that either solver has for one solve. */
export const TIME_LIMIT = 20;

/** Milliseconds for which a solve is repeated. */
const REPEAT_FOR = 1000;

/** A first solve of more milliseconds than this owes little to warming up, and is not repeated. */
const LONG = 5000;

/** What a solver did with one file. Times are wall time in ms, and cover reading and solving. */
export interface Attempt {
  /** Its point, or an empty list. */
  readonly x: readonly number[];
  readonly iterations: number;
  readonly first: number;
  readonly fastest: number;
}

/** What the work first returns, its first time, and its least time when it is repeated. */
export function repeat<Value>(work: () => Value): { value: Value; first: number; fastest: number } {
  const start = performance.now();
  const value = work();
  const first = performance.now() - start;
  let fastest = first;
  while (first < LONG && performance.now() < start + first + REPEAT_FOR) {
    const again = performance.now();
    work();
    fastest = Math.min(fastest, performance.now() - again);
  }
  return { value, first, fastest };
}
