import { runMethod, runMethodAsync } from "@inset/certify";
import type { Method, Problem, Result, RunOptions } from "@inset/core";
import { requireOptionsObject } from "@inset/core/internal";
import { type PresetName, preset } from "./presets.js";

/** Options of {@link solve}. */
export interface SolveOptions extends RunOptions {
  /** A preset, or a method of your own, which runs on the problem as given. Default "auto". */
  readonly method?: PresetName | Method;
}

/** Solves a problem. Bad input throws an `InputError`; numerical outcomes never throw. */
export function solve<Values>(
  problem: Problem<Values>,
  options: SolveOptions = {},
): Result<Values> {
  const [method, rest] = splitOptions("solve", options);
  return runMethod(method, problem, rest);
}

/** Like {@link solve}, but pauses between steps so that a page or a server stays responsive. */
export async function solveAsync<Values>(
  problem: Problem<Values>,
  options: SolveOptions = {},
): Promise<Result<Values>> {
  const [method, rest] = splitOptions("solveAsync", options);
  return runMethodAsync(method, problem, rest);
}

/** The runner checks the options that it is handed. */
function splitOptions(owner: string, options: SolveOptions): [Method, RunOptions] {
  requireOptionsObject(owner, options, ["method", "epsilon", "…"]);
  const { method = "auto", ...rest } = options;
  return [typeof method === "string" ? preset(method) : method, rest];
}
