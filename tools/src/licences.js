import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** A rolldown plugin. Ships the licence of each third-party package that the chunks hold code of. */
export const licences = {
  name: "licences",
  generateBundle(_, chunks) {
    const roots = Object.values(chunks)
      .flatMap(({ moduleIds = [] }) => moduleIds)
      .map((id) => /^.*node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/.exec(id)?.[0])
      .filter(Boolean);
    const source = [...new Set(roots)].sort().map(licenceOf).join("\n\n");
    if (source) this.emitFile({ type: "asset", fileName: "THIRD-PARTY.txt", source });
  },
};

function licenceOf(root) {
  const read = (file) => readFileSync(join(root, file), "utf8");
  const { name, license } = JSON.parse(read("package.json"));
  const texts = readdirSync(root).filter((file) => /^licen[cs]e/i.test(file));
  return [`${name} (${license})`, ...texts.map(read)].join("\n\n");
}
