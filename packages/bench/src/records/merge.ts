import { existsSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "@inset/solver";
import { at } from "../errors.js";
import { distinctRuns, readRecords, writeRecords } from "./file.js";
import type { Records } from "./format.js";

/** The file in a study's folder that holds all its records. */
export const RECORDS_FILE = "records.jsonl";

/** The records of both, which must be of the same study with the same versions of its solvers. */
export function combine(first: Records, second: Records): Records {
  if (first.study.fingerprint !== second.study.fingerprint) {
    throw new InputError(
      "holds the records of another study, or of this one before it changed, as by an edit to any code that it imports",
    );
  }
  const all = [...first.sessions, ...second.sessions];
  const sessions = [...new Map(all.map((session) => [JSON.stringify(session), session])).values()];
  const known = new Map<string, string>();
  for (const [solver, version] of sessions.flatMap(({ versions }) => Object.entries(versions))) {
    const other = known.get(solver) ?? version;
    if (other !== version) {
      throw new InputError(`would mix two versions of ${solver}: ${other} and ${version}`);
    }
    known.set(solver, version);
  }
  return { study: first.study, sessions, runs: distinctRuns([...first.runs, ...second.runs]) };
}

/** Merges files of one study, such as its shards, into the `records.jsonl` of a folder. */
export function mergeRecords(files: readonly string[], folder: string): Records {
  if (files.length === 0) throw new InputError("must not be empty", { path: "files" });
  const target = join(folder, RECORDS_FILE);
  const [first, ...others] = existsSync(target) ? [...files, target] : files;
  const merged = others.reduce(
    (records, file) => at({ file }, () => combine(records, readRecords(file))),
    readRecords(first),
  );
  writeRecords(target, merged);
  return merged;
}
