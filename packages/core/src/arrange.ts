import type { Axis, Block, Shaped } from "./layout.js";

/** The number of entries along an axis. */
export function lengthOf(axis: Axis): number {
  return typeof axis === "number" ? axis : axis.length;
}

/** The entries of a flat list, by the names and in the shapes of its blocks. */
export function arrange(
  blocks: readonly Block[],
  entries: ArrayLike<number>,
): Record<string, Shaped> {
  // `Object.fromEntries`, unlike assignment, takes "__proto__" as an ordinary key.
  return Object.fromEntries(
    blocks.map(({ name, axes, offset }) => {
      let next = offset;
      const along = (depth: number): Shaped => {
        if (depth === axes.length) return entries[next++];
        const axis = axes[depth];
        return typeof axis === "number"
          ? Array.from({ length: axis }, () => along(depth + 1))
          : Object.fromEntries(axis.map((label) => [label, along(depth + 1)]));
      };
      return [name, along(0)];
    }),
  );
}
