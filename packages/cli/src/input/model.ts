import { existsSync } from "node:fs";
import { loadModel, type ModelFormat } from "@inset/formats/lazy";
import {
  InputError,
  type Model,
  type ModelSpecification,
  model,
  type ParameterValues,
  type Problem,
} from "@inset/solver";
import type { Host } from "../host.js";
import { complain } from "../output/text.js";
import { at, isInputError } from "./errors.js";
import { readBytes, readStream } from "./files.js";
import { blaming, importModule, isModule } from "./modules.js";
import { parseAssignments, type Term } from "./notation.js";

/** The flags that say how to read a model. */
export interface ModelFlags {
  /** Overrides the extension. */
  readonly format?: ModelFormat;
  /** The code page of a file that is not in Unicode. */
  readonly encoding?: string;
  /** New values of parameters, each as `name=value`. */
  readonly set?: readonly string[];
}

/** Reads a model from a file, from a module, or else from standard input. */
export async function readModel(
  file: string | undefined,
  flags: ModelFlags,
  host: Host,
): Promise<Problem<unknown>> {
  const problem = await readAsWritten(file, flags, host);
  const { set } = flags;
  return set ? at({ path: "--set" }, () => withChanges(problem, set)) : problem;
}

/** Parses the contents of a file, with the names from any .col and .row files beside an .nl. */
export async function parseFile(
  { name, contents }: { readonly name: string; readonly contents: Uint8Array },
  { format, encoding }: ModelFlags,
  host: Host,
): Promise<Problem<unknown>> {
  const onWarning = (message: string) => complain(host, `warning: ${message}`);
  const [columnNames, rowNames] = await Promise.all(
    ["col", "row"].map((extension) =>
      beside(name, extension).catch((error: unknown) => {
        if (!isInputError(error)) throw error;
        onWarning(`${error.message}. Its names are not used`);
        return undefined;
      }),
    ),
  );
  return loadModel(contents, { name, format, encoding, columnNames, rowNames, onWarning });
}

async function readAsWritten(file: string | undefined, flags: ModelFlags, host: Host) {
  if (file !== undefined && file !== "-") {
    if (isModule(file) && !flags.format) return blaming([file], () => importModel(file));
    return parseFile({ name: file, contents: await readBytes(file) }, flags, host);
  }
  const { stdin } = host.process;
  if (file === undefined && stdin.isTTY) {
    throw new InputError('name a model file, or "-" to read standard input');
  }
  const name = "standard input";
  return parseFile({ name, contents: await readStream(stdin, name) }, flags, host);
}

async function beside(file: string, extension: string): Promise<Uint8Array | undefined> {
  const stub = /^(.*)\.nl(?:\.gz)?$/is.exec(file)?.[1];
  if (stub === undefined) return undefined;
  const found = [`${stub}.${extension}`, `${stub}.${extension.toUpperCase()}`].find(existsSync);
  return found === undefined ? undefined : readBytes(found);
}

async function importModel(file: string): Promise<Problem<unknown>> {
  const { default: exported } = await importModule(file);
  const given: unknown = await (typeof exported === "function" ? exported() : exported);
  if (typeof given !== "object" || given === null) {
    const reason = "its default export must be a problem, or the object that model() takes";
    throw new InputError(reason, { file });
  }
  // `solve` and `model` each check what they are given.
  if ("evaluate" in given) return given as Problem<unknown>;
  return at({ file }, () => model(given as ModelSpecification));
}

function withChanges(problem: Problem<unknown>, texts: readonly string[]): Problem<unknown> {
  if (!hasParameters(problem)) throw new InputError("this kind of model has no parameters");
  const changes = texts.flatMap(parseAssignments).map(([name, term]) => [name, numbersIn(term)]);
  return problem.withParameters(Object.fromEntries(changes));
}

function hasParameters(problem: Problem<unknown>): problem is Model<unknown> {
  return "withParameters" in problem;
}

function numbersIn(term: Term): ParameterValues[string] {
  if (typeof term === "number") return term;
  if (Array.isArray(term) && term.every((entry) => typeof entry === "number")) return term;
  throw new InputError("a value must be a number, or a list of numbers such as [1, 2.5]");
}
