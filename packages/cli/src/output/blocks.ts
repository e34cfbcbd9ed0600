import type { Axis } from "@inset/solver";

/** The number of entries that the axes span. */
export function sizeOf(axes: readonly Axis[]): number {
  return axes.reduce<number>(
    (size, axis) => size * (typeof axis === "number" ? axis : axis.length),
    1,
  );
}

/** The label or number, along each axis, of an entry. */
export function indexAt(axes: readonly Axis[], entry: number): (string | number)[] {
  return axes.map((axis, depth) => {
    const place = Math.floor(entry / sizeOf(axes.slice(depth + 1))) % sizeOf([axis]);
    return typeof axis === "number" ? place : axis[place];
  });
}
