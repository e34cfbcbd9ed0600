import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { section } from "../section.js";
import type { Measurement } from "./scaling-case.js";
import { structures } from "./structures.js";

const SIZES = [10_000, 100_000];

/** How time and memory grow with the size of a sparse problem. */
export function run(): string[] {
  const table = Object.keys(structures).flatMap((structure) => {
    const measurements = SIZES.map((size) => measure(structure, size));
    const perIteration = measurements.map(({ solving, iterations }) => solving / iterations);
    return measurements.map((measurement, index) => ({
      Structure: structure,
      "Variables and rows": SIZES[index],
      Status: measurement.status,
      Iterations: measurement.iterations,
      "Model, ms": measurement.building,
      "Solve, ms": measurement.solving,
      "ms per iteration": perIteration[index],
      Growth: index > 0 ? perIteration[index] / perIteration[0] : undefined,
      "Peak MiB": measurement.megabytes,
    }));
  });
  return [
    section("Scaling. The time per iteration includes all setup and the certificate.", table),
  ];
}

function measure(structure: string, size: number): Measurement {
  const script = fileURLToPath(new URL("./scaling-case.js", import.meta.url));
  const output = execFileSync(process.execPath, [script, structure, String(size)]);
  return JSON.parse(output.toString());
}
