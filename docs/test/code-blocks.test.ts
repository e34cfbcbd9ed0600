import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { format } from "node:util";
import ts from "typescript";
import { afterAll, afterEach, beforeAll, expect, test, vi } from "vitest";
import { codeBlocks, ROOT } from "./code-blocks.js";

// A quick run on the sources. `tools/test/examples.js` runs the same blocks against real installs.
const folder = mkdtempSync(join(ROOT, "docs", "test", "blocks-"));
const blocks = codeBlocks("ts").map((block) => ({
  ...block,
  file: join(folder, `${block.place.replace(/\W/g, "-")}.ts`),
}));

beforeAll(() => {
  for (const { file, code } of blocks) writeFileSync(file, code);
});
afterEach(() => vi.restoreAllMocks());
afterAll(() => rmSync(folder, { recursive: true }));

test("the blocks and their outputs are found", () => {
  const start = blocks.filter(({ page }) => page === "docs/getting-started.md");
  expect(start.map(({ output }) => output)).toContainEqual(expect.stringMatching(/^solved/));
});

test("the manual imports nothing that its install lacks", () => {
  const faulty = blocks.filter(({ inManual, code }) => inManual && code.includes('"@inset/'));
  expect(faulty.map(({ place }) => place)).toEqual([]);
});

test("every block type-checks", () => {
  const { config } = ts.readConfigFile(join(ROOT, "tsconfig.json"), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, ROOT);
  const files = blocks.map(({ file }) => file);
  const inset = {
    inset: ["./tools/src/inset.ts"],
    "inset/intervals": ["./packages/model/src/intervals.ts"],
    "inset/*": ["./packages/*/src/index.ts"],
  };
  const paths = { ...options.paths, ...inset };
  const program = ts.createProgram(files, { ...options, paths, noUnusedLocals: false });
  const faults = blocks.flatMap(({ file, place }) => {
    const source = program.getSourceFile(file);
    return [
      ...program.getSyntacticDiagnostics(source),
      ...program.getSemanticDiagnostics(source),
    ].map(({ messageText }) => `${place}: ${ts.flattenDiagnosticMessageText(messageText, "\n")}`);
  });
  expect(faults).toEqual([]);
});

test.for(blocks)("$place runs, and prints the output shown", async ({ file, output }) => {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  vi.spyOn(process.stdout, "write").mockReturnValue(true);
  await import(file);
  const printed = log.mock.calls.map((values) => `${format(...values)}\n`).join("");
  if (output !== undefined) expect(printed).toBe(output);
});
