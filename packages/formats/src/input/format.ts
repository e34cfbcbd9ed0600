import { InputError } from "@inset/core";
import type { ModelFormat, ParseModelOptions } from "../options.js";
import { textOf } from "./decode.js";
import { quote } from "./messages.js";

const formatOfExtension: Readonly<Record<string, ModelFormat>> = {
  nl: "nl",
  mps: "mps",
  qps: "mps",
  yaml: "yaml",
  yml: "yaml",
  json: "json",
};

/** The format that the options name, or else the extension, or else the first lines. */
export function formatOf(
  bytes: Uint8Array,
  { format, name: file }: ParseModelOptions,
): ModelFormat {
  if (bytes.length === 0) throw new InputError("the file is empty", { file });
  if (format !== undefined) {
    if (Object.values(formatOfExtension).includes(format)) return format;
    const reason = `must be nl, mps, yaml or json, but is ${quote(String(format))}`;
    throw new InputError(reason, { path: "format" });
  }
  const extension = /\.(nl|[mq]ps|ya?ml|json)(?:\.gz)?$/i.exec(file ?? "")?.[1].toLowerCase();
  const found = extension ? formatOfExtension[extension] : recognize(bytes);
  if (found) return found;
  throw new InputError("is not a model in a known format: AMPL .nl, MPS, QPS, YAML or JSON", {
    file,
  });
}

function recognize(bytes: Uint8Array): ModelFormat | undefined {
  const opening = textOf(bytes, 0, 65_536);
  if (/^\s*[gbzh]\d*(?:[ \t][^:\r\n#]*)?(?:#.*)?[\r\n]\s*\d/i.test(opening)) return "nl";
  if (/^\s*(?:\{|\/[/*])/.test(opening)) return "json";
  if (/^[ \t]*["']?(?:variables|m(?:in|ax)imi[sz]e|subjectTo)["']?[ \t]*:/im.test(opening))
    return "yaml";
  if (/^(?:\*|(?:NAME|ROWS|OBJSENSE)(?:\s|$))/im.test(opening)) return "mps";
  return /^(?:#|---|\w+:)/m.test(opening) && !opening.includes("\0") ? "yaml" : undefined;
}
