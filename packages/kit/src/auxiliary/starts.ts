import type { Box } from "@inset/core";
import { floats } from "@inset/core/internal";
import { spreadStarts } from "../spread-starts.js";

/** The starts lie from a hundredth to several thousand times a variable's size away. */
const RADIUS = { first: 0.01, growth: 1.4 };
const OTHER_STARTS = 40;
/** A domain that fills a hundredth of the box is met nine times in ten. */
const SCATTERED_STARTS = 480;
/** How far a cold start is kept from a bound, relative to its size or range: Ipopt's κ₁ and κ₂. */
const CLEARANCE = 0.01;

/**
 * The start, then points ever further from it, for functions that are undefined there. Given the
 * bounds, points scattered between them follow. All may lie outside the bounds, and may share one array.
 */
export function* startsAround(start: Float64Array, bounds?: Box): Generator<Float64Array, void> {
  yield start;
  const other = floats(start.length);
  const radius = (j: number, rung: number) =>
    RADIUS.first * RADIUS.growth ** rung * Math.max(1, Math.abs(start[j]));
  for (let attempt = 1; attempt <= OTHER_STARTS; attempt++) {
    for (let j = 0; j < start.length; j++) {
      const spread = Math.sin((j + 1) ** 2 + 101 * attempt);
      // Most domains are positive, so every other try moves all the variables up.
      other[j] = start[j] + radius(j, attempt) * (attempt % 2 === 1 ? 1 + 0.5 * spread : spread);
    }
    yield other;
  }
  if (!bounds) return;
  const sizes = start.map((value) => Math.max(1, Math.abs(value)));
  const scattered = spreadStarts(bounds, { centre: start, sizes });
  for (let attempt = 0; attempt < SCATTERED_STARTS; attempt++) yield scattered.next().value;
}

/** A value below this share of the unit stands for "just off 0", and shows no size. */
const LEAST_SIZE = 1e-8;

/**
 * A start for one variable, clear of its bounds, which often guard a pole. A value that lies between
 * them shows the variable's size. For any other the size is the bound's, but at least `unit`.
 */
export function offBounds(value: number, lower: number, upper: number, unit = 1): number {
  const isChosen = value > lower && value < upper && Math.abs(value) > LEAST_SIZE * unit;
  const clearance = (bound: number) =>
    CLEARANCE *
    Math.min(isChosen ? Math.abs(value) : Math.max(unit, Math.abs(bound)), upper - lower);
  if (lower > -Infinity && value < lower + clearance(lower)) return lower + clearance(lower);
  return upper < Infinity ? Math.min(value, upper - clearance(upper)) : value;
}
