import { existsSync } from "node:fs";
import { loadWarmStart, writeSol } from "@inset/formats/lazy";
import { InputError, type SolveOptions } from "@inset/solver";
import { exitCodes, type Host } from "../host.js";
import { isInputError } from "../input/errors.js";
import { readBytes, writeBytes } from "../input/files.js";
import { parseFile } from "../input/model.js";
import { blaming } from "../input/modules.js";
import { optionsFrom, requireFit } from "../input/options.js";
import { pluginsIn } from "../input/settings.js";
import { summarize } from "../output/summary.js";
import { complain, harmless, print, widthOf } from "../output/text.js";
import { solveWatched } from "../run.js";
import { type Keywords, listKeywords, readKeywords } from "./keywords.js";
import { IterationLog, printLevels } from "./log.js";

/**
 * Answers `inset STUB -AMPL`, `inset -s STUB` and `inset -=`. Callers read STUB.sol only after an
 * exit code of 0, so that is the code whenever the file is written, whatever the status in it.
 */
export async function answerAmpl(words: readonly string[], host: Host): Promise<number> {
  const { stdout } = host.process;
  if (words[0] === "-=") {
    print(stdout, listKeywords());
    return exitCodes.success;
  }
  const [given, ...rest] = words.filter((word) => word !== "-AMPL" && word !== "-s");
  if (given === undefined) throw new InputError("name the .nl file, as in: inset STUB -AMPL");
  const keywords = await readKeywords(rest, host);
  const { settings, printLevel, ignored } = keywords;
  const solver = `Inset ${host.version}`;
  const plugins = pluginsIn(settings);
  const options = await blaming(plugins, () => optionsFrom(settings));
  const stub = existsSync(`${given}.nl`) ? given : given.replace(/\.nl$/, "");
  const name = `${stub}.nl`;
  const contents = await readBytes(name);
  if (ignored.length > 0) complain(host, `these options are ignored: ${ignored.join(", ")}`);
  if (keywords.version) print(stdout, [solver]);

  const { result, ...model } = await blaming(plugins, () =>
    solveFile({ name, contents }, options, keywords, host),
  ).catch((error: unknown) => refusal(error, host));
  const message = harmless(`${solver}: ${result.message}`);
  const { status, x, y, z } = result;
  let sol: Uint8Array;
  try {
    sol = writeSol({ status, message, x, y, z }, { nl: contents, ...model });
  } catch (error) {
    // Not even a refusal can be written without the header, whose fault has just been reported.
    if (isInputError(error) && x.length === 0) return exitCodes.badInput;
    throw error;
  }
  writeBytes(`${stub}.sol`, sol);
  // A summary has the message already.
  const isWanted = printLevel >= printLevels.outcome || !words.includes("-AMPL");
  if (isWanted && printLevel < printLevels.summary) print(stdout, [message]);
  return exitCodes.success;
}

async function solveFile(
  file: Parameters<typeof parseFile>[0],
  options: SolveOptions,
  { limits, isWarm, printLevel, printPeriod }: Keywords,
  host: Host,
) {
  const { stdout } = host.process;
  const problem = await parseFile(file, { format: "nl" }, host);
  const { timeLimit = limits.timeLimit, maxIterations = limits.maxIterations } = options;
  // Reading the model has given the file's warnings.
  const warmStart = isWarm
    ? await loadWarmStart(file.contents, { name: file.name, onWarning() {} })
    : options.warmStart;
  requireFit({ warmStart }, problem);
  const table =
    printLevel >= printLevels.iterations
      ? new IterationLog(stdout, printPeriod, problem, warmStart?.x)
      : undefined;
  const result = await solveWatched(
    problem,
    { ...options, ...limits, timeLimit, maxIterations, warmStart, table },
    host,
  );
  if (printLevel >= printLevels.outcome) {
    print(stdout, [`Number of Iterations: ${result.counts.iterations}`]);
  }
  if (printLevel >= printLevels.summary) {
    // The margin keeps a line that begins with a number from being taken for an iteration.
    const lines = summarize(problem, result, { width: widthOf(stdout) - 2, all: false });
    print(
      stdout,
      lines.map((line) => `| ${line}`.trimEnd()),
    );
  }
  return { result, sense: problem.sense, bounds: problem.variables };
}

/** A model that cannot be taken, such as one with integer variables, fails with the reason. */
function refusal(error: unknown, host: Host) {
  if (!isInputError(error)) throw error;
  complain(host, error.message);
  const result = {
    status: "failed",
    message: `Refused: ${error.message}`,
    x: [],
    y: [],
    z: [],
  } as const;
  return { result, sense: "minimize" } as const;
}
