import { InputError } from "@inset/solver";

/** A part with its options, as in `powerSum(exponent=1)`, or a bare word. */
export interface Call {
  /** The word. */
  readonly name: string;
  /** What stands between the parentheses. A value may come without its name. */
  readonly options: readonly (readonly [name: string | undefined, value: Term])[];
}

/** A value on the command line: a number, a list in brackets, or a call. */
export type Term = number | Term[] | Call;

const DEEPEST = 32;
const NUMBER = /^[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?|inf(?:inity)?)$/i;
const PUNCTUATION = "()[],=:";

/** The number that a text spells. Unlike `Number`, it does not take "" for 0. */
export function parseNumber(text: string): number {
  const word = text.trim().replaceAll("−", "-");
  if (NUMBER.test(word)) return Number(word.replace(/inf\w*/i, "Infinity"));
  const advice = /\d,\d/.test(word) ? ". Write it with a decimal point, and no comma" : "";
  throw new InputError(`must be a number, but is "${text}"${advice}`);
}

/** Parses one term. */
export function parseTerm(text: string): Term {
  const parser = new Parser(text);
  const term = parser.term(0);
  parser.expect(undefined);
  return term;
}

/** Parses `name=value` pairs with commas between them. */
export function parseAssignments(text: string): [string, Term][] {
  const parser = new Parser(text);
  return parser.listUntil(undefined, () => {
    const [name, value] = parser.option(0);
    if (name === undefined) throw new InputError(`expected name=value, but found "${text}"`);
    return [name, value];
  });
}

class Parser {
  readonly #tokens: readonly string[];
  #next = 0;

  constructor(text: string) {
    // Quotes around a word change nothing.
    this.#tokens = text.match(/[()[\],=:]|[^()[\],=:\s"']+/g) ?? [];
  }

  term(depth: number): Term {
    if (depth > DEEPEST) throw new InputError(`nesting exceeds the limit of ${DEEPEST} levels`);
    if (this.#take("[")) return this.listUntil("]", () => this.term(depth + 1));
    const word = this.#tokens.at(this.#next);
    if (word === undefined || PUNCTUATION.includes(word)) this.#fail("a name or a number");
    this.#next++;
    if (/^[\d.+−-]/.test(word) || NUMBER.test(word)) return parseNumber(word);
    const options = this.#take("(") ? this.listUntil(")", () => this.option(depth + 1)) : [];
    return { name: word, options };
  }

  option(depth: number): Call["options"][number] {
    const [name, sign] = this.#tokens.slice(this.#next, this.#next + 2);
    if (sign !== "=" && sign !== ":") return [undefined, this.term(depth)];
    this.#next += 2;
    return [name, this.term(depth)];
  }

  listUntil<Item>(end: string | undefined, item: () => Item): Item[] {
    const items: Item[] = [];
    while (!this.#take(end)) {
      items.push(item());
      if (this.#take(",")) continue;
      this.expect(end);
      break;
    }
    return items;
  }

  expect(token: string | undefined): void {
    if (!this.#take(token)) this.#fail(describe(token));
  }

  #take(token: string | undefined): boolean {
    const found = this.#tokens.at(this.#next) === token;
    if (found) this.#next++;
    return found;
  }

  #fail(wanted: string): never {
    const found = describe(this.#tokens.at(this.#next));
    const after = this.#next > 0 ? ` after "${this.#tokens[this.#next - 1]}"` : "";
    throw new InputError(`expected ${wanted}${after}, but found ${found}`);
  }
}

function describe(token: string | undefined): string {
  return token === undefined ? "the end" : `"${token}"`;
}
