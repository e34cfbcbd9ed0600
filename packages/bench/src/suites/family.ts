import type { OptionKeys } from "@inset/solver";
import { closedObject, list, number, optional } from "../shapes.js";
import type { BenchProblem } from "../study/types.js";

/** Which members of a family to make: one for each size and seed. */
export interface FamilyOptions {
  /** Numbers of variables, or of stages, each at least 2. Default: [5, 20]. */
  readonly sizes?: readonly number[];
  /** Whole numbers. The same seed gives the same problem. Default: [1, 2]. */
  readonly seeds?: readonly number[];
}

export const familyKeys: OptionKeys<FamilyOptions> = { sizes: "optional", seeds: "optional" };

/** A seeded stream of random numbers. */
export class Random {
  #state: number;

  constructor(seed: number) {
    this.#state = seed;
  }

  /** Uniform between the limits, from a Weyl sequence mixed by MurmurHash3's finaliser. */
  between(least: number, most: number): number {
    this.#state = (this.#state + 0x9e3779b9) | 0;
    let bits = Math.imul(this.#state ^ (this.#state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return least + ((most - least) * ((bits ^ (bits >>> 16)) >>> 0)) / 2 ** 32;
  }

  /** A list of such numbers. */
  vector(length: number, least = -1, most = 1): number[] {
    return Array.from({ length }, () => this.between(least, most));
  }
}

/** What a family makes of one size and one stream. */
export type Member = Omit<BenchProblem, "name" | "source">;

/** The precision of an optimum that is known by construction. */
export const ROUNDING = 1e-13;

const checkOptions = closedObject({
  sizes: optional(list(number({ atLeast: 2, integer: true }))),
  seeds: optional(list(number({ atLeast: 0, below: 2 ** 32, integer: true }))),
});

/** The members of a family, all of which have only global optima. */
export function family(
  kind: string,
  options: FamilyOptions,
  member: (size: number, random: Random) => Member,
): BenchProblem[] {
  const { sizes = [5, 20], seeds = [1, 2] } = checkOptions(options, "");
  return sizes.flatMap((size) =>
    seeds.map((seed) => ({
      name: `${kind}-${size}-${seed}`,
      source: `The ${kind} family, size ${size}, seed ${seed}`,
      convex: true,
      ...member(size, new Random(seed)),
    })),
  );
}

export function dot(a: readonly number[], b: readonly number[]): number {
  return a.reduce((sum, entry, j) => sum + entry * b[j], 0);
}

export function norm(a: readonly number[]): number {
  return Math.sqrt(dot(a, a));
}

/** a + factor·b. */
export function plus(a: readonly number[], factor: number, b: readonly number[]): number[] {
  return a.map((entry, j) => entry + factor * b[j]);
}
