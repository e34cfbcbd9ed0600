// Solves one file in a fresh process, and prints what happened.
import { readFileSync } from "node:fs";
import { type Attempt, repeat, TIME_LIMIT } from "./attempt.js";

/** An attempt by Inset, with the ms that went before it. */
export interface InsetAttempt extends Attempt {
  readonly proved: boolean;
  readonly starting: number;
  readonly importing: number;
}

const starting = performance.now();
const [{ parseModel }, { solve }] = await Promise.all([
  import("@inset/formats"),
  import("@inset/solver"),
]);
const importing = performance.now() - starting;

const file = process.argv[2];
const { value: result, ...times } = repeat(() =>
  solve(parseModel(readFileSync(file), { name: file }), { timeLimit: TIME_LIMIT }),
);
const attempt: InsetAttempt = {
  x: [...result.x],
  iterations: result.counts.iterations,
  proved: result.certificate.bound !== null,
  starting,
  importing,
  ...times,
};
console.log(JSON.stringify(attempt));
