import { existsSync } from "node:fs";
import { writeSol } from "@inset/formats/lazy";
import { InputError, type SolveOptions } from "@inset/solver";
import { exitCodes, type Host } from "../host.js";
import { isInputError } from "../input/errors.js";
import { readBytes, writeBytes } from "../input/files.js";
import { parseFile } from "../input/model.js";
import { blaming } from "../input/modules.js";
import { optionsFrom } from "../input/options.js";
import { pluginsIn } from "../input/settings.js";
import { summarize } from "../output/summary.js";
import { complain, harmless, print, widthOf } from "../output/text.js";
import { solveWatched } from "../run.js";
import { listKeywords, readKeywords } from "./keywords.js";

/**
 * Answers `inset STUB -AMPL`, `inset -s STUB` and `inset -=`. Callers read STUB.sol only after an
 * exit code of 0, so that is the code whenever the file is written, whatever the status in it.
 */
export async function answerAmpl(words: readonly string[], host: Host): Promise<number> {
  const { env, stdout } = host.process;
  if (words[0] === "-=") {
    print(stdout, listKeywords());
    return exitCodes.success;
  }
  const [given, ...rest] = words.filter((word) => word !== "-AMPL" && word !== "-s");
  if (given === undefined) throw new InputError("name the .nl file, as in: inset STUB -AMPL");
  const { settings, verbose, version } = readKeywords(env.inset_options ?? "", rest);
  const solver = `Inset ${host.version}`;
  if (version) print(stdout, [solver]);
  const plugins = pluginsIn(settings);
  const options = await blaming(plugins, () => optionsFrom(settings));
  const stub = existsSync(`${given}.nl`) ? given : given.replace(/\.nl$/, "");
  const name = `${stub}.nl`;
  const contents = await readBytes(name);

  const { result, sense } = await blaming(plugins, () =>
    solveFile({ name, contents }, { ...options, verbose }, host),
  ).catch((error: unknown) => refusal(error, host));
  const message = harmless(`${solver}: ${result.message}`);
  const { status, x, y } = result;
  let sol: Uint8Array;
  try {
    sol = writeSol({ status, message, x, y }, { nl: contents, sense });
  } catch (error) {
    // Not even a refusal can be written without the header, whose fault has just been reported.
    if (isInputError(error) && x.length === 0) return exitCodes.badInput;
    throw error;
  }
  writeBytes(`${stub}.sol`, sol);
  // AMPL prints the message from the file.
  if (!words.includes("-AMPL") && !verbose) print(stdout, [message]);
  return exitCodes.success;
}

async function solveFile(
  file: Parameters<typeof parseFile>[0],
  { verbose, ...options }: SolveOptions & { readonly verbose: boolean },
  host: Host,
) {
  const { stdout } = host.process;
  const problem = await parseFile(file, { format: "nl" }, host);
  const progress = verbose ? stdout : undefined;
  const result = await solveWatched(problem, { ...options, progress }, host);
  if (verbose) print(stdout, summarize(problem, result, { width: widthOf(stdout), all: false }));
  return { result, sense: problem.sense };
}

/** A model that cannot be taken, such as one with integer variables, fails with the reason. */
function refusal(error: unknown, host: Host) {
  if (!isInputError(error)) throw error;
  complain(host, error.message);
  const result = { status: "failed", message: `Refused: ${error.message}`, x: [], y: [] } as const;
  return { result, sense: "minimize" } as const;
}
