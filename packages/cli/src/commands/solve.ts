import { stringifyResult } from "@inset/formats/lazy";
import { exitCodes, type Host } from "../host.js";
import { readConfig } from "../input/config.js";
import { writeBytes } from "../input/files.js";
import { type ModelFlags, readModel } from "../input/model.js";
import { blaming, isModule } from "../input/modules.js";
import { optionsFrom } from "../input/options.js";
import { pluginsIn, type SettingName, settingsIn } from "../input/settings.js";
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
  const { config, json, save, all = false } = flags;
  const settings = [
    ...(config === undefined ? [] : await readConfig(config)),
    ...settingsIn(flags),
  ];
  const plugins = pluginsIn(settings);
  const options = await blaming(plugins, () => optionsFrom(settings));
  const problem = await readModel(file, flags, host);
  const isWatched = flags.progress ?? (!json && stdout.isTTY && stderr.isTTY);
  const progress = isWatched ? stderr : undefined;
  return blaming(file && isModule(file) ? [file, ...plugins] : plugins, async () => {
    const result = await solveWatched(problem, { ...options, progress }, host);
    const layout = { width: widthOf(stdout), all };
    print(stdout, json ? [stringifyResult(result)] : summarize(problem, result, layout));
    if (save !== undefined) writeBytes(save, `${stringifyResult(result)}\n`);
    return result.status === "solved" ? exitCodes.success : exitCodes.notSolved;
  });
}
