import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { section } from "../section.js";
import type { Measurement } from "./building-case.js";
import { indexedModels } from "./indexed-models.js";

/** How the time and memory for building a model grow with its number of terms. */
export function run(): string[] {
  const table = Object.entries(indexedModels).flatMap(([name, { terms }]) => {
    const sizes = [terms, 10 * terms];
    const measurements = sizes.map((size) => measure(name, size));
    return measurements.map(({ milliseconds, megabytes }, index) => ({
      Model: name,
      Terms: sizes[index],
      "Build, ms": milliseconds,
      Growth: index > 0 ? milliseconds / measurements[0].milliseconds : undefined,
      "Peak MiB": megabytes,
    }));
  });
  return [section("Building a model, in a fresh process.", table)];
}

function measure(name: string, terms: number): Measurement {
  const script = fileURLToPath(new URL("./building-case.js", import.meta.url));
  return JSON.parse(execFileSync(process.execPath, [script, name, String(terms)]).toString());
}
