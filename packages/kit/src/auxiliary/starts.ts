import { floats } from "@inset/core/internal";

/** The starts lie from a hundredth to several thousand times a variable's size away. */
const RADIUS = { first: 0.01, growth: 1.4 };
const OTHER_STARTS = 40;

/**
 * The start, then points ever further from it, for functions that are undefined there. They may lie
 * outside the bounds, and share one array.
 */
export function* startsAround(start: Float64Array): Generator<Float64Array, void> {
  yield start;
  const other = floats(start.length);
  for (let attempt = 1; attempt <= OTHER_STARTS; attempt++) {
    for (let j = 0; j < start.length; j++) {
      const radius = RADIUS.first * RADIUS.growth ** attempt * Math.max(1, Math.abs(start[j]));
      const spread = Math.sin((j + 1) ** 2 + 101 * attempt);
      // Most domains are positive, so every other try moves all the variables up.
      other[j] = start[j] + radius * (attempt % 2 === 1 ? 1 + 0.5 * spread : spread);
    }
    yield other;
  }
}
