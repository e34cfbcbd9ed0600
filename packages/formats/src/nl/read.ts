import type { Constraints, RunOptions, Variables } from "@inset/core";
import { floats, ints } from "@inset/core/internal";
import type { Definition } from "@inset/model/internal";
import { Entries } from "../input/entries.js";
import { quote, warn } from "../input/messages.js";
import { endOfFile } from "../input/scanner.js";
import type { ParseModelOptions } from "../options.js";
import { dualOf } from "../sol/duals.js";
import { ExpressionReader } from "./expression.js";
import { type Header, readHeader } from "./header.js";
import { readNames } from "./names.js";
import { BinaryTokens, readCoefficient, readIndex, TextTokens, type Tokens } from "./tokens.js";

/** Reads an AMPL .nl file, text or binary. Of several objectives it takes the first, as AMPL does. */
export function readNl(bytes: Uint8Array, options: ParseModelOptions): Definition {
  return segmentsOf(bytes, options).read();
}

/** The start of an .nl file, with any initial duals and multipliers of bounds. */
export function readNlStart(
  bytes: Uint8Array,
  options: ParseModelOptions,
): NonNullable<RunOptions["warmStart"]> {
  const segments = segmentsOf(bytes, options);
  const { sense, variables } = segments.read();
  const [y, z] = [segments.duals, segments.boundDuals].map(
    (duals) => duals && Array.from(duals, (dual) => dualOf(dual, sense)),
  );
  return { x: Array.from(variables.start), y, z };
}

function segmentsOf(bytes: Uint8Array, options: ParseModelOptions): Segments {
  const text = new TextTokens(bytes, options.name);
  const header = readHeader(text);
  const segments = new Segments(
    header.binary ? new BinaryTokens(text, header.binary) : text,
    header,
    options,
  );
  const { count, first, offset } = header.integers;
  if (count > 0) {
    const name = quote(segments.variables.name(Math.min(Math.max(first, 0), header.variables - 1)));
    text.fail(
      `integer variables are not supported: the model has ${count}, such as ${name}`,
      offset,
    );
  }
  if (header.objectives > 1)
    warn(options, `has ${header.objectives} objectives; the first is used`);
  return segments;
}

/** The suffixes in which callers pass the multipliers of the lower and the upper bounds. */
const boundSuffixes = ["ipopt_zL_in", "ipopt_zU_in"];

/** The parts of a function that have been read, as bits. */
const expressionRead = 1,
  linearRead = 2;

/** Gathers the segments that follow the header, in any order. */
class Segments {
  readonly variables: Variables;
  /** The initial duals of the rows, if the file has any. */
  duals: Float64Array | undefined;
  /** Those of each variable's two bounds, which have opposite signs, added up. */
  boundDuals: Float64Array | undefined;
  private readonly constraints: Constraints;
  private readonly expressions: ExpressionReader;
  private readonly roots: Int32Array;
  private readonly linear: Entries;
  /** For each row, and then each objective. */
  private readonly partsRead: Int32Array;
  private readonly limitsRead = new Set<string>();
  private nonzerosRead = 0;
  private sense: Definition["sense"] = "minimize";

  constructor(
    private readonly tokens: Tokens,
    private readonly header: Header,
    options: ParseModelOptions,
  ) {
    const { variables, rows } = header;
    this.variables = {
      lower: floats(variables),
      upper: floats(variables),
      start: floats(variables),
      name: readNames("col", variables, options),
    };
    this.constraints = {
      lower: floats(rows),
      upper: floats(rows),
      name: readNames("row", rows, options),
    };
    this.expressions = new ExpressionReader(tokens, header);
    this.roots = ints(rows + 1).fill(-1);
    this.linear = new Entries(header.nonzeros);
    this.partsRead = ints(rows + header.objectives);
  }

  read(): Definition {
    const { tokens, variables, constraints, roots } = this;
    for (let key = tokens.key(); key !== endOfFile; key = tokens.key()) {
      this.readSegment(String.fromCharCode(key));
    }
    this.requireComplete();
    const graph = this.expressions.builder.graph();
    const linear = this.linear.compress(roots.length);
    return { sense: this.sense, variables, constraints, graph, roots, linear };
  }

  private readSegment(key: string): void {
    const { tokens, header } = this;
    if (key === "C" || key === "O") this.readExpression(key === "O");
    else if (key === "J" || key === "G") this.readLinear(key === "G");
    else if (key === "V") this.expressions.define();
    else if (key === "r") this.readLimits(key, this.constraints);
    else if (key === "b") this.readLimits(key, this.variables);
    else if (key === "x") this.readStart(this.variables.start, "variable");
    else if (key === "d") this.duals = this.readStart(floats(header.rows), "constraint");
    else if (key === "k" || key === "K") this.skipColumnCounts();
    else if (key === "S") this.readSuffix();
    else if (key === "F") this.refuseFunction();
    else if (key === "L") tokens.fail("logical constraints are not supported");
    else tokens.fail(`expected the start of a segment, but found ${quote(key)}`);
  }

  /** Reads which function a segment is about. Objectives are numbered after the rows. */
  private readFunction(isObjective: boolean, part: number): number {
    const { tokens, header, partsRead } = this;
    const index = isObjective
      ? header.rows + readIndex(tokens, header.objectives, "objective")
      : readIndex(tokens, header.rows, "constraint");
    if (partsRead[index] & part) tokens.fail("this segment appears twice");
    partsRead[index] |= part;
    return index;
  }

  private readExpression(isObjective: boolean): void {
    const { tokens, roots } = this;
    const index = this.readFunction(isObjective, expressionRead);
    const maximize = isObjective && tokens.integer() !== 0;
    tokens.endRecord();
    const root = this.expressions.read();
    if (index >= roots.length) return;
    roots[index] = root;
    if (maximize) this.sense = "maximize";
  }

  private readLinear(isObjective: boolean): void {
    const { tokens, header, linear } = this;
    const index = this.readFunction(isObjective, linearRead);
    const count = this.readCount();
    for (let entry = 0; entry < count; entry++) {
      const column = readIndex(tokens, header.variables, "variable");
      const value = readCoefficient(tokens);
      tokens.endRecord();
      if (value !== 0 && index <= header.rows) linear.add(index, column, value);
    }
    this.nonzerosRead += count;
  }

  private readLimits(segment: string, { lower, upper, name }: Constraints): void {
    const { tokens } = this;
    if (this.limitsRead.has(segment)) tokens.fail("this segment appears twice");
    this.limitsRead.add(segment);
    tokens.endRecord();
    for (let index = 0; index < lower.length; index++) {
      // The digit 0 is a range, 1 an upper limit, 2 a lower one, 3 none, and 4 an equality.
      const key = tokens.key();
      const kind = key - 48;
      if (key === endOfFile) tokens.fail(`the file is truncated inside segment ${segment}`);
      if (kind === 5)
        tokens.fail(`complementarity constraints are not supported: ${quote(name(index))} is one`);
      if (kind < 0 || kind > 4) tokens.fail(`expected the limits of ${quote(name(index))}`);
      const least = kind % 2 === 0 ? tokens.real() : -Infinity;
      const most = kind < 2 ? tokens.real() : kind === 4 ? least : Infinity;
      if (least === Infinity || most === -Infinity) {
        tokens.fail(
          `${quote(name(index))} has the lower limit ${least} and the upper limit ${most}, which no value meets`,
        );
      }
      tokens.endRecord();
      lower[index] = least;
      upper[index] = most;
    }
  }

  private readStart(start: Float64Array, what: string): Float64Array {
    const { tokens } = this;
    for (let left = this.readCount(); left > 0; left--) {
      const index = readIndex(tokens, start.length, what);
      start[index] = readCoefficient(tokens);
      tokens.endRecord();
    }
    return start;
  }

  private skipColumnCounts(): void {
    for (let left = this.readCount(); left > 0; left--) this.readCount();
  }

  private readSuffix(): void {
    const { tokens } = this;
    const kind = tokens.integer();
    const [isReal, isOnVariables] = [(kind & 4) !== 0, (kind & 3) === 0];
    const count = tokens.integer();
    const name = tokens.word();
    if (count > 0 && (name === "sosno" || name === "sos")) {
      tokens.fail(
        `special ordered sets (SOS) are not supported: the suffix "${name}" declares some`,
      );
    }
    tokens.endRecord();
    const { variables } = this.header;
    const isKept = isOnVariables && boundSuffixes.includes(name);
    for (let entry = 0; entry < count; entry++) {
      const index = isKept ? readIndex(tokens, variables, "variable") : tokens.integer();
      const value = isReal ? tokens.real() : tokens.signed(4);
      if (isKept) {
        this.boundDuals ??= floats(variables);
        this.boundDuals[index] += value;
      }
      tokens.endRecord();
    }
  }

  private refuseFunction(): void {
    const { tokens } = this;
    // Its index, its kind and its number of arguments come before its name.
    for (let field = 0; field < 3; field++) tokens.signed(4);
    tokens.fail(`imported functions are not supported: the model uses ${quote(tokens.word())}`);
  }

  private readCount(): number {
    const count = this.tokens.integer();
    this.tokens.endRecord();
    return count;
  }

  /** The format has no end mark, so a cut between segments shows only in what is absent. */
  private requireComplete(): void {
    const { rows, nonzeros } = this.header;
    const lacks = (what: string) =>
      this.tokens.fail(`the file is truncated or incomplete: it lacks ${what}`);
    const missing = this.partsRead.findIndex((parts) => (parts & expressionRead) === 0);
    if (missing >= 0) lacks(`segment ${missing < rows ? `C${missing}` : `O${missing - rows}`}`);
    if (rows > 0 && !this.limitsRead.has("r")) lacks("segment r, the limits of the constraints");
    if (!this.limitsRead.has("b")) lacks("segment b, the bounds of the variables");
    if (this.nonzerosRead < nonzeros) {
      lacks(`${nonzeros - this.nonzerosRead} of the ${nonzeros} entries of segments J and G`);
    }
  }
}
