import fs from "node:fs";
import { dirname, resolve } from "node:path";
import { filesIn, loadModel, type ModelFormat } from "@inset/formats/lazy";
import { InputError, type ModelSpecification, model, type Problem } from "@inset/solver";
import type { Host } from "../host.js";
import { complain } from "../output/text.js";
import { readChanges } from "./changes.js";
import { at, isInputError } from "./errors.js";
import { readBytes, readStream } from "./files.js";
import { blaming, importModule, isModule } from "./modules.js";

/** The flags that say how to read a model. */
export interface ModelFlags {
  /** Overrides the extension. */
  readonly format?: ModelFormat;
  /** The code page of a file that is not in Unicode. */
  readonly encoding?: string;
  /** New values of parameters, tables and sets, each as `name=value`. */
  readonly set?: readonly string[];
  /** Folders besides the model's own from which it may read tables. */
  readonly allowFolder?: readonly string[];
  /** Told of the path of each table that is read. */
  readonly onTable?: (file: string) => void;
}

/** A model file, and any data to use in place of its own. */
interface Source {
  readonly name: string;
  readonly contents: Uint8Array;
  readonly changes?: Readonly<Record<string, unknown>>;
}

interface Changeable extends Problem<unknown> {
  withParameters(changes: unknown): Problem<unknown>;
}

/** Reads a model from a file, from a module, or else from standard input. */
export async function readModel(
  file: string | undefined,
  flags: ModelFlags,
  host: Host,
): Promise<Problem<unknown>> {
  const { set, encoding, onTable } = flags;
  const reading = { encoding, onTable, onWarning: warner(host) };
  const changes = set && (await readChanges(set, reading));
  try {
    if (file !== undefined && isModule(file) && !flags.format) {
      const problem = await blaming([file], () => importModel(file));
      return changes
        ? at({ path: "--set" }, () => changeable(problem).withParameters(changes))
        : problem;
    }
    const problem = await parseFile({ ...(await sourceOf(file, host)), changes }, flags, host);
    return changes ? at({ path: "--set" }, () => changeable(problem)) : problem;
  } catch (error) {
    if (!isInputError(error) || !error.place.path?.startsWith("changes.")) throw error;
    const path = error.place.path.replace("changes.", "--set ");
    throw new InputError(error.reason, { path }, { cause: error });
  }
}

/** Parses the contents of a file, with the names from any .col and .row files beside an .nl. */
export async function parseFile(
  { name, contents, changes }: Source,
  { format, encoding, allowFolder, onTable }: ModelFlags,
  host: Host,
): Promise<Problem<unknown>> {
  const onWarning = warner(host);
  const [columnNames, rowNames] = await Promise.all(
    ["col", "row"].map((extension) =>
      beside(name, extension).catch((error: unknown) => {
        if (!isInputError(error)) throw error;
        onWarning(`${error.message}. Its names are not used`);
        return undefined;
      }),
    ),
  );
  // For standard input, the folder is the current one.
  const read = filesIn(fs, dirname(name), allowFolder);
  const files = (path: string) => {
    onTable?.(resolve(dirname(name), path));
    return read(path);
  };
  const options = { name, format, encoding, columnNames, rowNames, files, changes, onWarning };
  return loadModel(contents, options);
}

function warner(host: Host): (message: string) => void {
  return (message) => complain(host, `warning: ${message}`);
}

async function sourceOf(file: string | undefined, host: Host): Promise<Source> {
  if (file !== undefined && file !== "-") return { name: file, contents: await readBytes(file) };
  const { stdin } = host.process;
  if (file === undefined && stdin.isTTY) {
    throw new InputError('name a model file, or "-" to read standard input');
  }
  const name = "standard input";
  return { name, contents: await readStream(stdin, name) };
}

async function beside(file: string, extension: string): Promise<Uint8Array | undefined> {
  const stub = /^(.*)\.nl(?:\.gz)?$/is.exec(file)?.[1];
  if (stub === undefined) return undefined;
  const found = [`${stub}.${extension}`, `${stub}.${extension.toUpperCase()}`].find(fs.existsSync);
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

function changeable(problem: Problem<unknown>): Changeable {
  if ("withParameters" in problem) return problem as Changeable;
  throw new InputError("this kind of model has no parameters");
}
