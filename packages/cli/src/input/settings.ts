import { InputError, type Place } from "@inset/solver";
import { unknownName } from "./errors.js";

/** What flags, config files and AMPL keywords can all set: the kind of value, and its meaning. */
export const settingTable = {
  epsilon: ["gap", "the absolute gap allowed; by default about 1e-7 of the objective"],
  timeLimit: ["seconds", "stop after this time, with the best point so far"],
  maxIterations: ["count", "stop after this many outer iterations"],
  warmStart: ["file", "start from a result saved as JSON"],
  method: [
    "part",
    "auto (the default), penalty, barrier, multistart, global, or see `inset plugins`",
  ],
  penalty: ["part", "the penalty P; implies penaltyMethod"],
  barrier: ["part", "the barrier s; implies barrierMethod"],
  margin: ["part", "the rule for the margin p"],
  sigma: ["part", "the error bound σ; implies the margin rule fromSigma"],
  schedule: ["part", "the sequence of penalty or barrier parameters"],
  update: ["part", "how the barrier parameter falls; implies interiorPoint"],
  acceptance: ["part", "which trial steps are taken; implies interiorPoint"],
  minimizer: ["part", "the minimizer of each subproblem"],
  lineSearch: ["part", "the minimizer's line search"],
  linearSolver: ["part", "the solver of Newton and KKT systems"],
  bounds: ["part", "how boxes are bounded, or a list of ways; implies branchAndBound"],
  branching: ["part", "how boxes are cut; implies branchAndBound"],
  plugin: ["module", "a module whose exports become parts (repeatable)"],
} as const;

/** The name of a setting. */
export type SettingName = keyof typeof settingTable;

/** The names, in the order of the table. */
export const settingNames = /* @__PURE__ */ Object.keys(settingTable) as SettingName[];

/** A setting as the user gave it. In a list, a later one overrides an earlier one. */
export interface Setting {
  /** What it sets. */
  readonly name: SettingName;
  /** Its value, not yet parsed. */
  readonly text: string;
  /** Where it was given, for messages. */
  readonly place: Place;
}

/** The flag for a setting, such as `--time-limit`. */
export function flagOf(name: SettingName): string {
  return `--${spelled(name, "-")}`;
}

/** A name in lower case, with a mark between its words. */
export function spelled(name: string, mark: string): string {
  return name.replace(/[A-Z]/g, (letter) => mark + letter.toLowerCase());
}

/** The name that a word spells, whatever its case, hyphens and underscores. */
export function nameSpelledBy<Name extends string>(
  word: string,
  names: readonly Name[],
): Name | undefined {
  const plain = (text: string) => text.replace(/[-_]/g, "").toLowerCase();
  return names.find((name) => plain(name) === plain(word));
}

/** The setting that a key of a config file names. */
export function requireSettingName(key: string, place: Place): SettingName {
  const name = nameSpelledBy(key, settingNames);
  if (name) return name;
  throw new InputError(unknownName("setting", key, settingNames), place);
}

/** The settings among parsed flags. */
export function settingsIn(flags: Partial<Record<SettingName, readonly string[]>>): Setting[] {
  return settingNames.flatMap(
    (name) => flags[name]?.map((text) => ({ name, text, place: { path: flagOf(name) } })) ?? [],
  );
}

/** The files of all `plugin` settings. Unlike other settings, these add up. */
export function pluginsIn(settings: readonly Setting[]): string[] {
  return settings.filter(({ name }) => name === "plugin").map(({ text }) => text);
}
