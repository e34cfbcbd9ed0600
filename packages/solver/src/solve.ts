import { runMethod, runMethodAsync } from "@inset/certify";
import type { Method, Problem, Result, RunOptions } from "@inset/core";
import { type PresetName, preset } from "./presets.js";

/** Options of {@link solve}. */
export interface SolveOptions extends RunOptions {
  /** A preset, or a method of your own, which runs on the problem as given. Default "auto". */
  readonly method?: PresetName | Method;
}

/** Solves a problem. Bad input throws an `InputError`; numerical outcomes never throw. */
export function solve<Values>(
  problem: Problem<Values>,
  { method = "auto", ...options }: SolveOptions = {},
): Result<Values> {
  return runMethod(typeof method === "string" ? preset(method) : method, problem, options);
}

/** Like {@link solve}, but pauses between steps so that a page or a server stays responsive. */
export async function solveAsync<Values>(
  problem: Problem<Values>,
  { method = "auto", ...options }: SolveOptions = {},
): Promise<Result<Values>> {
  return runMethodAsync(typeof method === "string" ? preset(method) : method, problem, options);
}
