/** Multiplies the number of random cases, for a longer search than CI can afford. */
export const SCALE = Number(process.env.INSET_GLOBAL_SCALE ?? 1);

/** Reproducible numbers between 0 and 1, by Park and Miller's generator. */
export function randomNumbers(seed) {
  let state = seed;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}
