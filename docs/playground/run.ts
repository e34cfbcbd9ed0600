import { parseModel, stringifyResult } from "@inset/formats";
import { InputError, type Problem, type Progress, type Result, solve } from "@inset/solver";
import { resultCsv } from "../../packages/cli/src/output/csv.js";
import { closeFrame, type Point, searchFrame, wholeFrame } from "./frames.js";
import { type Landscape, survey } from "./landscape.js";
import { inMenuWords } from "./menu-words.js";
import { methodFor } from "./method.js";
import { type Discard, Recorder } from "./recorder.js";
import { type Settings, TIME_LIMIT } from "./settings.js";
import { hintsOn } from "./tables.js";
import { type ValueTable, valueTables } from "./values.js";

/** A problem in two variables, ready to draw. */
export interface Plane {
  readonly names: readonly [string, string];
  readonly start: Point;
  /** Those that a branch and bound ruled out. */
  readonly boxes: readonly Discard[];
  readonly whole: Landscape;
  /** Around the last steps. */
  readonly close: Landscape;
}

/** A finished run, as plain data that can leave the worker. */
export interface Report {
  readonly method: Settings["method"];
  readonly sense: Problem["sense"];
  readonly result: Result<unknown>;
  /** The point and the named expressions, in their shapes. */
  readonly values: readonly ValueTable[];
  /** Each holds the first two variables only. */
  readonly steps: readonly Progress[];
  readonly plane?: Plane;
  /** The result in full, as the command writes it. */
  readonly files: { readonly json: string; readonly csv: string };
}

/** Why there is no report, and which input to mend. */
export interface Fault {
  readonly source: "model" | "settings";
  readonly message: string;
  readonly line?: number;
}

export type Answer = ({ readonly report: Report } | { readonly fault: Fault }) & {
  /** What the readers had to assume, and how to use the tables that the model does not name. */
  readonly notes?: readonly string[];
};

/** Reads and solves a model. Bad input gives a fault. */
export function run(settings: Settings): Answer {
  let problem: Problem | undefined;
  const notes = hintsOn(settings);
  try {
    problem = parseModel(settings.model, {
      files: Object.fromEntries(settings.tables.map(({ name, bytes }) => [name, bytes])),
      onWarning: (warning) => notes.push(warning),
    });
    return { report: reportOn(problem, settings), notes };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { line, column, path } = error.place;
    const position = line && `Line ${line}${column ? `, column ${column}` : ""}`;
    const message = [position, path, error.reason].filter(Boolean).join(": ");
    const fault: Fault = problem
      ? { source: "settings", message: inMenuWords(message) }
      : { source: "model", message, line };
    return { fault, notes };
  }
}

function reportOn(problem: Problem, settings: Settings): Report {
  const recorder = new Recorder();
  const result = solve(problem, {
    method: methodFor(settings),
    epsilon: settings.epsilon,
    timeLimit: TIME_LIMIT,
    trace: true,
    onProgress: (progress) => recorder.step(progress),
    onDiscard: (box) => recorder.discard(box),
  });
  const { steps, boxes } = recorder;
  return {
    method: settings.method,
    sense: problem.sense,
    result,
    values: valueTables(problem, result.x),
    steps,
    files: { json: stringifyResult(result), csv: resultCsv(problem, result) },
    plane: result.x.length === 2 ? planeOf(problem, [...steps, result], boxes) : undefined,
  };
}

function planeOf(
  problem: Problem,
  visited: readonly Pick<Progress, "x">[],
  boxes: readonly Discard[],
): Plane {
  const { variables } = problem;
  const start = Array.from(variables.start, (x, j) =>
    Math.min(Math.max(x, variables.lower[j]), variables.upper[j]),
  );
  const path = [start, ...visited.map(({ x }) => x)].filter((x) => x.every(Number.isFinite));
  return {
    names: [variables.name(0), variables.name(1)],
    start,
    boxes,
    whole: survey(problem, searchFrame(boxes, path) ?? wholeFrame(problem, path)),
    close: survey(problem, closeFrame(path)),
  };
}
