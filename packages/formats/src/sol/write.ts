import { type Box, InputError, type Problem, type Result } from "@inset/core";
import { concatenate, unpack, utf8 } from "../input/decode.js";
import { Scanner } from "../input/scanner.js";
import { type Header, readHeader } from "../nl/header.js";
import type { FileContents } from "../options.js";
import { dualOf } from "./duals.js";
import { statusCodes } from "./status.js";

/** What a .sol file answers. */
export interface WriteSolOptions {
  /** The contents of the .nl file, not gzipped. Its header says how to answer. */
  readonly nl: FileContents;
  /** The problem's sense, which decides the signs of the duals. */
  readonly sense: Problem["sense"];
  /**
   * The bounds of the variables. With them, the result's `z` is written as the suffixes `rc`,
   * `ipopt_zL_out` and `ipopt_zU_out`.
   */
  readonly bounds?: Box;
}

/** A named real number for each of some variables. */
interface Suffix {
  readonly name: string;
  readonly entries: readonly (readonly [variable: number, value: number])[];
}

/** The kind of a suffix that has real values on variables. */
const REAL_ON_VARIABLES = 4;

/** The parts of a .sol file, in their order. */
interface Answer {
  readonly header: Header;
  readonly message: string;
  /** The count of the options, the options, and the lengths of the vectors. */
  readonly preamble: readonly number[];
  readonly duals: readonly number[];
  readonly x: readonly number[];
  readonly code: number;
  readonly suffixes: readonly Suffix[];
}

/**
 * The .sol file with which a solver answers AMPL, Pyomo or JuMP. A dual there is the rate at which
 * the optimum rises with its row's limit. Leave `x` and `y` empty to report a status alone.
 */
export function writeSol(
  result: Pick<Result<unknown>, "status" | "message" | "x" | "y" | "z">,
  { nl, sense, bounds }: WriteSolOptions,
): Uint8Array {
  const header = readHeader(new Scanner(unpack(nl, {}).bytes, undefined));
  const { options, boundTolerance, rows, variables } = header;
  const { y, z = [] } = result;
  requireLength("x", result.x, variables);
  requireLength("y", y, rows);
  requireLength("z", z, variables);
  const x = ifFinite(result.x);
  const duals = ifFinite(y).map((multiplier) => dualOf(multiplier, sense));
  // A count that is 2 too high announces the tolerance.
  const optionCount = options.length + (boundTolerance === undefined ? 0 : 2);
  const answer: Answer = {
    header,
    message: messageOf(result),
    preamble:
      optionCount === 0 ? [] : [optionCount, ...options, rows, duals.length, variables, x.length],
    duals,
    x,
    code: statusCodes[result.status],
    // The flag that asks for a status also asks for suffixes.
    suffixes: bounds && z.length > 0 && header.wantsStatus ? suffixesOf(z, bounds, sense) : [],
  };
  // Text is always understood. The AMPL Solver Library uses it for a foreign byte order, and cannot
  // read its own binary answers that have a tolerance or no options.
  const isPlain = options.length > 0 && boundTolerance === undefined;
  return header.binary?.littleEndian && isPlain ? asBinary(answer) : asText(answer);
}

function requireLength(path: string, values: readonly number[], length: number): void {
  if (values.length !== 0 && values.length !== length) {
    throw new InputError(`has ${values.length} entries, but the .nl file needs ${length}`, {
      path,
    });
  }
}

/** Callers cannot read NaN, so a vector that holds one is left out. */
function ifFinite(values: readonly number[]): readonly number[] {
  return values.every(Number.isFinite) ? values : [];
}

/** Each finite bound has an entry even if it is 0, since scripts look them up without a default. */
function suffixesOf(
  z: readonly number[],
  { lower, upper }: Box,
  sense: Problem["sense"],
): Suffix[] {
  const suffix = (name: string, least: number, most: number, limits?: Float64Array): Suffix => ({
    name,
    entries: z
      .map((value, j) => [j, dualOf(Math.min(most, Math.max(least, value)), sense)] as const)
      .filter(([j, dual]) => Number.isFinite(dual) && (!limits || Number.isFinite(limits[j]))),
  });
  return [
    suffix("ipopt_zU_out", 0, Infinity, upper),
    suffix("ipopt_zL_out", -Infinity, 0, lower),
    suffix("rc", -Infinity, Infinity),
  ];
}

/** A blank line would end the message, and readers look for the line "Options". */
function messageOf({ message, status }: Pick<Result<unknown>, "status" | "message">): string {
  const lines = message.split(/[\r\n]+/).filter((line) => !["", "Options"].includes(line.trim()));
  // The AMPL Solver Library reads lines into a buffer of 512 bytes.
  return (
    lines
      .flatMap((line) => line.match(/.{1,120}(?= |$)|.{1,120}/gu) ?? [])
      .map((line) => line.trim())
      .filter(Boolean)
      .join("\n") || status
  );
}

function asText({ header, message, preamble, duals, x, code, suffixes }: Answer): Uint8Array {
  const lines = [
    message,
    "",
    preamble.length > 0 ? ["Options", ...preamble] : [],
    header.boundTolerance ?? [],
    duals,
    x,
    `objno 0 ${code}`,
    ...suffixes.map(({ name, entries }) => [
      `suffix ${REAL_ON_VARIABLES} ${entries.length} ${name.length + 1} 0 0`,
      name,
      ...entries.map((entry) => entry.join(" ")),
    ]),
  ];
  return utf8(`${lines.flat().join("\n")}\n`);
}

function asBinary({ header, message, preamble, duals, x, code, suffixes }: Answer): Uint8Array {
  return concatenate([
    ...record(utf8("binary")),
    ...record(utf8(message)),
    ...record(utf8("")),
    ...record(concatenate([utf8("Options"), pack(preamble, 4)])),
    ...record(pack(duals, 8)),
    ...record(pack(x, 8)),
    ...(header.wantsStatus ? record(pack([0, code], 4)) : []),
    ...suffixes.flatMap((suffix) => record(packSuffix(suffix))),
  ]);
}

function packSuffix({ name, entries }: Suffix): Uint8Array {
  return concatenate([
    utf8("\nSuffix\n"),
    pack([REAL_ON_VARIABLES, entries.length, name.length + 1, 0], 4),
    utf8(`${name}\0`),
    ...entries.flatMap(([variable, value]) => [pack([variable], 4), pack([value], 8)]),
  ]);
}

/** One of Fortran's unformatted records, which has its length before and after it. */
function record(contents: Uint8Array): Uint8Array[] {
  const length = pack([contents.length], 4);
  return [length, contents, length];
}

/** Integers in four bytes each, or doubles in eight. */
function pack(values: readonly number[], size: 4 | 8): Uint8Array {
  const view = new DataView(new ArrayBuffer(size * values.length));
  values.forEach((value, index) => {
    if (size === 4) view.setInt32(4 * index, value, true);
    else view.setFloat64(8 * index, value, true);
  });
  return new Uint8Array(view.buffer);
}
