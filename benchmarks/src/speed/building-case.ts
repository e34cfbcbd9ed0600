// Builds one model at one size. It has a process to itself, so the peak memory is its own.
import { indexedModels } from "./indexed-models.js";
import { timed } from "./timing.js";

/** What one case prints, as JSON. */
export interface Measurement {
  readonly milliseconds: number;
  readonly megabytes: number;
}

const [name, terms] = process.argv.slice(2);
const build = indexedModels[name].prepare(Number(terms));
const measurement: Measurement = {
  milliseconds: timed(build).milliseconds,
  megabytes: Math.round(process.resourceUsage().maxRSS / 1024),
};
console.log(JSON.stringify(measurement));
