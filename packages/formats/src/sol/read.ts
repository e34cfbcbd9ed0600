import { InputError, type Problem, type Status } from "@inset/core";
import { bytesOf, textOf, unpack } from "../input/decode.js";
import { endOfFile, Scanner } from "../input/scanner.js";
import type { FileContents } from "../options.js";
import { dualOf } from "./duals.js";
import { statusCodes } from "./status.js";

/** What a solver wrote in a .sol file. */
export interface Sol {
  /** The solver's own words. */
  readonly message: string;
  /** AMPL's `solve_result_num`, if the solver gave one. */
  readonly code: number | undefined;
  /** What the solver claims by that code. */
  readonly status: Status | undefined;
  /** The point, in the order of the .nl file. Empty if the solver gave none. */
  readonly x: readonly number[];
  /** The multipliers, with the signs of a result's `y`. Empty if the solver gave none. */
  readonly y: readonly number[];
}

/** How to read a .sol file. */
export interface ParseSolOptions {
  /** The name of the file, for messages. */
  readonly name?: string;
  /** The problem's sense, which decides the signs of the multipliers. */
  readonly sense: Problem["sense"];
}

interface Contents extends Pick<Sol, "message" | "code" | "x"> {
  readonly duals: readonly number[];
}

/** Reads a solver's answer to an .nl file, text or binary. Suffixes are skipped. */
export function parseSol(contents: FileContents, options: ParseSolOptions): Sol {
  const { name: file, sense } = options;
  const bytes = bytesOf(contents, file);
  const { message, code, duals, x } =
    textOf(bytes, 4, 10) === "binary" && bytes[1] === 0
      ? readBinary(bytes, file)
      : readText(new Scanner(unpack(contents, options).bytes, file));
  const hundred = 100 * Math.floor(Math.min(code ?? NaN, statusCodes.failed) / 100);
  const status = (Object.keys(statusCodes) as Status[]).find((key) => statusCodes[key] === hundred);
  return {
    message,
    code,
    status,
    x,
    y: duals.map((dual) => dualOf(dual, sense)),
  };
}

function readText(scanner: Scanner): Contents {
  const lines: string[] = [];
  while (lines.at(-1) !== "Options") {
    const start = scanner.position;
    if (!scanner.skipLine())
      scanner.fail('the file is truncated, or is not a .sol file: it has no line "Options"');
    lines.push(textOf(scanner.bytes, start, scanner.position).trim());
  }
  const line = <Value>(value: Value): Value =>
    scanner.atLineEnd() && scanner.skipLine() ? value : scanner.expected("the end of the line");
  const vector = (length: number) => {
    const values: number[] = [];
    while (values.length < length) values.push(line(readValue(scanner)));
    return values;
  };
  const count = line(scanner.integer());
  const first = vector(Math.min(count, 2));
  const hasTolerance = first[1] === 3;
  vector(count - first.length - (hasTolerance ? 2 : 0));
  const [, dualCount, , primalCount] = Array.from({ length: 4 }, () => line(scanner.integer()));
  vector(hasTolerance ? 1 : 0);
  const duals = vector(dualCount);
  const x = vector(primalCount);
  return { message: tidy(lines.slice(0, -1)), duals, x, code: readCode(scanner) };
}

/** A solver that failed may print NaN. */
function readValue(scanner: Scanner): number {
  const start = scanner.position;
  if (/^[+-]?nan/i.test(scanner.word())) return NaN;
  scanner.position = start;
  return scanner.real();
}

function readCode(scanner: Scanner): number | undefined {
  if (scanner.skipBlanks() === endOfFile || scanner.word() !== "objno") return undefined;
  scanner.real();
  const code = scanner.atLineEnd() ? undefined : scanner.real();
  return scanner.skipLine() ? code : scanner.expected("the end of the line");
}

function readBinary(bytes: Uint8Array, file: string | undefined): Contents {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const littleEndian = bytes[0] !== 0;
  let position = 0;
  const integerAt = (offset: number) =>
    offset + 4 <= bytes.length ? view.getInt32(offset, littleEndian) : -1;
  const record = () => {
    const length = integerAt(position);
    const start = position + 4;
    if (length < 0 || integerAt(start + length) !== length) {
      throw new InputError("the file is truncated or damaged", { file, path: `byte ${position}` });
    }
    position = start + length + 4;
    return { start, length };
  };
  const vector = () => {
    const { start, length } = record();
    return Array.from({ length: length >> 3 }, (_, index) =>
      view.getFloat64(start + 8 * index, littleEndian),
    );
  };
  record();
  const lines: string[] = [];
  for (let part = record(); part.length > 0; part = record()) {
    lines.push(textOf(bytes, part.start, part.start + part.length));
  }
  if (textOf(bytes, position + 4, position + 11) === "Options") record();
  const duals = vector();
  const x = vector();
  const tail = position < bytes.length ? record() : undefined;
  return {
    message: tidy(lines),
    duals,
    x,
    code: tail?.length === 8 ? integerAt(tail.start + 4) : undefined,
  };
}

/** Solvers begin with backspaces, to erase the banner that they printed. */
function tidy(lines: readonly string[]): string {
  return lines.join("\n").replaceAll("\b", "").trim();
}
