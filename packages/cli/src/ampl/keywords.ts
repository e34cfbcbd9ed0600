import { InputError, type Place } from "@inset/solver";
import { unknownName } from "../input/errors.js";
import {
  nameSpelledBy,
  type Setting,
  settingNames,
  settingTable,
  spelled,
} from "../input/settings.js";
import { table } from "../output/text.js";

/** Keywords that callers expect of any solver. */
const customary = {
  outlev: "1 prints the iterations and a summary; 0 (the default) prints neither",
  version: "prints the version, and takes no value",
  wantsol: "is ignored, since the .sol file is always written",
};
const names = [...settingNames, ...(Object.keys(customary) as (keyof typeof customary)[])];

/** What the keywords ask for. */
export interface Keywords {
  /** Those that are also flags of `inset solve`. */
  readonly settings: readonly Setting[];
  /** Whether to print the iterations and a summary. */
  readonly verbose: boolean;
  /** Whether to print the version. */
  readonly version: boolean;
}

/** What `inset -=` prints. */
export function listKeywords(): string[] {
  const rows = [
    ...settingNames.map((name) => [spelled(name, "_"), settingTable[name][1]]),
    ...Object.entries(customary),
  ];
  return table(
    "<<",
    rows.sort(([a], [b]) => (a < b ? -1 : 1)),
  );
}

/** Reads `inset_options`, and then the arguments after the stub, which override it. */
export function readKeywords(environment: string, words: readonly string[]): Keywords {
  const pairs = [
    ...pairsIn(tokensOf(environment), "inset_options"),
    ...pairsIn(words.flatMap(tokensOfArgument), undefined),
  ];
  const level = pairs.findLast(({ name }) => name === "outlev");
  if (level && !/^\d+$/.test(level.text)) {
    throw new InputError(`must be 0 or 1, but is "${level.text}"`, level.place);
  }
  return {
    settings: pairs.filter((pair): pair is Setting => Object.hasOwn(settingTable, pair.name)),
    verbose: Number(level?.text) > 0,
    version: pairs.some(({ name }) => name === "version"),
  };
}

/** A keyword is followed by its value, with or without an "=" between them. */
function* pairsIn(tokens: readonly string[], file: string | undefined) {
  for (let next = 0; next < tokens.length; ) {
    const word = tokens[next++];
    const name = nameSpelledBy(word, names);
    if (!name) {
      const known = names.map((name) => spelled(name, "_"));
      throw new InputError(unknownName("keyword", word, known), { file });
    }
    const place: Place = { file, path: word };
    if (tokens[next] === "=") next++;
    const text = name === "version" ? "" : tokens.at(next++);
    if (text === undefined) throw new InputError("needs a value", place);
    yield { name, text, place };
  }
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
