import { quote } from "../input/messages.js";
import type { Scanner } from "../input/scanner.js";
import { fileLimits } from "../limits.js";

/** How the segments of a binary file are stored. */
export interface BinaryLayout {
  /** The byte order of numbers. */
  readonly littleEndian: boolean;
  /** Whether an operator's code takes two bytes instead of four. */
  readonly shortOpcodes: boolean;
}

/** What the ten text lines at the top of every .nl file say. */
export interface Header {
  /** Absent in a text file. */
  readonly binary: BinaryLayout | undefined;
  /** AMPL's options, which a .sol file echoes. */
  readonly options: readonly number[];
  /** A tolerance that is given, and echoed, when the second option is 3. */
  readonly boundTolerance: number | undefined;
  /** Whether the caller wants a status code in the .sol file. */
  readonly wantsStatus: boolean;
  /** How many variables there are. */
  readonly variables: number;
  /** How many algebraic constraints there are. */
  readonly rows: number;
  /** How many objectives there are. */
  readonly objectives: number;
  /** How many defined variables there are. */
  readonly definedVariables: number;
  /** How many entries the J and G segments hold together. */
  readonly nonzeros: number;
  /** The size of the rest of the file. */
  readonly segmentBytes: number;
  /** How many variables are integer or binary, the first of them, and where the file says so. */
  readonly integers: { readonly count: number; readonly first: number; readonly offset: number };
}

/** Reads the header, and leaves the scanner at the first segment. */
export function readHeader(scanner: Scanner): Header {
  const { kind, options, boundTolerance } = readFirstLine(scanner);
  const sizesAt = scanner.position;
  const [variables, rows, objectives, , , logical = 0] = readCounts(scanner, 3);
  if (logical > 0)
    scanner.fail(`logical constraints are not supported: the model has ${logical}`, sizesAt);
  readCounts(scanner, 2);
  readCounts(scanner, 2);
  const [inRows, inObjectives, inBoth = 0] = readCounts(scanner, 2);
  const arithmeticAt = scanner.position;
  const [, , arithmetic = 0, flags = 0] = readCounts(scanner, 2);
  if (kind !== "g" && arithmetic > 2)
    scanner.fail("the numbers are not in IEEE format", arithmeticAt);
  const offset = scanner.position;
  const [binaries, integers, ofBoth = 0, ofRows = 0, ofObjectives = 0] = readCounts(scanner, 2);
  const [jacobian, gradients] = readCounts(scanner, 2);
  readCounts(scanner, 2);
  const definedVariables = readCounts(scanner, 5).reduce((sum, count) => sum + count);
  // The discrete variables come last in each of the groups into which variables are ordered.
  const first =
    ofBoth > 0
      ? inBoth - ofBoth
      : ofRows > 0
        ? inRows - ofRows
        : ofObjectives > 0
          ? inObjectives - ofObjectives
          : variables - binaries - integers;
  const header: Header = {
    binary:
      kind === "g" ? undefined : { littleEndian: arithmetic !== 2, shortOpcodes: kind === "z" },
    options,
    boundTolerance,
    wantsStatus: flags % 2 === 1,
    variables,
    rows,
    objectives,
    definedVariables,
    nonzeros: jacobian + gradients,
    segmentBytes: scanner.bytes.length - scanner.position,
    integers: { count: binaries + integers + ofBoth + ofRows + ofObjectives, first, offset },
  };
  requirePlausible(header, scanner, sizesAt);
  return header;
}

function readFirstLine(scanner: Scanner) {
  while (scanner.atLineEnd() && scanner.skipLine());
  const kind = String.fromCharCode(scanner.skipBlanks() | 32);
  if (kind === "h")
    scanner.fail(`the binary form ${quote(kind)}, with 64-bit counts, is not supported`);
  if (!"gbz".includes(kind)) scanner.expected('an .nl header, which begins with "g" or "b"');
  scanner.position++;
  const count = scanner.atLineEnd() ? 0 : scanner.integer();
  if (count > 9) scanner.fail(`a header has at most 9 options, but this one claims ${count}`);
  const options: number[] = [];
  while (options.length < count) options.push(scanner.atLineEnd() ? 0 : scanner.real());
  const boundTolerance = options[1] !== 3 ? undefined : scanner.atLineEnd() ? 0 : scanner.real();
  scanner.skipLine();
  return { kind, options, boundTolerance };
}

/** Writers of different ages put different numbers of counts on a line. */
function readCounts(scanner: Scanner, least: number): number[] {
  const counts: number[] = [];
  while (counts.length < least || (counts.length < 6 && !scanner.atLineEnd())) {
    // The AMPL Solver Library writes −1 for a count that it does not know.
    const unknown = counts.length >= least && scanner.skipBlanks() === 45;
    counts.push(unknown ? Math.max(0, scanner.real()) : scanner.integer());
  }
  scanner.skipLine();
  return counts;
}

/** Nothing is allocated on the word of a header alone: each item takes at least a byte. */
function requirePlausible(header: Header, scanner: Scanner, offset: number): void {
  const { variables, rows, objectives, definedVariables, nonzeros } = header;
  const claim = `the header claims ${variables} variables and ${rows} constraints`;
  if (variables === 0) scanner.fail("the model has no variables", offset);
  if (Math.max(variables, rows) > fileLimits.dimension) {
    scanner.fail(`${claim}, above the limit of ${fileLimits.dimension}`, offset);
  }
  if (variables + rows + objectives + definedVariables + 4 * nonzeros > scanner.bytes.length) {
    scanner.fail(`the file is truncated: ${claim}, with more data than it can hold`, offset);
  }
}
