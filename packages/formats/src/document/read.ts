import { InputError, type Problem } from "@inset/core";
import { type ModelSpecification, model } from "@inset/model";
import type { ParsedNode } from "yaml";
import { readText, type Unpacked } from "../input/decode.js";
import { fileLimits } from "../limits.js";
import type { ReadOptions } from "../options.js";
import { parseJson, withoutComments } from "./json.js";
import { locate } from "./locate.js";
import { numberOrText, placeAt, type Source } from "./source.js";
import { Converter, parseYaml } from "./yaml.js";

/** Reads a model in the shape that `model` takes. */
export function readDocument(
  unpacked: Unpacked,
  format: "yaml" | "json",
  options: ReadOptions,
): Problem {
  const { name: file } = options;
  if (unpacked.bytes.length > fileLimits.documentBytes) {
    throw new InputError(
      `is larger than the limit of ${fileLimits.documentBytes} bytes for YAML and JSON`,
      { file },
    );
  }
  const text = withPlainSpaces(readText(unpacked, options));
  if (text.trimStart().startsWith("```")) {
    throw new InputError("remove the Markdown fence around the model", {
      file,
      line: 1,
      column: 1,
    });
  }
  const isJson = format === "json" && /^\s*[{[/]/.test(text);
  const source = { text: isJson ? withoutComments(text) : text, file };
  // JSON is a part of YAML. Its own parser is far quicker, but knows no positions.
  let specification = isJson ? parseJson(source, numberOrText) : undefined;
  const tree = specification === undefined ? parseYaml(source) : undefined;
  if (tree !== undefined) specification = new Converter(source).convert(tree);
  if (tree === null) throw new InputError("the file holds no model", { file });
  try {
    // `model` checks all of its input, and vectors are the only values that are not numbers.
    return model(specification as ModelSpecification) as Problem;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const root = tree ?? treeIfSmall(source);
    const place = root ? placeAt(source, locate(source.text, root, error.place)) : { file };
    throw new InputError(error.reason, { ...place, path: error.place.path }, { cause: error });
  }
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
