import { Command, CommanderError, Option } from "commander";
import { addBenchCommand } from "./commands/bench.js";
import { type SolveFlags, solveCommand } from "./commands/solve.js";
import { exitCodes, type Host } from "./host.js";
import type { ModelFlags } from "./input/model.js";
import { flagOf, settingNames, settingTable } from "./input/settings.js";
import { harmless } from "./output/text.js";

const FILE = 'a YAML, JSON, .nl, MPS or QPS file, a JavaScript module, or "-" for standard input';

const OVERVIEW = `
As a solver for AMPL, Pyomo or JuMP:
  inset STUB -AMPL [keyword=value ...]
  inset -=                                  lists the keywords

Exit codes: 0 solved, 1 any other status, 2 bad input.`;

const EXAMPLES = `
Examples:
  inset solve model.yaml
  inset solve model.nl --json --time-limit 20
  inset solve model.yaml --penalty 'powerSum(exponent=1)' --minimizer levelBundle`;

/** Parses the arguments, and runs the subcommand that they name. */
export async function runProgram(words: readonly string[], host: Host): Promise<number> {
  let exitCode: number = exitCodes.success;
  const program = createProgram(host);
  withSolveFlags(withModel(program.command("solve")))
    .description("solve a model, and say what is guaranteed")
    .action(async (file: string | undefined, flags: SolveFlags) => {
      exitCode = await solveCommand(file, flags, host);
    });
  withModel(program.command("check"))
    .description("report a model's size, its class and what could be proved")
    .optionsGroup("Output:")
    .option("--json", "print the report as one JSON object")
    .action(async (file: string | undefined, flags: ModelFlags & { json?: boolean }) => {
      await (await import("./commands/check.js")).checkCommand(file, flags, host);
    });
  program
    .command("plugins")
    .description("list the parts from which a method can be composed")
    .argument("[name]", "a part, or a kind of part, to show with its options")
    .action(async (name: string | undefined) => {
      (await import("./commands/plugins.js")).pluginsCommand(name, host);
    });
  addBenchCommand(program, host);
  try {
    if (/^[^-].*[./]/.test(words[0] ?? "")) {
      program.error(`a command must come before the file. Try: inset solve ${words[0]}`);
    }
    await program.parseAsync(words, { from: "user" });
    return exitCode;
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    return error.exitCode === 0 ? exitCodes.success : exitCodes.badInput;
  }
}

function createProgram({ version, process }: Host): Command {
  return new Command("inset")
    .description("Constrained optimisation with exactly feasible answers and proved bounds.")
    .version(`Inset ${version}`, "-v, --version", "print the version")
    .addHelpText("after", OVERVIEW)
    .exitOverride()
    .configureOutput({
      writeOut: (text) => process.stdout.write(text),
      writeErr: (text) => process.stderr.write(text),
      outputError: (text, write) =>
        write(
          `inset: ${harmless(
            text
              .replace(/^error: /, "")
              .trim()
              .replaceAll("\n", " "),
          )}\n`,
        ),
    });
}

function withModel(command: Command): Command {
  return command
    .argument("[file]", FILE)
    .optionsGroup("Model:")
    .addOption(
      new Option("--format <format>", "by default the extension or the contents decide").choices([
        "yaml",
        "json",
        "nl",
        "mps",
      ]),
    )
    .option("--encoding <label>", "the code page of a file not in Unicode, such as windows-1251")
    .option("--set <name=value>", "change a parameter, a table or a set (repeatable)", collect)
    .option(
      "--allow-folder <folder>",
      "let the model read tables from there (repeatable)",
      collect,
    );
}

function withSolveFlags(command: Command): Command {
  command.optionsGroup("Settings:");
  for (const name of settingNames) {
    const [value, description] = settingTable[name];
    command.option(`${flagOf(name)} <${value}>`, description, collect);
  }
  return command
    .option("--config <file>", "a YAML or JSON file of these settings, which flags override")
    .optionsGroup("Output:")
    .option("--json", "print the result as one JSON object")
    .option("--save <file>", "also write that JSON to a file")
    .option("--csv <file>", "write the values, expressions and multipliers as CSV")
    .option("--trace <file>", "write each iteration's residuals, parameters and steps as CSV")
    .option("--standard-errors", "report the uncertainty of a solved least-squares fit")
    .option("--all", "do not abridge long lists and names")
    .option("--progress", "print the iteration table, even in a pipe")
    .option("--no-progress", "do not print it, even on a terminal")
    .addHelpText("after", EXAMPLES);
}

function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}
