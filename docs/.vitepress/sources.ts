// The manual links to source files by their paths, which work in the repository. On the site each
// such file gets a page, so that the links work there too, and a stale one fails the build.
import { readdirSync, readFileSync } from "node:fs";
import type { MarkdownRenderer } from "vitepress";

const DOCS = new URL("..", import.meta.url);
const SOURCE = /\.\.\/(packages\/[\w./-]+\.ts)/;

/** A property or a top-level test, with its title as far as any colon. */
const TEST = /^(?: *property|test|describe)\(\s*["`]([^"`:]+)/gm;

const pageOf = (file: string) => file.replace(/^packages\/|\.ts$/g, "").replaceAll(/[/.]/g, "-");

/** Points the links to source files at their pages. */
export function sourceLinks(markdown: MarkdownRenderer): void {
  markdown.core.ruler.push("source-links", ({ tokens }) => {
    for (const token of tokens.flatMap(({ children }) => children ?? [])) {
      const href = token.attrGet("href");
      if (!href?.startsWith("../packages/")) continue;
      token.attrSet(
        "href",
        href.replace(SOURCE, (_, file) => `/source/${pageOf(file)}.md`),
      );
    }
  });
}

/** A page for each source file that the manual links to. */
export function sourcePages() {
  const files = readdirSync(DOCS)
    .filter((page) => page.endsWith(".md"))
    .flatMap((page) => readFileSync(new URL(page, DOCS), "utf8").split("](").slice(1))
    .flatMap((link) => (link.startsWith("../packages/") && SOURCE.exec(link)?.[1]) || []);
  return [...new Set(files)].map((file) => ({
    params: { file: pageOf(file) },
    content: listing(file),
  }));
}

/** Each test gets a heading, so that a link can lead to it. */
function listing(file: string): string {
  const [open, close] = ["````ts\n", "````\n\n"];
  const code = readFileSync(new URL(`../${file}`, DOCS), "utf8");
  const parts = code.replace(TEST, (start, title) => `${close}## ${title}\n\n${open}${start}`);
  return `# ${file.split("/").at(-1)}\n\n\`${file}\`\n\n${open}${parts}${close}`;
}
