import { existsSync, realpathSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { InputError, type Place } from "@inset/solver";
import { isInputError } from "./errors.js";
import { readBytes } from "./files.js";

/** Whether a file is a program. Only its extension can make it one, never its contents. */
export function isModule(file: string): boolean {
  return /\.[cm]?[jt]s$/i.test(file);
}

/** Runs a user's module, and returns its exports. */
export async function importModule(file: string): Promise<Readonly<Record<string, unknown>>> {
  if (!isModule(file)) {
    throw new InputError("must be a JavaScript module, named *.js, *.mjs or *.cjs", { file });
  }
  // Node's own complaint about a missing module names the importer, which is no help.
  await readBytes(file);
  return blaming([file], () => import(pathToFileURL(file).href));
}

/**
 * Does work that runs code from the user's modules. Any error is then a fault in the input,
 * even one thrown by our code, which a plugin that breaks its contract can cause.
 */
export async function blaming<Value>(
  modules: readonly string[],
  work: () => Promise<Value>,
): Promise<Value> {
  try {
    return await work();
  } catch (error) {
    if (modules.length === 0) throw error;
    const place = placeIn(modules.filter(existsSync), error);
    if (isInputError(error) && (error.place.file || !place)) throw error;
    const reason = isInputError(error) ? error.message : String(error).split("\n")[0];
    throw new InputError(reason, place ?? { file: modules.join(" or ") }, { cause: error });
  }
}

/** The innermost line of these modules on the stack of an error or of its causes. */
function placeIn(modules: readonly string[], error: unknown): Place | undefined {
  if (!(error instanceof Error)) return undefined;
  const ofCause = placeIn(modules, error.cause);
  if (ofCause) return ofCause;
  for (const frame of error.stack?.split("\n") ?? []) {
    const [, source, line, column] = /^\s+at (.*):(\d+):(\d+)\)?$/.exec(frame) ?? [];
    const file = source && modules.find((module) => isSource(module, source));
    if (file) return { file, line: Number(line), column: Number(column) };
  }
  return undefined;
}

function isSource(module: string, source: string): boolean {
  const path = realpathSync(module);
  return source.endsWith(path) || source.endsWith(pathToFileURL(path).href);
}
