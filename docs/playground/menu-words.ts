import { CHOICES } from "./settings.js";

const { method, minimizer, margin } = CHOICES;

/** The menus' labels, by the names that the library's messages use. */
const LABELS = new Map<string, string>([
  ["penaltyMethod", method.penalty],
  ["barrierMethod", method.barrier],
  ["the default method", method.auto],
  ["interiorPoint", method.interior],
  ["augmentedLagrangian", method.lagrangian],
  ["multistart", method.multistart],
  ["branchAndBound", method.global],
  ["slaterSigma", margin.slater],
  ["derivedModulus", margin.modulus],
  ...Object.entries(minimizer).map(([name, label]) => [`${name}()`, label] as const),
]);

/** Quoted text is matched too, so that a constraint's name passes unchanged. */
const NAME = /"[^"]*"|the default method|\w+(?:\(\))?/g;

/** Rewrites the library's advice for someone who has menus rather than functions. */
export function inMenuWords(message: string): string {
  return message.replace(NAME, (name) => {
    const label = LABELS.get(name);
    return label ? `“${label}”` : name;
  });
}
