import { InputError, type Problem, type Result } from "@inset/core";
import { concatenate, unpack, utf8 } from "../input/decode.js";
import { Scanner } from "../input/scanner.js";
import { type Header, readHeader } from "../nl/header.js";
import type { FileContents } from "../options.js";
import { statusCodes } from "./status.js";

/** What a .sol file answers. */
export interface WriteSolOptions {
  /** The contents of the .nl file, not gzipped. Its header says how to answer. */
  readonly nl: FileContents;
  /** The problem's sense, which decides the signs of the duals. */
  readonly sense: Problem["sense"];
}

/** The parts of a .sol file, in their order. */
interface Answer {
  readonly header: Header;
  readonly message: string;
  /** The count of the options, the options, and the lengths of the vectors. */
  readonly preamble: readonly number[];
  readonly duals: readonly number[];
  readonly x: readonly number[];
  readonly code: number;
}

/**
 * The .sol file with which a solver answers AMPL, Pyomo or JuMP. A dual there is the rate at which
 * the optimum rises with its row's limit. Leave `x` and `y` empty to report a status alone.
 */
export function writeSol(
  result: Pick<Result<unknown>, "status" | "message" | "x" | "y">,
  { nl, sense }: WriteSolOptions,
): Uint8Array {
  const header = readHeader(new Scanner(unpack(nl, {}).bytes, undefined));
  const { options, boundTolerance, rows, variables } = header;
  const x = vectorOf("x", result.x, variables);
  const duals = vectorOf("y", result.y, rows).map((y) => (sense === "maximize" ? y : 0 - y));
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
  };
  // Text is always understood. The AMPL Solver Library uses it for a foreign byte order, and cannot
  // read its own binary answers that have a tolerance or no options.
  const isPlain = options.length > 0 && boundTolerance === undefined;
  return header.binary?.littleEndian && isPlain ? asBinary(answer) : asText(answer);
}

/** Callers cannot read NaN, so a vector that holds one is left out. */
function vectorOf(path: string, values: readonly number[], length: number): readonly number[] {
  if (values.length !== 0 && values.length !== length) {
    throw new InputError(`has ${values.length} entries, but the .nl file needs ${length}`, {
      path,
    });
  }
  return values.every(Number.isFinite) ? values : [];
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

function asText({ header, message, preamble, duals, x, code }: Answer): Uint8Array {
  const lines = [
    message,
    "",
    preamble.length > 0 ? ["Options", ...preamble] : [],
    header.boundTolerance ?? [],
    duals,
    x,
    `objno 0 ${code}`,
  ];
  return utf8(`${lines.flat().join("\n")}\n`);
}

function asBinary({ header, message, preamble, duals, x, code }: Answer): Uint8Array {
  return concatenate([
    ...record(utf8("binary")),
    ...record(utf8(message)),
    ...record(utf8("")),
    ...record(concatenate([utf8("Options"), pack(preamble, 4)])),
    ...record(pack(duals, 8)),
    ...record(pack(x, 8)),
    ...(header.wantsStatus ? record(pack([0, code], 4)) : []),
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
