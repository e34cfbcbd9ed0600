import { EventEmitter } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { Readable } from "node:stream";
import { fileURLToPath } from "node:url";
import { main } from "@inset/cli";
import { expect, onTestFinished } from "vitest";

export const example = (name) =>
  fileURLToPath(new URL(`../../../docs/examples/${name}.yaml`, import.meta.url));

/** Writes files into a folder that lasts for one test, and returns the way to their paths. */
export function folder(files = {}) {
  const root = mkdtempSync(join(tmpdir(), "inset-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const path = (name) => join(root, name);
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), contents);
  }
  return path;
}

/** Runs the command in this process. `onPrint` sees each write, and can press Ctrl-C. */
export async function inset(words, { stdin = "", terminal = false, env = {}, onPrint } = {}) {
  const printed = { stdout: "", stderr: "" };
  const output = (name) => ({
    isTTY: terminal,
    write(text) {
      printed[name] += text;
      onPrint?.(text, () => process.emit("SIGINT"));
    },
  });
  const process = Object.assign(new EventEmitter(), {
    env,
    stdin: Object.assign(Readable.from([Buffer.from(stdin)]), { isTTY: terminal }),
    stdout: output("stdout"),
    stderr: output("stderr"),
  });
  const code = await main(words, { version: "1.2.3", process });
  return { code, ...printed, prose: printed.stdout.replace(/\s+/g, " ") };
}

/** The result of `inset solve --json`. */
export async function solved(words, options) {
  const { stdout, stderr } = await inset(["solve", ...words, "--json"], options);
  expect(stderr).toBe("");
  return JSON.parse(stdout);
}

/** The one line with which the command refuses bad input. */
export async function refusal(words, options) {
  const { code, stdout, stderr } = await inset(words, options);
  expect({ code, stdout }).toEqual({ code: 2, stdout: "" });
  expect(stderr).toMatch(/^inset: .*\n$/);
  return stderr;
}
