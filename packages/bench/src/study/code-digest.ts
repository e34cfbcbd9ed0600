import { createHash } from "node:crypto";
import { readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { resolve } from "import-meta-resolve";

/** Also matches within comments and strings, which at worst adds a file that was not needed. */
const IMPORT = /\b(from|import|require)(?:[\s(]|\/\*[^*]*\*\/)*(["'`])([^"'`\n]+)\2/g;

/** No run depends on how it is reported, and the plotting library is large. */
const REPORTING = fileURLToPath(new URL("../report/", import.meta.url));

/**
 * A digest of a module and of all that it imports by a literal name, however indirectly. Paths do
 * not enter it, so a project may move. Packages count by their code, which can change within a version.
 */
export function codeDigest(entry: string): string {
  const hash = createHash("sha256");
  const files = new Set([entry]);
  // A set's iterator also visits what is added meanwhile.
  for (const file of files) {
    const contents = readFileSync(file);
    hash.update(`${contents.length}:`).update(contents);
    for (const [, keyword, , specifier] of contents.toString().matchAll(IMPORT)) {
      const imported = fileFor(specifier, file, keyword === "require");
      if (imported && !imported.startsWith(REPORTING)) files.add(imported);
    }
  }
  return hash.digest("hex");
}

function fileFor(specifier: string, importer: string, required: boolean): string | undefined {
  try {
    const url = required
      ? pathToFileURL(createRequire(importer).resolve(specifier))
      : new URL(resolve(specifier, pathToFileURL(importer).href));
    return statSync(url).isFile() ? fileURLToPath(url) : undefined;
  } catch {
    // One of Node's own modules, an optional one that is absent, or no import at all.
    return undefined;
  }
}
