import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { expect } from "vitest";
import { TSC } from "../src/workspace.js";

// What pnpm sets for its scripts would let a project see the workspace's modules and settings.
const fromWorkspace = /^(NODE_PATH$|npm_(?!config_(registry|cache|.*proxy)$))/;
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !fromWorkspace.test(name)),
);

/** Runs a program and returns its output. If it fails, the error holds all that it printed. */
export async function output(cwd, program, ...args) {
  const child = spawn(program, args, { cwd, env, stdio: ["ignore", "pipe", "pipe"] });
  const streams = [text(child.stdout), text(child.stderr)];
  const [[code], stdout, stderr] = await Promise.all([once(child, "close"), ...streams]);
  if (code !== 0) throw new Error(`${[program, ...args].join(" ")}:\n${stdout}${stderr}`);
  return stdout;
}

/** A user's project outside the repository, with the files of `consumer` and nothing installed. */
export class Project {
  folder = mkdtempSync(join(tmpdir(), "inset-project-"));

  constructor() {
    cpSync(new URL("consumer", import.meta.url), this.folder, { recursive: true });
    this.write("package.json", JSON.stringify({ private: true, type: "module" }));
  }

  write(file, contents) {
    writeFileSync(join(this.folder, file), contents);
  }

  install(...specifiers) {
    const quickly = ["--prefer-offline", "--no-audit", "--no-fund"];
    return output(this.folder, "npm", "install", ...quickly, ...specifiers);
  }

  node(...args) {
    return output(this.folder, process.execPath, ...args);
  }

  /** Also checks the declarations that the files reach. */
  compile(...args) {
    return this.node(TSC, "--strict", "--module", "nodenext", ...args);
  }

  /** Type-checks a module, runs it, and parses its output. */
  async compileAndRun(name) {
    await this.compile(`${name}.ts`);
    return JSON.parse(await this.node(`${name}.js`));
  }

  /** Runs a script with the installed commands on its path, as `npx` would. */
  shell(script) {
    return output(this.folder, "sh", "-ec", `PATH="$PWD/node_modules/.bin:$PATH"\n${script}`);
  }

  inset(...args) {
    return output(this.folder, "npx", "--no", "--", "inset", ...args);
  }

  remove() {
    rmSync(this.folder, { recursive: true, force: true });
  }
}

export async function expectCommandToSolve(project) {
  const result = JSON.parse(await project.inset("solve", "models/disc.yaml", "--json"));
  expect(result.status).toBe("solved");
  expect(result.objective).toBeCloseTo(-2, 5);
}

/** Runs a study that imports the harness from `harness`, through workers and into a report. */
export async function expectCommandToBench(project, harness) {
  project.write(
    "study.js",
    `import { defineStudy, modelFolder, presetSolver } from "${harness}";
    export default defineStudy({
      name: "A disc",
      problems: modelFolder("models"),
      solvers: [presetSolver("auto"), presetSolver("penalty")],
      timeLimit: 120,
    });`,
  );
  await project.inset("bench", "study.js", "--out", "results");
  const read = (file) => readFileSync(join(project.folder, "results", file), "utf8");
  expect(read("records.jsonl").match(/"status":"solved"/g)).toHaveLength(2);
  expect(read("report.html")).toContain("<svg");
}
