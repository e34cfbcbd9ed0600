import { loadTable, type ReadOptions } from "@inset/formats/lazy";
import { InputError } from "@inset/solver";
import { at } from "./errors.js";
import { readBytes } from "./files.js";
import { parseNumber } from "./notation.js";
import { requireDepth, Tokens } from "./tokens.js";

/** What `--set` can spell. Text is a label or the name of a file. */
type Value = number | string | Value[] | { [label: string]: Value };

const TABLE_FILE = /\.(?:[ct]sv|txt|tab|dat)$/i;
/** A quoted text, a mark, or a word, which may have spaces within. */
const TOKEN = /"[^"]*"|'[^']*'|[[\]{},=:]|[^[\]{},=:\s](?:[^[\]{},=:]*[^[\]{},=:\s])?/g;

/** The new data that `--set` flags give, by name, with the tables among them read. */
export async function readChanges(
  texts: readonly string[],
  { onTable, ...options }: ReadOptions & { readonly onTable?: (file: string) => void },
): Promise<Record<string, unknown>> {
  const changes: [string, unknown][] = [];
  for (const [name, value] of at({ path: "--set" }, () => texts.flatMap(assignmentsIn))) {
    const source = typeof value === "string" ? { file: value } : value;
    const { file, ...settings }: Record<string, unknown> = Object(source);
    if (typeof file !== "string") changes.push([name, value]);
    else {
      onTable?.(file);
      const contents = await readBytes(file);
      changes.push([name, await loadTable(contents, { ...options, ...settings, name: file })]);
    }
  }
  return Object.fromEntries(changes);
}

/** `name=value` pairs with commas between them. The path of a table may hold any mark but "=". */
function assignmentsIn(text: string): [string, Value][] {
  const [, name, path] = /^([^=]+)=([^=]+)$/.exec(text) ?? [];
  if (TABLE_FILE.test(path ?? "")) return [[name.trim(), path.trim()]];
  const tokens = new Tokens(text.match(TOKEN) ?? [], "[]{},=:");
  return tokens.listUntil(undefined, () => {
    const key = wordIn(tokens);
    if (!tokens.take("=") && !tokens.take(":")) {
      throw new InputError(`expected name=value, but found "${text}"`);
    }
    const value = valueIn(tokens, 0);
    const isFile = typeof value === "string" && /\.[a-z]+$|^\.*\//i.test(value);
    return [key, typeof value === "string" && !isFile ? parseNumber(value) : value];
  });
}

function valueIn(tokens: Tokens, depth: number): Value {
  requireDepth(depth);
  if (tokens.take("[")) return tokens.listUntil("]", () => valueIn(tokens, depth + 1));
  if (tokens.take("{")) {
    const entries = tokens.listUntil("}", () => {
      const label = wordIn(tokens);
      if (!tokens.take("=")) tokens.expect(":");
      return [label, valueIn(tokens, depth + 1)];
    });
    return Object.fromEntries(entries);
  }
  const word = wordIn(tokens);
  return /^[+−-]?[\d.]+(?:e[+−-]?\d+)?$/i.test(word) && /\d/.test(word) ? parseNumber(word) : word;
}

function wordIn(tokens: Tokens): string {
  return tokens.word().replace(/^(["'])(.*)\1$/s, "$2");
}
