import { InputError } from "@inset/core";
import { readText, unpack } from "../input/decode.js";
import { quote, warn } from "../input/messages.js";
import type { FileContents, ParseModelOptions, ReadOptions } from "../options.js";

/**
 * Names from a .col or .row file, or else the file's own numbering: v0, v1, … and c0, c1, ….
 * A file that does not fit may belong to another model, so none of its names is used.
 */
export function readNames(
  kind: "col" | "row",
  count: number,
  options: ParseModelOptions,
): (index: number) => string {
  const contents = kind === "col" ? options.columnNames : options.rowNames;
  const numbered = (index: number) => `${kind === "col" ? "v" : "c"}${index}`;
  if (contents === undefined || count === 0) return numbered;
  const name = `${options.name?.replace(/\.nl(?:\.gz)?$/i, "") ?? ""}.${kind}`;
  try {
    const names = namesIn(contents, { kind, count }, { ...options, name });
    return (index) => names[index];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const instead = `${numbered(0)}, ${numbered(1)}, …`;
    warn(
      { onWarning: options.onWarning },
      `${error.message}. The names ${instead} are used instead`,
    );
    return numbered;
  }
}

function namesIn(
  contents: FileContents,
  { kind, count }: { readonly kind: "col" | "row"; readonly count: number },
  options: ReadOptions,
): string[] {
  const { name: file } = options;
  // A .row file goes on with the names of the objectives.
  const names = readText(unpack(contents, options), options)
    .split("\n", count + 1)
    .map((name) => name.trim());
  if (kind === "col" && names[count]) {
    throw new InputError(`has more names than the model's ${count} variables`, {
      file,
      line: count + 1,
    });
  }
  const seen = new Set<string>();
  for (let index = 0; index < count; index++) {
    const name = names[index];
    if (!name || seen.has(name)) {
      const reason = name
        ? `the name ${quote(name)} is used twice`
        : `expected ${count} name${count === 1 ? "" : "s"}, one a line`;
      throw new InputError(reason, { file, line: index + 1 });
    }
    seen.add(name);
  }
  return names;
}
