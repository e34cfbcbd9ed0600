import { createHash } from "node:crypto";
import fs, { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { filesIn, parseModel } from "@inset/formats";
import { InputError } from "@inset/solver";
import { at } from "../errors.js";
import { closedObject, dictionary } from "../shapes.js";
import { referenceShapes } from "../study/define.js";
import type { BenchProblem, Reference } from "../study/types.js";

const MODEL_FILE = /\.(nl|[mq]ps|ya?ml|json)(\.gz)?$/i;
const REFERENCES = "references.json";

/**
 * Every model file in a folder and below it, named by its path there. A `references.json` in the
 * folder may give each name its {@link Reference}.
 */
export function modelFolder(location: string | URL): BenchProblem[] {
  const folder = location instanceof URL ? fileURLToPath(location) : location;
  const names = at({ file: folder }, () => modelsIn(folder));
  const references = readReferences(join(folder, REFERENCES), names);
  return names.map((name) => {
    const file = join(folder, name);
    const read = () => at({ file }, () => readFileSync(file));
    const files = filesIn(fs, dirname(file));
    return {
      name,
      source: `SHA-256 ${digestOf(read(), name, files)}`,
      ...references[name],
      create: () => parseModel(read(), { name, files }),
    };
  });
}

/** Covers a model's tables too, so that a study does not resume over changed data. */
function digestOf(contents: Buffer, name: string, files: (path: string) => Uint8Array): string {
  const hash = createHash("sha256").update(contents);
  if (/\.(ya?ml|json)$/i.test(name) && contents.includes("tables")) {
    const hashed = (path: string) => {
      const table = files(path);
      hash.update(table);
      return table;
    };
    try {
      parseModel(contents, { name, files: hashed, onWarning() {} });
    } catch (error) {
      // The model's runs report this.
      if (!(error instanceof InputError)) throw error;
    }
  }
  return hash.digest("hex").slice(0, 16);
}

function modelsIn(folder: string): string[] {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => MODEL_FILE.test(name) && name !== REFERENCES)
    .filter((name) => statSync(join(folder, name)).isFile())
    .map((name) => name.replaceAll(sep, "/"));
  if (names.length === 0) throw new InputError("holds no .nl, MPS, QPS, YAML or JSON model");
  return names.sort();
}

function readReferences(file: string, names: readonly string[]): Record<string, Reference> {
  if (!existsSync(file)) return {};
  return at({ file }, () => {
    const given: unknown = JSON.parse(readFileSync(file, "utf8").replace(/^\uFEFF/, ""));
    const references = dictionary(closedObject(referenceShapes))(given, "");
    const stray = Object.keys(references).find((name) => !names.includes(name));
    if (stray !== undefined) throw new InputError("is no model in this folder", { path: stray });
    return references;
  });
}
