import { filledFrom, ints } from "@inset/core/internal";

/** A list of integers that grows. */
export class IntList {
  /** Valid up to `length`. It is replaced when the list grows. */
  items: Int32Array;
  /** The number of items. */
  length = 0;

  /** `capacity` is a guess at the final length. */
  constructor(capacity = 0) {
    this.items = ints(Math.max(16, capacity));
  }

  /** Appends an item. */
  push(item: number): void {
    if (this.length === this.items.length) {
      this.items = filledFrom(ints(2 * this.length), this.items);
    }
    this.items[this.length++] = item;
  }

  /** The items so far, without a copy. */
  view(): Int32Array {
    return this.items.subarray(0, this.length);
  }
}
