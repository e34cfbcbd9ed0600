import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** A `ts` block, and the `text` block of its output if one follows at once. */
const BLOCK = /^( *)```ts\b.*\n([\s\S]*?)^\1```\n(?:\n```text\n([\s\S]*?)^```)?/gm;

/** Every `ts` block of the READMEs and the manual. */
export function codeBlocks() {
  const list = (folder: string) => readdirSync(join(ROOT, folder));
  return [
    "README.md",
    ...list("docs").map((file) => `docs/${file}`),
    ...list("packages").map((name) => `packages/${name}/README.md`),
  ]
    .filter((page) => page.endsWith(".md") && existsSync(join(ROOT, page)))
    .flatMap((page) => {
      const text = readFileSync(join(ROOT, page), "utf8").replaceAll("\r\n", "\n");
      return [...text.matchAll(BLOCK)].map(({ 2: code, 3: output, index }) => ({
        place: `${page}:${text.slice(0, index).split("\n").length}`,
        code,
        output,
      }));
    });
}
