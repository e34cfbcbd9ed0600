import { InputError } from "@inset/solver";

const DEEPEST = 32;

/** Refuses nesting that could overflow the stack. */
export function requireDepth(depth: number): void {
  if (depth > DEEPEST) throw new InputError(`nesting exceeds the limit of ${DEEPEST} levels`);
}

/** The words and marks of a flag's value, read from the left. The end is `undefined`. */
export class Tokens {
  readonly #tokens: readonly string[];
  readonly #marks: string;
  #next = 0;

  /** `marks` holds the characters that are not words. */
  constructor(tokens: readonly string[], marks: string) {
    this.#tokens = tokens;
    this.#marks = marks;
  }

  /** The token that lies so far ahead. */
  peek(distance: number): string | undefined {
    return this.#tokens.at(this.#next + distance);
  }

  /** Takes the next token, which must not be a mark. */
  word(): string {
    const word = this.peek(0);
    if (word === undefined || this.#marks.includes(word)) this.#fail("a name or a number");
    this.#next++;
    return word;
  }

  /** Takes this token, if it is next. */
  take(token: string | undefined): boolean {
    const found = this.peek(0) === token;
    if (found) this.#next++;
    return found;
  }

  /** Takes this token, which must be next. */
  expect(token: string | undefined): void {
    if (!this.take(token)) this.#fail(describe(token));
  }

  /** Reads items with commas between them, and then their end. */
  listUntil<Item>(end: string | undefined, item: () => Item): Item[] {
    const items: Item[] = [];
    while (!this.take(end)) {
      items.push(item());
      if (this.take(",")) continue;
      this.expect(end);
      break;
    }
    return items;
  }

  #fail(wanted: string): never {
    const after = this.#next > 0 ? ` after "${this.peek(-1)}"` : "";
    throw new InputError(`expected ${wanted}${after}, but found ${describe(this.peek(0))}`);
  }
}

function describe(token: string | undefined): string {
  return token === undefined ? "the end" : `"${token}"`;
}
