import { InputError } from "@inset/solver";
import { requireDepth, Tokens } from "./tokens.js";

/** A part with its options, as in `powerSum(exponent=1)`, or a bare word. */
export interface Call {
  /** The word. */
  readonly name: string;
  /** What stands between the parentheses. A value may come without its name. */
  readonly options: readonly (readonly [name: string | undefined, value: Term])[];
}

/** A value on the command line: a number, a list in brackets, or a call. */
export type Term = number | Term[] | Call;

const NUMBER = /^[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?|inf(?:inity)?)$/i;

/** The number that a text spells. Unlike `Number`, it does not take "" for 0. */
export function parseNumber(text: string): number {
  const word = text.trim().replaceAll("−", "-");
  if (NUMBER.test(word)) return Number(word.replace(/inf\w*/i, "Infinity"));
  const advice = /\d,\d/.test(word) ? ". Write it with a decimal point, and no comma" : "";
  throw new InputError(`must be a number, but is "${text}"${advice}`);
}

/** Parses one term. */
export function parseTerm(text: string): Term {
  // Quotes around a word change nothing.
  const tokens = new Tokens(text.match(/[()[\],=:]|[^()[\],=:\s"']+/g) ?? [], "()[],=:");
  const term = termIn(tokens, 0);
  tokens.expect(undefined);
  return term;
}

function termIn(tokens: Tokens, depth: number): Term {
  requireDepth(depth);
  if (tokens.take("[")) return tokens.listUntil("]", () => termIn(tokens, depth + 1));
  const word = tokens.word();
  if (/^[\d.+−-]/.test(word) || NUMBER.test(word)) return parseNumber(word);
  const options = tokens.take("(") ? tokens.listUntil(")", () => optionIn(tokens, depth + 1)) : [];
  return { name: word, options };
}

function optionIn(tokens: Tokens, depth: number): Call["options"][number] {
  const sign = tokens.peek(1);
  if (sign !== "=" && sign !== ":") return [undefined, termIn(tokens, depth)];
  const name = tokens.word();
  tokens.expect(sign);
  return [name, termIn(tokens, depth)];
}
