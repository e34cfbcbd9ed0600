import { appendFileSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { InputError } from "@inset/solver";
import { at } from "../errors.js";
import { number, object, oneOf } from "../shapes.js";
import {
  keyOf,
  type Records,
  type RunRecord,
  runShape,
  type Session,
  type StudyDescription,
  sessionShape,
  studyShape,
} from "./format.js";

const FORMAT = "inset-bench";
/** Raise it only for a change that older readers would misread, and keep reading the old ones. */
const VERSION = 1;

const versionShape = object({ version: number({ atLeast: 1, integer: true }) });
const typeShape = object({ type: oneOf(["session", "run"]) });

/** Reads and checks a file of records. A torn last line is left out, and so is a repeated run. */
export function readRecords(file: string): Records {
  const [header = "", ...lines] = wholeLines(at({ file }, () => readFileSync(file, "utf8")));
  const study = at({ file, line: 1 }, () => readHeader(header));
  const requireKnown = membership(study);
  const sessions: Session[] = [];
  const runs: RunRecord[] = [];
  lines.forEach((line, index) => {
    if (line.trim() === "") return;
    at({ file, line: index + 2 }, () => {
      const entry: unknown = JSON.parse(line);
      if (typeShape(entry, "").type === "session") sessions.push(sessionShape(entry, ""));
      else runs.push(requireKnown(runShape(entry, "")));
    });
  });
  return { study, sessions, runs: distinctRuns(runs) };
}

/** Keeps the first record of each run. */
export function distinctRuns(runs: readonly RunRecord[]): RunRecord[] {
  const seen = new Set<string>();
  return runs.filter((run) => !seen.has(keyOf(run)) && seen.add(keyOf(run)));
}

/** Replaces the file in one step, so that no kill can leave it half written. */
export function writeRecords(file: string, { study, sessions, runs }: Records): void {
  const lines = [
    lineOf({ format: FORMAT, version: VERSION, ...study }),
    ...sessions.map((session) => lineOf({ type: "session", ...session })),
    ...runs.map((run) => lineOf({ type: "run", ...run })),
  ];
  const draft = `${file}.${process.pid}.tmp`;
  at({ file }, () => {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(draft, lines.join(""), { flush: true });
    renameSync(draft, file);
  });
}

/** Adds a run to a file that `writeRecords` began. */
export function appendRun(file: string, run: RunRecord): void {
  at({ file }, () => appendFileSync(file, lineOf({ type: "run", ...run })));
}

function lineOf(entry: object): string {
  return `${JSON.stringify(entry)}\n`;
}

function wholeLines(contents: string): string[] {
  const lines = contents.replace(/^\uFEFF/, "").split("\n");
  // No proper prefix of an object is valid JSON.
  return parsed(lines[lines.length - 1]) === undefined ? lines.slice(0, -1) : lines;
}

function parsed(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}

function readHeader(line: string): StudyDescription {
  const header = parsed(line);
  if (Object(header).format !== FORMAT) throw new InputError("is not a file of benchmark records");
  const { version } = versionShape(header, "");
  if (version > VERSION) {
    throw new InputError(`has version ${version}, but this release reads up to ${VERSION}`);
  }
  return studyShape(header, "");
}

function membership(study: StudyDescription): (run: RunRecord) => RunRecord {
  const problems = new Set(study.problems.map(({ name }) => name));
  const solvers = new Set(study.solvers.map(({ name }) => name));
  return (run) => {
    const { problem, solver, epsilon } = run;
    if (problems.has(problem) && solvers.has(solver) && study.epsilons.includes(epsilon))
      return run;
    throw new InputError(`the run ${keyOf(run)} is no part of the study`);
  };
}
