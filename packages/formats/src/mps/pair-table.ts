import { ints } from "@inset/core/internal";
import type { Entries } from "../input/entries.js";

/** Finds entries of a sparse matrix by their row and column. */
export class PairTable {
  /** An open-addressed table of entries plus 1. */
  private readonly slots: Int32Array;
  private readonly seed = (Math.random() * 2 ** 30) | 0;

  /** Has room for `count` of the entries. */
  constructor(
    private readonly entries: Entries,
    count: number,
  ) {
    this.slots = ints(2 ** (33 - Math.clz32(count)));
  }

  /** The entry that was added at a place, or −1. */
  find(row: number, column: number): number {
    return this.slots[this.slotOf(row, column)] - 1;
  }

  /** Adds an entry. False if there was one at its place. */
  add(entry: number): boolean {
    const slot = this.slotOf(this.entries.rows[entry], this.entries.columns[entry]);
    const isNew = this.slots[slot] === 0;
    this.slots[slot] = entry + 1;
    return isNew;
  }

  private slotOf(row: number, column: number): number {
    const { slots } = this;
    const { rows, columns } = this.entries;
    const mask = slots.length - 1;
    let hash = Math.imul(row ^ this.seed, 0x9e3779b1);
    hash = Math.imul(hash ^ (hash >>> 15) ^ column, 0x85ebca6b);
    let slot = (hash ^ (hash >>> 13)) & mask;
    while (
      slots[slot] !== 0 &&
      (rows[slots[slot] - 1] !== row || columns[slots[slot] - 1] !== column)
    ) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }
}
