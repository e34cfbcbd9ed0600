import { filledFrom, ints } from "@inset/core/internal";
import { textOf } from "../input/decode.js";

/** Numbers the names in a file by their bytes, without making strings of them. */
export class NameTable {
  size = 0;
  /** Name i is `pool` from `starts[i]` up to `starts[i + 1]`: a copy, close together in memory. */
  private pool = new Uint8Array(64);
  private starts = ints(17);
  /** An open-addressed table of indices plus 1. */
  private slots = ints(32);
  /** Random, so that no file can make its names collide. */
  private readonly seed = (Math.random() * 2 ** 30) | 0;

  /** The index of the name between two offsets, or −1. */
  find(bytes: Uint8Array, start: number, end: number): number {
    return this.slots[this.slotOf(bytes, start, end)] - 1;
  }

  /** The index of the name between two offsets, which is added if it is new. */
  intern(bytes: Uint8Array, start: number, end: number): number {
    const slot = this.slotOf(bytes, start, end);
    if (this.slots[slot] !== 0) return this.slots[slot] - 1;
    let used = this.starts[this.size];
    const needed = used + end - start;
    if (needed > this.pool.length) this.pool = filledFrom(new Uint8Array(4 * needed), this.pool);
    for (let offset = start; offset < end; offset++) this.pool[used++] = bytes[offset];
    this.slots[slot] = ++this.size;
    this.starts[this.size] = used;
    if (2 * this.size === this.slots.length) this.grow();
    return this.size - 1;
  }

  /** Whether the name with this index is the one between two offsets. */
  matches(index: number, bytes: Uint8Array, start: number, end: number): boolean {
    const { pool, starts } = this;
    const shift = starts[index] - start;
    if (starts[index + 1] !== end + shift) return false;
    for (let offset = end - 1; offset >= start; offset--) {
      if (pool[offset + shift] !== bytes[offset]) return false;
    }
    return true;
  }

  /** The text of a name. */
  name(index: number): string {
    const { pool, starts } = this;
    let name = "";
    // For short names in ASCII this is several times quicker than a decoder.
    for (let offset = starts[index]; offset < starts[index + 1]; offset++) {
      if (pool[offset] > 127 || name.length > 12)
        return textOf(pool, starts[index], starts[index + 1]);
      name += String.fromCharCode(pool[offset]);
    }
    return name;
  }

  private slotOf(bytes: Uint8Array, start: number, end: number): number {
    const { slots } = this;
    const mask = slots.length - 1;
    let hash = this.seed;
    for (let offset = start; offset < end; offset++)
      hash = Math.imul(hash ^ bytes[offset], 0x01000193);
    hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
    let slot = (hash ^ (hash >>> 13)) & mask;
    while (slots[slot] !== 0 && !this.matches(slots[slot] - 1, bytes, start, end))
      slot = (slot + 1) & mask;
    return slot;
  }

  private grow(): void {
    this.slots = ints(4 * this.slots.length);
    const starts = filledFrom(ints(this.slots.length / 2 + 1), this.starts);
    this.starts = starts;
    for (let index = 0; index < this.size; index++) {
      this.slots[this.slotOf(this.pool, starts[index], starts[index + 1])] = index + 1;
    }
  }
}
