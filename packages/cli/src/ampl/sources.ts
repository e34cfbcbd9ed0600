import { existsSync } from "node:fs";
import { InputError, type Place } from "@inset/solver";
import type { Host } from "../host.js";
import { readBytes } from "../input/files.js";
import { complain } from "../output/text.js";

/** A keyword with its value, as the caller gave it. */
export interface Pair {
  /** The keyword, in its usual spelling. */
  readonly name: string;
  /** Its value, not yet parsed. */
  readonly text: string;
  /** Where it was given, for messages. */
  readonly place: Place;
}

/** Gives the usual spelling of a keyword, or refuses it. */
type Speller = (word: string, place: Place) => string;

const DEFAULT_FILE = "ipopt.opt";

/**
 * The keywords of the environment, the arguments and the options file. A later one overrides an
 * earlier one. As for Ipopt, the file overrides the rest, and within it the first value stands.
 */
export async function gatherPairs(
  words: readonly string[],
  spell: Speller,
  host: Host,
): Promise<Pair[]> {
  const given = [
    ...["ipopt_options", "inset_options"].flatMap((variable) =>
      pairsIn(tokensOf(host.process.env[variable] ?? ""), variable, spell),
    ),
    ...pairsIn(words.flatMap(tokensOfArgument), undefined, spell),
  ];
  const named = given.findLast(({ name }) => name === "option_file_name")?.text;
  const file = named ?? DEFAULT_FILE;
  if (!existsSync(file)) {
    if (named) complain(host, `warning: the options file ${named} does not exist`);
    return given;
  }
  const text = new TextDecoder().decode(await readBytes(file));
  const uncommented = text.replace(/("[^"\n]*")|(?<!\S)#.*/g, "$1");
  const filed = pairsIn(tokensOf(uncommented), file, spell);
  const plugin = named === undefined && filed.find(({ name }) => name === "plugin");
  if (plugin) {
    throw new InputError("runs code, so its file must be named by option_file_name", plugin.place);
  }
  return [...given, ...filed.reverse()];
}

/** A keyword is followed by its value, with or without an "=" between them. */
function pairsIn(tokens: readonly string[], file: string | undefined, spell: Speller): Pair[] {
  const pairs: Pair[] = [];
  for (let next = 0; next < tokens.length; ) {
    const word = tokens[next++];
    const name = spell(word, { file });
    const place: Place = { file, path: word };
    if (tokens[next] === "=") next++;
    const text = name === "version" ? "" : tokens.at(next++);
    if (text === undefined) throw new InputError("needs a value", place);
    pairs.push({ name, text, place });
  }
  return pairs;
}

/** Spaces and "=" split a text, except between quotes or parentheses. */
function tokensOf(text: string): string[] {
  const tokens: string[] = [];
  let depth = 0;
  let isOpen = false;
  for (const [piece] of text.matchAll(/"[^"]*"|'[^']*'|\s+|[=()]|[^\s=()]+/g)) {
    const splits = depth <= 0 && /^[\s=]/.test(piece);
    if (splits && piece === "=") tokens.push(piece);
    if (!splits) tokens.push((isOpen ? tokens.pop() : "") + unquoted(piece));
    isOpen = !splits;
    depth += Number(piece === "(") - Number(piece === ")");
  }
  return tokens;
}

/** Pyomo and JuMP pass each `keyword=value` as one argument, whatever spaces the value has. */
function tokensOfArgument(word: string): string[] {
  const [, keyword, value] = /^([\w-]+)=(.+)$/s.exec(word) ?? [];
  return keyword ? [keyword, "=", unquoted(value)] : tokensOf(word);
}

function unquoted(text: string): string {
  return text.replace(/^(["'])(.*)\1$/s, "$2");
}
