import { parseResult } from "@inset/formats/lazy";
import {
  InputError,
  type NumberRange,
  type Problem,
  requireNumber,
  type SolveOptions,
} from "@inset/solver";
import { counted } from "../output/text.js";
import { isPreset } from "../parts/presets.js";
import { at } from "./errors.js";
import { readBytes } from "./files.js";
import { parseNumber } from "./notation.js";
import { pluginsIn, type Setting, type SettingName, settingTable } from "./settings.js";

/** Turns settings into the options of `solve`. */
export async function optionsFrom(settings: readonly Setting[]): Promise<SolveOptions> {
  const latest = new Map(settings.map((setting) => [setting.name, setting]));
  const number = (name: SettingName, range: NumberRange) => {
    const setting = latest.get(name);
    return setting && at(setting.place, () => requireNumber("", parseNumber(setting.text), range));
  };
  const saved = latest.get("warmStart")?.text;
  const parts = [...latest.values()].filter(({ name }) => settingTable[name][0] === "part");
  return {
    epsilon: number("epsilon", { above: 0 }),
    timeLimit: number("timeLimit", { atLeast: 0, atMost: Infinity }),
    maxIterations: number("maxIterations", { integer: true, atLeast: 0, atMost: Infinity }),
    warmStart:
      saved === undefined ? undefined : parseResult(await readBytes(saved), { name: saved }),
    method: await methodFrom(parts, pluginsIn(settings)),
  };
}

/** Refuses the saved result of another model, in the command's own terms. */
export function requireFit({ warmStart }: SolveOptions, problem: Problem<unknown>): void {
  if (!warmStart) return;
  const rows = problem.constraints.lower.length;
  const saved = sizeOf(warmStart.x.length, warmStart.y?.length ?? rows);
  const own = sizeOf(problem.variables.lower.length, rows);
  if (saved !== own) throw new InputError(`the warm start has ${saved}, but the model has ${own}`);
}

function sizeOf(variables: number, rows: number): string {
  return `${counted(variables, "variable")} and ${counted(rows, "constraint")}`;
}

async function methodFrom(parts: readonly Setting[], plugins: readonly string[]) {
  const method = parts.find(({ name }) => name === "method")?.text.trim();
  const other = parts.find(({ name }) => name !== "method");
  if (method !== undefined && isPreset(method)) {
    if (!other) return method;
    const instead = "Leave the method out, or name one that `inset plugins method` lists";
    throw new InputError(`"${method}" is a preset, and takes no parts. ${instead}`, other.place);
  }
  if (parts.length + plugins.length === 0) return "auto";
  // The catalogue loads every plugin, which the presets do not need.
  const { composeMethod } = await import("../parts/compose.js");
  return composeMethod(parts, plugins);
}
