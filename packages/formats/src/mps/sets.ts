import { quote } from "../input/messages.js";
import type { Fields } from "./fields.js";
import { NameTable } from "./name-table.js";

/** The sets of RHS, RANGES or BOUNDS. They are alternatives, of which the first is used. */
export class Sets {
  private readonly names = new NameTable();
  private current = -1;

  constructor(
    private readonly fields: Fields,
    private readonly section: string,
  ) {}

  /** Whether a record is in the first set. With no field for its name, it is in the last named. */
  isUsed(field: number | undefined): boolean {
    const { fields, names } = this;
    if (field !== undefined && !fields.holds(names, field, this.current))
      this.current = fields.intern(names, field);
    return this.current <= 0;
  }

  /** What was left out, once the file is read. */
  warnings(): string[] {
    const { names, section } = this;
    if (names.size < 2) return [];
    const [first, second] = [quote(names.name(0)), quote(names.name(1))];
    const rest = names.size > 2 ? `${second} and ${names.size - 2} more are` : `${second} is`;
    return [`${section} has ${names.size} sets; the first, ${first}, is used, and ${rest} ignored`];
  }
}
