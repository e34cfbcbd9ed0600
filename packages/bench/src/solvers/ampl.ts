import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseSol, writeNl } from "@inset/formats";
import { InputError } from "@inset/solver";
import { at } from "../errors.js";
import { closedObject, list, optional, text } from "../shapes.js";
import type { Answer, BenchSolver, BenchTask } from "../study/types.js";

/** Options of {@link amplSolver}. */
export interface AmplSolverOptions {
  /** Unique within the study. */
  readonly name: string;
  /** The executable and any words that go before the model. No shell reads them. */
  readonly command: readonly string[];
  /** The solver's options, such as `"max_iter=500"`. */
  readonly options?: readonly string[];
  /** The option that takes ε, such as Ipopt's `"tol"`. */
  readonly epsilonOption?: string;
  /** The option that takes the time limit, such as Ipopt's `"max_cpu_time"`. */
  readonly timeLimitOption?: string;
}

const VERSION_SECONDS = 30;

/** Any executable that speaks the AMPL protocol. Its time includes its start and both files. */
export function amplSolver(given: AmplSolverOptions): BenchSolver {
  const { name, command, options, epsilonOption, timeLimitOption } = closedObject({
    name: text,
    command: list(text),
    options: optional(list(text)),
    epsilonOption: optional(text),
    timeLimitOption: optional(text),
  })(given, "amplSolver");
  if (!command[0]) throw new InputError("must name an executable", { path: "amplSolver.command" });
  const words = (epsilon: number | string, timeLimit: number | string) => [
    "-AMPL",
    ...(options ?? []),
    ...(epsilonOption ? [`${epsilonOption}=${epsilon}`] : []),
    ...(timeLimitOption ? [`${timeLimitOption}=${timeLimit}`] : []),
  ];
  return {
    name,
    settings: `${words("ε", "the limit").join(" ")}. The time includes its start and its files.`,
    external: true,
    version() {
      const { error, stdout } = execute([...command, "-v"], VERSION_SECONDS, "pipe");
      if (error) throw new Error(`${command[0]} cannot be run: ${error.message}`);
      return stdout.trim().split("\n")[0];
    },
    solve(task) {
      const folder = mkdtempSync(join(tmpdir(), "inset-bench-"));
      const stub = join(folder, "model");
      try {
        const line = [...command, stub, ...words(task.relativeEpsilon, task.timeLimit)];
        return exchange(line, stub, task);
      } finally {
        rmSync(folder, { recursive: true, force: true });
      }
    },
  };
}

function exchange(line: readonly string[], stub: string, task: BenchTask): Answer {
  const { problem, timeLimit } = task;
  const { text: model, variableOrder } = writeNl(problem);
  writeFileSync(`${stub}.nl`, model);
  // Sooner than the pool would end this thread, which would leave the process running.
  const { error, stderr, status, signal } = execute(line, 2 * timeLimit, "ignore");
  if (Object(error).code === "ETIMEDOUT") {
    return { status: "stopped", x: [], message: "it was killed at twice the time limit" };
  }
  const file = `${stub}.sol`;
  if (!existsSync(file)) {
    const ending = error?.message ?? signal ?? `code ${status}`;
    throw new Error(`it wrote no .sol file, and ended with ${ending}. ${stderr ?? ""}`.trim());
  }
  const sol = at({}, () => parseSol(readFileSync(file), { sense: problem.sense }));
  const x = new Float64Array(sol.x.length === variableOrder.length ? sol.x.length : 0);
  for (let k = 0; k < x.length; k++) x[variableOrder[k]] = sol.x[k];
  return { status: sol.status ?? "failed", x, message: sol.message };
}

function execute(
  [program, ...words]: readonly string[],
  seconds: number,
  output: "pipe" | "ignore",
) {
  return spawnSync(program, words, {
    encoding: "utf8",
    stdio: ["ignore", output, "pipe"],
    timeout: Math.ceil(1000 * seconds),
    killSignal: "SIGKILL",
  });
}
