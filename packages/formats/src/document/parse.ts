import { InputError, type Place } from "@inset/core";
import type { ParsedNode } from "yaml";
import { readText, type Unpacked } from "../input/decode.js";
import { fileLimits } from "../limits.js";
import type { ReadOptions } from "../options.js";
import { parseJson, withoutComments } from "./json.js";
import { locate } from "./locate.js";
import { placeAt, quotedValue, type Source } from "./source.js";
import { Converter, parseYaml } from "./yaml.js";

/** A YAML or JSON file. */
export interface Document {
  /** Its plain value, which is null if it is empty. */
  readonly value: unknown;
  /** Where in the file a path lies, and a column in the text at that path. */
  place(inValue: Place): Place;
}

/** Reads YAML or JSON, whichever the text is. */
export function parseDocument(unpacked: Unpacked, options: ReadOptions): Document {
  const { name: file } = options;
  if (unpacked.bytes.length > fileLimits.documentBytes) {
    throw new InputError(
      `is larger than the limit of ${fileLimits.documentBytes} bytes for YAML and JSON`,
      { file },
    );
  }
  const text = withPlainSpaces(readText(unpacked, options));
  if (text.trimStart().startsWith("```")) {
    throw new InputError("remove the Markdown fence around the text", { file, line: 1, column: 1 });
  }
  const isJson = /^\s*(?:\{\s*["}/]|[[/])/.test(text);
  const source = { text: isJson ? withoutComments(text) : text, file };
  // JSON is a part of YAML. Its own parser is far quicker, but knows no positions.
  const json = isJson ? parseJson(source, quotedValue) : undefined;
  const tree = json === undefined ? parseYaml(source) : null;
  return {
    value: json ?? new Converter(source).convert(tree),
    place(inValue) {
      const root = tree ?? treeIfSmall(source);
      const position = root ? placeAt(source, locate(source.text, root, inValue)) : { file };
      return { ...position, path: inValue.path };
    },
  };
}

/** YAML forbids tabs as indentation, but they are unambiguous where nothing else indents. */
function withPlainSpaces(given: string): string {
  const text = given.replaceAll("\u00a0", " ");
  return /^\t* +[^\s#]/m.test(text)
    ? text
    : text.replace(/^\t+/gm, (tabs) => " ".repeat(tabs.length));
}

function treeIfSmall(source: Source): ParsedNode | null {
  try {
    return parseYaml(source);
  } catch {
    return null;
  }
}
