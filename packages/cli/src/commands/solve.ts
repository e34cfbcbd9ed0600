import { stringifyResult } from "@inset/formats/lazy";
import { fitStatistics, InputError } from "@inset/solver";
import { exitCodes, type Host } from "../host.js";
import { readConfig } from "../input/config.js";
import { isSameFile, requireWritable, writeBytes } from "../input/files.js";
import { type ModelFlags, readModel } from "../input/model.js";
import { blaming, isModule } from "../input/modules.js";
import { optionsFrom, requireFit } from "../input/options.js";
import { pluginsIn, type SettingName, settingsIn } from "../input/settings.js";
import { resultCsv, traceCsv } from "../output/csv.js";
import { fitTable } from "../output/fit.js";
import { ProgressTable } from "../output/progress.js";
import { summarize } from "../output/summary.js";
import { print, widthOf } from "../output/text.js";
import { solveWatched } from "../run.js";

/** The flags of `inset solve`. */
export interface SolveFlags extends ModelFlags, Partial<Record<SettingName, readonly string[]>> {
  /** A file of settings. */
  readonly config?: string;
  /** Whether to print JSON instead of a summary. */
  readonly json?: boolean;
  /** A file for the result. */
  readonly save?: string;
  /** A file for the values, expressions and multipliers, as CSV. */
  readonly csv?: string;
  /** A file for the iterations, as CSV. */
  readonly trace?: string;
  /** Whether to report the uncertainty of a fit. */
  readonly standardErrors?: boolean;
  /** Whether to leave lists unabridged. */
  readonly all?: boolean;
  /** Whether to print the iterations. By default that is done for a person at a terminal. */
  readonly progress?: boolean;
}

/** `inset solve`. Resolves to the exit code. */
export async function solveCommand(
  file: string | undefined,
  flags: SolveFlags,
  host: Host,
): Promise<number> {
  const { stdout, stderr } = host.process;
  const { config, json, save, csv, trace, all = false } = flags;
  const outputs = { trace, csv };
  protect(outputs, [file, config, save]);
  const settings = [
    ...(config === undefined ? [] : await readConfig(config)),
    ...settingsIn(flags),
  ];
  const plugins = pluginsIn(settings);
  const options = await blaming(plugins, () => optionsFrom(settings));
  const problem = await readModel(
    file,
    { ...flags, onTable: (table) => protect(outputs, [table]) },
    host,
  );
  if (flags.standardErrors && !problem.residuals?.()) {
    const reason =
      "--standard-errors needs a sum of squares to minimise, as sum((model - data)^2) is";
    throw new InputError(reason, { file });
  }
  requireFit(options, problem);
  const isWatched = flags.progress ?? (!json && stdout.isTTY && stderr.isTTY);
  const table = isWatched ? new ProgressTable(stderr) : undefined;
  return blaming(file && isModule(file) ? [file, ...plugins] : plugins, async () => {
    const result = await solveWatched(
      problem,
      { ...options, table, trace: trace !== undefined },
      host,
    );
    const style = { width: widthOf(stdout), all };
    // Away from an optimum the standard errors mean nothing.
    const fitted = result.status === "solved" || result.status === "almost-solved";
    const fit = flags.standardErrors && fitted ? fitStatistics(problem, result) : undefined;
    const record = fit ? { ...result, fit } : result;
    print(stdout, json ? [stringifyResult(record)] : summarize(problem, result, style));
    if (fit && !json) print(stdout, fitTable(problem, result, fit));
    if (save !== undefined) writeBytes(save, `${stringifyResult(record)}\n`);
    if (csv !== undefined) writeBytes(csv, resultCsv(problem, result));
    if (trace !== undefined) writeBytes(trace, traceCsv(result.trace ?? []));
    return result.status === "solved" ? exitCodes.success : exitCodes.notSolved;
  });
}

/** A solve may take hours, so each output must have somewhere to go before it starts. */
function protect(
  outputs: Readonly<Record<string, string | undefined>>,
  others: readonly (string | undefined)[],
): void {
  const taken = others.filter((other) => other !== undefined);
  for (const [flag, file] of Object.entries(outputs)) {
    if (file === undefined) continue;
    requireWritable(file);
    if (taken.some((other) => isSameFile(other, file))) {
      throw new InputError(`would be overwritten by the ${flag}. Give --${flag} another file`, {
        file,
      });
    }
    taken.push(file);
  }
}
