import type { Box } from "@inset/core";
import { leastChange, leastValue, type Minorant } from "./minorant.js";

/** The half-width of the neighbourhood, as a share of each variable's size. */
const RADIUS = 1e-4;

/**
 * A lower bound on the box, from moduli that need hold only near x: those of eˣ vanish on the
 * whole line, but not on a part of it. If the minorant is at least its value at x all over the
 * rim of a neighbourhood, then by convexity nothing beyond the rim is lower than that value.
 */
export function boundFromNeighbourhood(
  minorant: Minorant,
  box: Box,
  moduliOn: (box: Box) => Float64Array,
): number {
  const { x } = minorant;
  const radius = (j: number) => RADIUS * Math.max(1, Math.abs(x[j]));
  const near = {
    lower: x.map((value, j) => Math.max(value - radius(j), box.lower[j])),
    upper: x.map((value, j) => Math.min(value + radius(j), box.upper[j])),
  };
  // A variable along which the minorant does not rise gets its whole range in a second attempt.
  for (let attempt = 0; attempt < 2; attempt++) {
    const local = { ...minorant, moduli: moduliOn(near) };
    const least = leastValue(local, near);
    const needed = 2 * (minorant.value - least);
    const [lowFaces, highFaces] = [near.lower, near.upper].map((at) => ({ lower: at, upper: at }));
    let closed = true;
    for (let j = 0; j < x.length; j++) {
      if (near.lower[j] > box.lower[j] && !(leastChange(local, lowFaces, j) >= needed)) {
        near.lower[j] = box.lower[j];
        closed = false;
      }
      if (near.upper[j] < box.upper[j] && !(leastChange(local, highFaces, j) >= needed)) {
        near.upper[j] = box.upper[j];
        closed = false;
      }
    }
    if (closed) return least;
  }
  return -Infinity;
}
