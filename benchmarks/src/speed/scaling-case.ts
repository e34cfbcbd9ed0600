// Measures one structure at one size. It has a process to itself, so the peak memory is its own.
import { solve } from "@inset/solver";
import { structures } from "./structures.js";
import { timed } from "./timing.js";

/** What one case prints, as JSON. */
export interface Measurement {
  readonly status: string;
  readonly iterations: number;
  readonly building: number;
  readonly solving: number;
  readonly megabytes: number;
}

const [name, size] = process.argv.slice(2);
// Without this, compiling the solver would slow the small size and flatter the growth.
for (let round = 0; round < 3; round++) solve(structures[name](3000));
const problem = timed(() => structures[name](Number(size)));
const result = timed(() => solve(problem.value, { timeLimit: 120 }));
const measurement: Measurement = {
  status: result.value.status,
  iterations: result.value.counts.iterations,
  building: problem.milliseconds,
  solving: result.milliseconds,
  megabytes: Math.round(process.resourceUsage().maxRSS / 1024),
};
console.log(JSON.stringify(measurement));
