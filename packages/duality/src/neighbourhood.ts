import type { Box } from "@inset/core";
import { leastChange, leastValue, type Minorant } from "./minorant.js";

/**
 * Half-widths of the neighbourhood, as shares of each variable's size. The second is for curvature
 * that ends close to x, as that of a Huber loss does when its threshold is small beside the data.
 */
const RADII = [1e-4, 1e-8];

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
  for (const radius of RADII) {
    const bound = boundWithin(radius, minorant, box, moduliOn);
    if (bound > -Infinity) return bound;
  }
  return -Infinity;
}

function boundWithin(
  radius: number,
  minorant: Minorant,
  box: Box,
  moduliOn: (box: Box) => Float64Array,
): number {
  const { x } = minorant;
  const radii = x.map((value) => radius * Math.max(1, Math.abs(value)));
  for (let attempt = 0; attempt < 2; attempt++) {
    const near = {
      lower: x.map((value, j) => Math.max(value - radii[j], box.lower[j])),
      upper: x.map((value, j) => Math.min(value + radii[j], box.upper[j])),
    };
    const local = { ...minorant, moduli: moduliOn(near) };
    const least = leastValue(local, near);
    // The rise along one variable must outweigh the fall along all the others.
    const needed = 2 * (minorant.value - least);
    const [lowFaces, highFaces] = [near.lower, near.upper].map((at) => ({ lower: at, upper: at }));
    const rises = (j: number) =>
      (near.lower[j] === box.lower[j] || leastChange(local, lowFaces, j) >= needed) &&
      (near.upper[j] === box.upper[j] || leastChange(local, highFaces, j) >= needed);
    if (x.every((_, j) => rises(j))) return least;

    for (let j = 0; j < x.length; j++) {
      const modulus = local.moduli[j];
      if (modulus > 0) {
        // A wider neighbourhood has smaller moduli, so this is generous.
        radii[j] = Math.max(radii[j], 4 * Math.sqrt(needed / modulus));
      } else if (!rises(j)) {
        if (leastChange(local, box, j) === -Infinity) return -Infinity;
        radii[j] = Infinity;
      }
    }
  }
  return -Infinity;
}
