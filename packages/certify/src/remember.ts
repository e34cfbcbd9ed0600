import type { PrimalDual } from "@inset/core";
import { areEqual } from "@inset/core/internal";

/**
 * A method, its wrappers and the verdict ask the same question of one point. This keeps the answer
 * for the latest point and for each that is still in use, as long as its numbers stay the same.
 */
export function remember<Point extends PrimalDual, Rest extends unknown[], Answer>(
  ask: (point: Point, ...rest: Rest) => Answer,
): typeof ask {
  type Memory = PrimalDual & { answer: Answer };
  const memories = new WeakMap<Point, Memory>();
  let latest: Memory | undefined;
  return (point, ...rest) => {
    const { x, multipliers } = point;
    latest = memories.get(point) ?? latest;
    if (!latest || !areEqual(latest.x, x) || !areEqual(latest.multipliers, multipliers)) {
      latest = { x: x.slice(), multipliers: multipliers.slice(), answer: ask(point, ...rest) };
    }
    memories.set(point, latest);
    return latest.answer;
  };
}
