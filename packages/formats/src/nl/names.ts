import { InputError } from "@inset/core";
import { readText, unpack } from "../input/decode.js";
import { quote } from "../input/messages.js";
import type { ParseModelOptions } from "../options.js";

/** Names from a .col or .row file, or else the file's own numbering: v0, v1, … and c0, c1, …. */
export function readNames(
  kind: "col" | "row",
  count: number,
  options: ParseModelOptions,
): (index: number) => string {
  const contents = kind === "col" ? options.columnNames : options.rowNames;
  if (contents === undefined) return (index) => `${kind === "col" ? "v" : "c"}${index}`;
  const file = `${options.name?.replace(/\.nl(?:\.gz)?$/i, "") ?? ""}.${kind}`;
  const own = { ...options, name: file };
  // A .row file goes on with the names of the objectives.
  const names = readText(unpack(contents, own), own)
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
        : `expected ${count} names, one a line`;
      throw new InputError(reason, { file, line: index + 1 });
    }
    seen.add(name);
  }
  return (index) => names[index];
}
