/**
 * Halton's sequence in the unit cube, endless and evenly spread at every length. Its digits are
 * permuted at random, since its later coordinates would otherwise move in step, and then it is
 * shifted. The points share one array.
 */
export function* halton(dimension: number, random: () => number): Generator<Float64Array, never> {
  const axes = primes(dimension).map((base) => ({ base, shift: random(), digits: [0] }));
  const point = new Float64Array(dimension);
  for (let index = 0; ; index++) {
    axes.forEach(({ base, shift, digits }, j) => {
      // A permutation is drawn only as far as it is needed, as the bases grow large.
      while (digits.length <= Math.min(index, base - 1)) {
        const digit = Math.floor(random() * base);
        if (!digits.includes(digit)) digits.push(digit);
      }
      let sum = shift;
      for (let rest = index, place = base; rest > 0; rest = Math.floor(rest / base)) {
        sum += digits[rest % base] / place;
        place *= base;
      }
      point[j] = sum % 1;
    });
    yield point;
  }
}

/** Numbers in [0, 1) from a Weyl sequence through MurmurHash3's finaliser, so near seeds differ. */
export function uniformSequence(seed: number): () => number {
  let state = seed;
  return () => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
}

function primes(count: number): number[] {
  const found: number[] = [];
  for (let candidate = 2; found.length < count; candidate++) {
    let k = 0;
    while (found[k] ** 2 <= candidate && candidate % found[k] !== 0) k++;
    if (!(found[k] ** 2 <= candidate)) found.push(candidate);
  }
  return found;
}
