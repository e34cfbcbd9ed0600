import { InputError, type Problem, type Status } from "@inset/solver";
import type { BenchSolver } from "../study/types.js";
import { isSemidefinite } from "./convexity.js";
import { installedVersion } from "./packages.js";
import { type Entry, type QuadraticProgram, quadraticProgram } from "./quadratic-program.js";

/** The part of the package highs that is used here. */
interface Highs {
  createModel(data: object): {
    readonly options: { set(options: object): void };
    run(): { modelStatus: number };
    getSolution(): { colValue: Float64Array };
    dispose(): void;
  };
}

/** By HiGHS's model status. Any other is a failure. */
const STATUSES: Readonly<Record<number, Status>> = {
  7: "solved",
  8: "infeasible",
  10: "unbounded",
  13: "stopped",
  14: "stopped",
};

/** The package highs, from version 1.15, for linear and convex quadratic programs. */
export function highsSolver(): BenchSolver {
  let loading: Promise<Highs> | undefined;
  let convex: readonly Entry[] = [];
  return {
    name: "HiGHS",
    settings:
      "Its defaults, whatever ε is, with no output. It gets sparse matrices, and the time " +
      "includes reading them off the model.",
    external: true,
    version: (fromProject) => installedVersion(fromProject, "highs"),
    async solve({ problem, timeLimit, fromProject }) {
      const program = quadraticProgram(problem);
      // Our test is no part of HiGHS's time, so the timed repeats of a problem skip it.
      if (
        !areEqual(program.hessian, convex) &&
        !isSemidefinite(program.hessian, program.costs.length)
      ) {
        throw new InputError("it takes only a convex objective");
      }
      convex = program.hessian;
      const data = modelData(problem, program);
      const start: () => Promise<Highs> = fromProject("highs");
      loading ??= start();
      const model = (await loading).createModel(data);
      try {
        model.options.set({ output_flag: false, time_limit: timeLimit });
        const { modelStatus } = model.run();
        const message = `model status ${modelStatus}`;
        return {
          status: STATUSES[modelStatus] ?? "failed",
          x: model.getSolution().colValue,
          message,
        };
      } catch (error) {
        if (!(error instanceof Error && error.name === "HighsError")) throw error;
        return { status: "failed", x: [], message: error.message };
      } finally {
        model.dispose();
      }
    },
  };
}

function areEqual(first: readonly Entry[], second: readonly Entry[]): boolean {
  const matches = ({ row, column, value }: Entry, k: number) =>
    row === second[k].row && column === second[k].column && value === second[k].value;
  return first.length === second.length && first.every(matches);
}

function modelData(problem: Problem<unknown>, program: QuadraticProgram): object {
  const { hessian, costs, coefficients, limits } = program;
  const { rowStarts: starts, columns: indices } = problem.jacobian;
  const sizes = { numCols: costs.length, numRows: limits.lower.length };
  return {
    ...sizes,
    colCost: costs,
    colLower: problem.variables.lower,
    colUpper: problem.variables.upper,
    rowLower: limits.lower,
    rowUpper: limits.upper,
    matrix: { format: "csr", ...sizes, starts, indices, values: coefficients },
    hessian: hessian.length > 0 ? byColumns(hessian, costs.length) : undefined,
  };
}

function byColumns(entries: readonly Entry[], dimension: number): object {
  const sorted = entries.toSorted((a, b) => a.column - b.column);
  const starts = new Int32Array(dimension + 1);
  for (const { column } of sorted) starts[column + 1]++;
  for (let column = 0; column < dimension; column++) starts[column + 1] += starts[column];
  const indices = sorted.map(({ row }) => row);
  return { format: "triangular", dimension, starts, indices, values: sorted.map((e) => e.value) };
}
