import { dirname, isAbsolute, join } from "node:path";
import { loadDocument } from "@inset/formats/lazy";
import { InputError } from "@inset/solver";
import { readBytes } from "./files.js";
import { requireSettingName, type Setting, settingTable } from "./settings.js";

/** Reads a YAML or JSON file whose keys are the names of settings. */
export async function readConfig(file: string): Promise<Setting[]> {
  const config = await loadDocument(await readBytes(file), { name: file });
  if (typeof config !== "object" || config === null || Array.isArray(config)) {
    throw new InputError('must hold settings by name, such as "epsilon: 1e-6"', { file });
  }
  const seen = new Set<string>();
  return Object.entries(config).flatMap(([key, given]) => {
    const name = requireSettingName(key, { file });
    const place = { file, path: key };
    if (seen.has(name)) throw new InputError(`sets ${name} a second time`, place);
    seen.add(name);
    const [kind] = settingTable[name];
    const values: unknown[] = name === "plugin" ? [given].flat() : [given];
    return values.map((value) => {
      if (value === null) throw new InputError("has no value", place);
      if (typeof value !== "string" && typeof value !== "number") {
        const example = kind === "part" ? ", as in powerSum(exponent=1)" : "";
        throw new InputError(`must be written as it is after a flag${example}`, place);
      }
      const text = String(value);
      const isRelative = (kind === "file" || kind === "module") && !isAbsolute(text);
      return { name, text: isRelative ? join(dirname(file), text) : text, place };
    });
  });
}
