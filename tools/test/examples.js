import { join } from "node:path";
import { expect, test } from "vitest";
import { codeBlocks, ROOT } from "../../docs/test/code-blocks.js";

/** The other commands need a clone or a cluster, or take minutes. */
const QUICK = /^(?:$|#|\s|(?:npx )?inset (?!bench)|echo |cp )/;

/** A `text` block is a transcript if it has lines that begin with a prompt. */
function commandsOf({ language, code }) {
  const commands = language === "sh" ? code : code.match(/(?<=^\$ ).*/gm)?.join("\n");
  return commands?.split("\n").every((line) => QUICK.test(line)) ? commands : undefined;
}

/** Declares tests that run the chosen blocks of the docs in a project, as they are printed. */
export function testExamples(project, isChosen) {
  const blocks = (...languages) => codeBlocks(...languages).filter(isChosen);
  const programs = blocks("ts").map((block) => ({
    ...block,
    stem: block.place.replace(/\W/g, "-"),
  }));
  const scripts = blocks("sh", "text")
    .map((block) => ({ ...block, commands: commandsOf(block) }))
    .filter(({ commands }) => commands)
    // That page installs what the others use.
    .sort((a, b) => b.page.includes("getting-started") - a.page.includes("getting-started"));

  test("there are programs and commands to run", () => {
    expect(programs.length).toBeGreaterThan(10);
    expect(scripts.length).toBeGreaterThan(0);
  });

  test("the programs compile", async () => {
    for (const { stem, code } of programs) project.write(`${stem}.ts`, code);
    const nodeTypes = ["--typeRoots", join(ROOT, "node_modules", "@types"), "--types", "node"];
    await project.compile(...nodeTypes, ...programs.map(({ stem }) => `${stem}.ts`));
  });

  test.for(programs)("$place runs, and prints the output shown", async ({ stem, output }) => {
    const printed = await project.node(`${stem}.js`);
    if (output !== undefined) expect(printed).toBe(output);
  });

  test.for(scripts)("the commands at $place succeed", async ({ page, commands }) => {
    const files = blocks("ts", "js", "yaml").filter((file) => file.page === page && file.name);
    for (const { name, code } of files) project.write(name, code);
    await project.shell(commands);
  });
}
