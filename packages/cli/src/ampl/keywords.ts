import { InputError, type Place } from "@inset/solver";
import type { Host } from "../host.js";
import { didYouMean } from "../input/errors.js";
import {
  nameSpelledBy,
  type Setting,
  settingNames,
  settingTable,
  spelled,
} from "../input/settings.js";
import { table } from "../output/text.js";
import { ipoptLinearSolvers, ipoptNames } from "./ipopt-names.js";
import { honoured, type Translation, translate } from "./ipopt-options.js";
import { gatherPairs, type Pair } from "./sources.js";

/** Keywords that callers expect of any solver. */
const customary = {
  outlev: "0 prints nothing, and 1 adds a summary to the iterations",
  version: "prints the version, and takes no value",
  wantsol: "is ignored, since the .sol file is always written",
};
const ownNames = [...settingNames, ...Object.keys(customary)];

/** What the keywords ask for. */
export interface Keywords extends Translation {
  /** Whether to print the version. */
  readonly version: boolean;
}

/** What `inset -=` prints. */
export function listKeywords(): string[] {
  const rows = [
    ...settingNames.map((name) => [spelled(name, "_"), settingTable[name][1]]),
    ...Object.entries({ ...customary, ...honoured }),
  ];
  return table(
    "<<",
    rows.sort(([a], [b]) => (a < b ? -1 : 1)),
  );
}

/** Reads our keywords and Ipopt's options, from the arguments after the stub and from elsewhere. */
export async function readKeywords(words: readonly string[], host: Host): Promise<Keywords> {
  const pairs = await gatherPairs(words, spell, host);
  const others = pairs.filter((pair) => !isSetting(pair));
  return {
    ...translate(
      others.filter(({ name }) => name !== "version" && name !== "wantsol"),
      pairs.filter(isSetting),
    ),
    version: pairs.some(({ name }) => name === "version"),
  };
}

function spell(word: string, place: Place): string {
  // With this prefix, an option of Ipopt's applies to its restoration phase.
  const isIpopts = ipoptNames.includes(word.replace(/^resto\./, ""));
  const name = nameSpelledBy(word, ownNames) ?? (isIpopts ? word : undefined);
  if (name) return name;
  const known = [...ownNames.map((own) => spelled(own, "_")), ...ipoptNames];
  const advice = didYouMean(word, known) ?? "`inset -=` lists the keywords";
  throw new InputError(`unknown keyword "${word}". ${advice}`, place);
}

function isSetting(pair: Pair): pair is Setting {
  const isIpopts = pair.name === "linearSolver" && ipoptLinearSolvers.test(pair.text);
  return Object.hasOwn(settingTable, pair.name) && !isIpopts;
}
