import type { PresetName } from "@inset/solver";

/** The ready-made solvers. */
export const presets = {
  auto: "chooses by the problem's structure, with the other method as its fallback",
  penalty: "the augmented Lagrangian method, with presolve and scaling",
  barrier: "the primal-dual interior-point method, with presolve and scaling",
} satisfies Record<PresetName, string>;

/** Whether a word names one of them. */
export function isPreset(name: string): name is PresetName {
  return Object.hasOwn(presets, name);
}
