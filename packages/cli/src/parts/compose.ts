import { InputError, type Method } from "@inset/solver";
import { importModule } from "../input/modules.js";
import type { Setting } from "../input/settings.js";
import { Composer } from "./composer.js";

/** Builds the method that these settings describe, from our parts and those of the modules. */
export async function composeMethod(
  parts: readonly Setting[],
  plugins: readonly string[],
): Promise<Method> {
  const exports = new Map<string, unknown>();
  for (const file of plugins) {
    for (const [name, value] of Object.entries(await importModule(file))) exports.set(name, value);
  }
  const waiting = new Map<string, Setting>(parts.map((setting) => [setting.name, setting]));
  const sigma = waiting.get("sigma");
  if (sigma && !waiting.has("margin")) {
    waiting.set("margin", { name: "margin", text: "fromSigma", place: sigma.place });
  }
  const method = waiting.get("method") ?? impliedMethod(waiting, plugins);
  waiting.delete("method");
  // The composer has checked that it is one.
  const composed = new Composer(exports, waiting).setting(method, ["method"]) as Method;
  for (const { place } of waiting.values()) {
    throw new InputError(`${method.text} has no free place for this part`, place);
  }
  return composed;
}

/** Methods, each with the settings that imply it. The first that applies is taken. */
const implications = [
  ["branchAndBound", ["bounds", "branching"]],
  ["interiorPoint", ["update", "acceptance"]],
  ["barrierMethod", ["barrier"]],
  ["penaltyMethod", ["penalty", "margin", "schedule"]],
] as const;

/** The method to which the given parts belong. */
function impliedMethod(parts: ReadonlyMap<string, Setting>, plugins: readonly string[]): Setting {
  const [first] = parts.values();
  if (!first) {
    const reason = "none of its exports is used. Name one, as in --penalty myPenalty";
    throw new InputError(reason, { file: plugins[0] });
  }
  const [text] = implications.find(([, names]) => names.some((name) => parts.has(name))) ?? [
    "shiftedPenaltyMethod",
  ];
  return { name: "method", text, place: {} };
}
