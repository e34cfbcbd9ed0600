import { readFileSync } from "node:fs";
import { loadModel, stringifyResult } from "@inset/formats/lazy";
import { InputError, type SolveOptions, solve } from "@inset/solver";
import { Command, Option } from "commander";

/** Runs the `inset` command in this process. */
export async function main(): Promise<void> {
  const program = new Command("inset").exitOverride(({ exitCode }) => process.exit(exitCode && 2));
  program
    .command("solve <file>")
    .option("--json", "print the result as JSON")
    .option("--epsilon <gap>", "the absolute gap allowed", Number)
    .option("--time-limit <seconds>", "stop after this time", Number)
    .option("--max-iterations <count>", "stop after this many iterations", Number)
    .addOption(new Option("--method <name>").choices(["auto", "penalty", "barrier"]))
    .action(async (name: string, { json, ...options }: SolveOptions & { json?: boolean }) => {
      const result = solve(await loadModel(readFileSync(name), { name }), options);
      console.log(json ? stringifyResult(result) : result.message);
      process.exitCode = result.status === "solved" ? 0 : 1;
    });
  try {
    await program.parseAsync();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    console.error(`inset: ${error.message}`);
    process.exitCode = 2;
  }
}
