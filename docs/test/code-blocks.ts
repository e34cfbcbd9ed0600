import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** A fenced block, and the `text` block of its output if one follows at once. */
const BLOCK = /^( *)```(\w*).*\n([\s\S]*?)^\1```\n(?:\n```text\n(?!\$ )([\s\S]*?)^```)?/gm;

/** A block is a file if it opens with the name in a comment, or follows "Save … as `name`". */
const NAMED_WITHIN = /^(?:\/\/|#) ([\w.-]+\.\w+)\n/;
const NAMED_BEFORE = /Save [^`]*as\s`([\w.-]+)`(?:.+\n)+\n$/;

/** Every block of the READMEs and the manual that is in one of these languages. */
export function codeBlocks(...languages: string[]) {
  const list = (folder: string) => readdirSync(join(ROOT, folder));
  return [
    "README.md",
    ...list("docs").map((file) => `docs/${file}`),
    ...list("packages").map((name) => `packages/${name}/README.md`),
  ]
    .filter((page) => page.endsWith(".md") && existsSync(join(ROOT, page)))
    .flatMap((page) => {
      const text = readFileSync(join(ROOT, page), "utf8").replaceAll("\r\n", "\n");
      return [...text.matchAll(BLOCK)].map(({ 2: language, 3: code, 4: output, index }) => ({
        page,
        place: `${page}:${text.slice(0, index).split("\n").length}`,
        inManual: !page.startsWith("packages/"),
        language,
        name: (NAMED_WITHIN.exec(code) ?? NAMED_BEFORE.exec(text.slice(0, index)))?.[1],
        code,
        output,
      }));
    })
    .filter(({ language }) => languages.includes(language));
}
