import type { Op } from "../graph/graph.js";

/** How two sides of a constraint compare. */
export type Relation = "<=" | ">=" | "==";

/** How two sides of a condition compare. */
export type Test = Relation | "<" | ">" | "!=" | "in" | "not in";

/**
 * A syntax tree in postfix order: each step follows its operands, so that depth costs no recursion.
 * Only parts that are repeated or may be skipped are nested.
 */
export type Steps = readonly Step[];

/** A node of the syntax tree, with its position in the formula. */
export type Step = { readonly position: number } & (
  | { readonly kind: "number"; readonly value: number }
  | { readonly kind: "label"; readonly label: string }
  | Name
  | { readonly kind: "column"; readonly table: string; readonly column: string }
  | { readonly kind: "unary" | "binary"; readonly op: Op }
  | { readonly kind: "@" | "%" }
  | { readonly kind: "compare"; readonly tests: Test[] }
  | { readonly kind: "logic"; readonly op: Op; readonly right: Steps }
  | { readonly kind: "if"; readonly whenTrue: Steps; readonly whenFalse: Steps }
  | { readonly kind: "list"; readonly count: number }
  | { readonly kind: "generator"; readonly body: Steps; readonly clauses: readonly Clause[] }
  | Index
  | Call
);

/** A name that is not called. */
export interface Name {
  /** The kind of step. */
  readonly kind: "name";
  /** In normal form. */
  readonly name: string;
  /** Whether it is all of the second and last argument of `norm`. */
  readonly isOrder?: boolean;
}

/** Square brackets after an array. The operands are the array and the parts of its subscripts. */
export interface Index {
  /** The kind of step. */
  readonly kind: "index";
  /** What messages call the array. */
  readonly subject: string;
  /** One for each axis, from the first. */
  readonly subscripts: readonly Subscript[];
}

/** What stands between two commas of an index. */
export type Subscript =
  /** A lone name, which may be a label. It is not among the operands. */
  | { readonly kind: "word"; readonly name: string; readonly position: number }
  /** `fromEnd` marks a negative number written out. */
  | { readonly kind: "value"; readonly fromEnd: boolean }
  /** Which of the start, the stop and the step are given. */
  | { readonly kind: "slice"; readonly given: readonly boolean[] };

/** A call of a function. Its position is that of the name. */
export interface Call {
  /** The kind of step. */
  readonly kind: "call";
  /** The function. */
  readonly name: string;
  /** The number of arguments. */
  readonly count: number;
  /** The position of the opening parenthesis. */
  readonly opening: number;
  /** The position of the first comma between two digits. */
  readonly decimalComma: number | undefined;
  /** The last of several arguments, if it is one word or number. */
  readonly lastWord: string | undefined;
}

/** `for index in steps`, or with no index `if steps`. */
export interface Clause {
  /** The name that it binds, in normal form. */
  readonly index: string | undefined;
  /** The set, or the condition. */
  readonly steps: Steps;
  /** The position of the keyword. */
  readonly position: number;
}

/** A formula as it is written: sides with relations between them, and perhaps `for` clauses. */
export interface Syntax {
  /** The formula. */
  readonly text: string;
  /** Leaves one value for each side. */
  readonly steps: Steps;
  /** One fewer than the sides. */
  readonly relations: readonly Relation[];
  /** The position of the first relation. */
  readonly relationPosition: number;
  /** Empty unless the whole formula is repeated. */
  readonly clauses: readonly Clause[];
  /** The names that it uses, other than its own indices and the words that may be labels. */
  readonly names: readonly string[];
}

/** What a message calls the value of a step. */
export function nameOf(step: Step): string {
  if (step.kind === "name") return `"${step.name}"`;
  if (step.kind === "column") return `"${step.table}.${step.column}"`;
  return step.kind === "index"
    ? `this part of ${step.subject.replace("this part of ", "")}`
    : "this";
}
