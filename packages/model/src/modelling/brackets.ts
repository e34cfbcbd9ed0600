import type { Scanner } from "./scanner.js";
import type { Clause, Step, Steps, Subscript } from "./syntax.js";

const loneWord = /[\s+]*([\w.]+)\s*/y;

/** The parser's state within a pair of brackets, or within the whole formula. */
export class Brackets {
  /** What the brackets make. */
  readonly kind: "formula" | "group" | "call" | "list" | "index";
  /** The position of the opening bracket. */
  readonly position: number;
  /** The function that is called or the array that is indexed. */
  readonly subject: { readonly name: string; readonly position: number };
  private readonly steps: Step[];
  private readonly withinCondition: boolean;
  /** Where the steps of each item start. Commas part the items. */
  private readonly starts: number[];
  private generator: { body: Steps; clauses: Clause[]; open: Omit<Clause, "steps"> } | undefined;
  private subscripts: Subscript[] | undefined;
  private slice: { given: boolean[]; start: number } | undefined;
  private decimalComma: number | undefined;
  private lastComma: number | undefined;

  /** `steps` is the parser's output, which this rearranges. */
  constructor(
    kind: Brackets["kind"],
    position: number,
    steps: Step[],
    withinCondition = false,
    subject = { name: "", position },
  ) {
    this.kind = kind;
    this.position = position;
    this.subject = subject;
    this.steps = steps;
    this.withinCondition = withinCondition;
    this.starts = [steps.length];
  }

  /** Whether comparisons and logic may stand here. */
  get inCondition(): boolean {
    if (this.generator) return this.generator.open.index === undefined;
    return this.withinCondition || (this.isIf && this.starts.length === 1);
  }

  /** Whether the current item has had a `for`. */
  get inGenerator(): boolean {
    return this.generator !== undefined;
  }

  /** Whether the current item has had a colon. */
  get inSlice(): boolean {
    return this.slice !== undefined;
  }

  /** Starts a `for` clause, or with no index an `if` clause. */
  openClause(index: string | undefined, position: number): void {
    const open = { index, position };
    const steps = this.steps.splice(this.start);
    if (this.generator) {
      this.generator.clauses.push({ ...this.generator.open, steps });
      this.generator.open = open;
    } else this.generator = { body: steps, clauses: [], open };
  }

  /** Takes the current item out of the output, as a body and its clauses. */
  takeGenerator(): { body: Steps; clauses: readonly Clause[] } {
    const { generator } = this;
    const steps = this.steps.splice(this.start);
    this.generator = undefined;
    if (!generator) return { body: steps, clauses: [] };
    return { body: generator.body, clauses: [...generator.clauses, { ...generator.open, steps }] };
  }

  /** Ends a part of a slice. Returns how many have ended. */
  endSlicePart(): number {
    const { length } = this.steps;
    this.slice ??= { given: [], start: this.start };
    const count = this.slice.given.push(length > this.slice.start);
    this.slice.start = length;
    return count;
  }

  /** Ends an item at a comma, which is `decimal` if it stands between digits. */
  nextItem(comma: number, decimal: boolean): void {
    this.endItem();
    this.starts.push(this.steps.length);
    this.lastComma = comma;
    if (decimal) this.decimalComma ??= comma;
  }

  /** Adds the step that the brackets make. The scanner is at the closing one. */
  close(scanner: Scanner): void {
    const { kind, steps, position, subject, starts } = this;
    const isComprehension = this.inGenerator && starts.length === 1;
    this.endItem();
    const count = starts.length;
    if (kind === "index") {
      steps.push({ kind, position, subject: subject.name, subscripts: this.subscripts ?? [] });
    } else if (kind === "list" && !isComprehension) steps.push({ kind, position, count });
    else if (this.isIf) {
      if (count !== 3) throw scanner.error(`if takes 3 arguments, but has ${count}`, position);
      const [whenFalse, whenTrue] = [steps.splice(starts[2]), steps.splice(starts[1])];
      steps.push({ kind: "if", position, whenTrue, whenFalse });
    } else if (kind === "call") {
      const lastWord = this.lastWord(scanner);
      const last = steps[steps.length - 1];
      if (subject.name === "norm" && count === 2 && lastWord && last.kind === "name") {
        steps[steps.length - 1] = { ...last, isOrder: true };
      }
      const { decimalComma } = this;
      steps.push({ kind, ...subject, count, opening: position, decimalComma, lastWord });
    }
  }

  private get isIf(): boolean {
    return this.kind === "call" && this.subject.name === "if";
  }

  private get start(): number {
    return this.starts[this.starts.length - 1];
  }

  private lastWord({ text, start }: Scanner): string | undefined {
    if (this.lastComma === undefined) return undefined;
    loneWord.lastIndex = this.lastComma + 1;
    const word = loneWord.exec(text)?.[1];
    return loneWord.lastIndex === start ? word : undefined;
  }

  private endItem(): void {
    if (this.generator) {
      const { body, clauses } = this.takeGenerator();
      this.steps.push({ kind: "generator", position: clauses[0].position, body, clauses });
    }
    if (this.kind !== "index") return;
    this.subscripts ??= [];
    this.subscripts.push(this.takeSubscript());
  }

  private takeSubscript(): Subscript {
    const { steps, slice, start } = this;
    if (slice) {
      this.endSlicePart();
      this.slice = undefined;
      return { kind: "slice", given: slice.given };
    }
    const [first, length] = [steps[start], steps.length - start];
    if (length === 1 && first.kind === "name") {
      steps.pop();
      return { kind: "word", name: first.name, position: first.position };
    }
    const fromEnd = length === 2 && first.kind === "number" && steps[start + 1].kind === "unary";
    return { kind: "value", fromEnd };
  }
}
