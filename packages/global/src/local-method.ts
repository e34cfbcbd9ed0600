import { type Method, requirePart } from "@inset/core";
import { type PresetName, preset } from "@inset/solver";

/** The method that a search runs from single points: a preset by name, or any other. */
export function localMethod(path: string, method: PresetName | Method = "auto"): Method {
  if (typeof method === "string") return preset(method);
  requirePart(path, method, "method");
  return method;
}
