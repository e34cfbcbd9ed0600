import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { parseSol, writeNl } from "@inset/formats";
import type { Problem } from "@inset/solver";
import { type Attempt, repeat, TIME_LIMIT } from "./attempt.js";

/** In ms. A smaller difference between two runs of a process is noise. */
const RESOLUTION = 1;

/** An Ipopt executable that speaks the AMPL protocol. */
export class Ipopt {
  /** Its name and version, in its own words. */
  readonly version: string;
  /** The ms that its process takes to do nothing, which no attempt counts. */
  readonly starting: number;

  constructor(private readonly executable: string) {
    const { value, fastest } = repeat(() => this.execute(["-v"]));
    if (value.error) throw new Error(`${executable} cannot be run: ${value.error.message}`);
    this.version = value.stdout.split(/[,(\n]/)[0].trim();
    this.starting = fastest;
  }

  /** Solves the problem that a file holds. */
  attempt(file: string, problem: Problem<unknown>): Attempt {
    const folder = mkdtempSync(join(tmpdir(), "inset-ipopt-"));
    const stub = join(folder, "model");
    try {
      const order = writeModel(`${stub}.nl`, file, problem);
      const words = [stub, "-AMPL", `max_cpu_time=${TIME_LIMIT}`];
      const { value, first, fastest } = repeat(() => this.execute(words, folder));
      const x: number[] = [];
      if (existsSync(`${stub}.sol`)) {
        parseSol(readFileSync(`${stub}.sol`), { sense: problem.sense }).x.forEach((entry, k) => {
          x[order?.[k] ?? k] = entry;
        });
      }
      const net = (time: number) => Math.max(RESOLUTION, time - this.starting);
      const iterations = Number(/Number of Iterations\.*: *(\d+)/.exec(value.stdout)?.[1]);
      return { x, iterations, first: net(first), fastest: net(fastest) };
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  }

  private execute(words: readonly string[], cwd?: string) {
    return spawnSync(this.executable, words, {
      cwd,
      encoding: "utf8",
      // Inset has one thread too.
      env: { ...process.env, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" },
      maxBuffer: Infinity,
      timeout: 2000 * TIME_LIMIT,
      killSignal: "SIGKILL",
    });
  }
}

/** Passes a .nl file on as it is. Any other is converted, and the order of its variables returned. */
function writeModel(target: string, file: string, problem: Problem<unknown>) {
  if (/\.nl(\.gz)?$/i.test(file)) {
    const contents = readFileSync(file);
    writeFileSync(target, /\.gz$/i.test(file) ? gunzipSync(contents) : contents);
    return undefined;
  }
  const { text, variableOrder } = writeNl(problem);
  writeFileSync(target, text);
  return variableOrder;
}
