import type { Problem, Progress } from "@inset/solver";
import type { Output } from "../host.js";
import { print } from "../output/text.js";

/** The least `print_level` at which each part of the log appears. */
export const printLevels = { outcome: 1, iterations: 5, summary: 6 };

/** The width of each column, by its heading. */
const widths = {
  iter: 6,
  objective: 15,
  inf_pr: 10,
  inf_du: 10,
  "lg(mu)": 7,
  "||d||": 10,
  "lg(rg)": 7,
  alpha_du: 10,
  alpha_pr: 10,
  ls: 3,
};
type Heading = keyof typeof widths;
const headings = /* @__PURE__ */ Object.keys(widths) as Heading[];

/** A cell that is left out, because the method does not report it, is printed as a dash. */
type Row = Partial<Record<Heading, string>>;

/**
 * The iterations in the ten columns of Ipopt's log, counted from the start as 0. Pyomo parses every
 * line that begins with a digit in this way, so no other line of the output may begin with one.
 */
export class IterationLog {
  #x: readonly number[];
  #unprinted: Row | undefined;

  /** Prints the heading and the start. After that, one iteration in each `period` gets a row. */
  constructor(
    private readonly output: Output,
    private readonly period: number,
    problem: Problem<unknown>,
    start: ArrayLike<number> = problem.variables.start,
  ) {
    const { variables, constraints, sense } = problem;
    const x = variables.lower.map((least, j) =>
      Math.min(variables.upper[j], Math.max(least, start[j])),
    );
    const rows = new Float64Array(constraints.lower.length);
    const objective = problem.evaluate(x, rows);
    const violation = rows.reduce(
      (most, value, i) =>
        Math.max(most, constraints.lower[i] - value, value - constraints.upper[i]),
      0,
    );
    this.#x = Array.from(x);
    this.#print({ ...Object.fromEntries(headings.map((title) => [title, title])), iter: "iter " });
    this.#print({
      iter: "0 ",
      objective: scientific(sense === "maximize" ? 0 - objective : objective, 7),
      inf_pr: scientific(violation),
    });
  }

  /** Takes note of an iteration. A node of a search that finds nothing better has no row. */
  add({ iteration, x, objective, violations, trace }: Progress): void {
    if (!trace) return;
    const step = x.reduce((most, value, j) => Math.max(most, Math.abs(value - this.#x[j])), 0);
    this.#x = x;
    this.#unprinted = {
      iter: `${iteration}${trace.phase === "restoration" ? "r" : " "}`,
      objective: scientific(objective, 7),
      inf_pr: scientific(Math.max(violations.inequality, violations.equality)),
      inf_du: scientific(trace.dualResidual),
      "lg(mu)": logarithm(trace.parameter),
      "||d||": scientific(step),
      "lg(rg)": logarithm(trace.regularization),
      alpha_du: scientific(trace.dualStep),
      alpha_pr: scientific(trace.primalStep),
    };
    if (iteration % this.period === 0) this.#flush();
  }

  /** Ends the log with the last iteration. */
  close(): void {
    this.#flush();
    print(this.output, [""]);
  }

  #flush(): void {
    if (this.#unprinted) this.#print(this.#unprinted);
    this.#unprinted = undefined;
  }

  #print(row: Row): void {
    const cells = headings.map((title) => (row[title] ?? "-").padStart(widths[title] - 1));
    print(this.output, [cells.join(" ")]);
  }
}

function scientific(value: number | undefined, decimals = 2): string | undefined {
  return value?.toExponential(decimals).replace(/(?<=e[+-])\d$/, "0$&");
}

function logarithm(value: number | undefined): string | undefined {
  return value ? Math.log10(value).toFixed(1) : undefined;
}
