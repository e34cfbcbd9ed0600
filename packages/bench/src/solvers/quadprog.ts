import { InputError, type Problem } from "@inset/solver";
import type { BenchSolver } from "../study/types.js";
import { installedVersion } from "./packages.js";
import { quadraticProgram } from "./quadratic-program.js";
import { sidesOf } from "./sides.js";

/** Minimise xᵀDx/2 − dᵀx with Aᵀx ≥ b, of which the first few are equalities. Indices start at 1. */
type Arguments = [D: number[][], d: number[], A: number[][], b: number[], equalities: number];

/** The part of the package quadprog that is used here. */
interface Quadprog {
  solveQP(...program: Arguments): { solution: number[]; message: string };
}

/** The package quadprog, for strictly convex quadratic programs. */
export function quadprogSolver(): BenchSolver {
  return {
    name: "quadprog",
    settings:
      "It has no tolerances. It gets dense matrices, with bounds as constraints, and the time includes " +
      "reading them off the model.",
    external: true,
    version: (fromProject) => installedVersion(fromProject, "quadprog"),
    solve({ problem, fromProject }) {
      const quadprog: Quadprog = fromProject("quadprog");
      const { solution, message } = quadprog.solveQP(...argumentsFor(problem));
      if (message.includes("positive definite")) throw new InputError(message);
      return { status: message ? "infeasible" : "solved", x: solution.slice(1), message };
    },
  };
}

function argumentsFor(problem: Problem<unknown>): Arguments {
  const { hessian, costs, coefficients, limits } = quadraticProgram(problem);
  const { rowStarts, columns } = problem.jacobian;
  const [rows, bounds] = [sidesOf(limits), sidesOf(problem.variables)];
  const groups = [rows.equalities, bounds.equalities, rows.inequalities, bounds.inequalities];
  const zeros = (width: number) =>
    Array.from({ length: costs.length + 1 }, () => new Array<number>(width + 1).fill(0));
  const curvature = zeros(costs.length);
  for (const { row, column, value } of hessian) {
    curvature[row + 1][column + 1] = curvature[column + 1][row + 1] = value;
  }
  const normals = zeros(groups.flat().length);
  const least = [0];
  for (const group of groups) {
    const areBounds = group === bounds.equalities || group === bounds.inequalities;
    for (const { index, sign, limit } of group) {
      const side = least.push(-sign * limit) - 1;
      if (areBounds) normals[index + 1][side] = -sign;
      for (let k = rowStarts[index]; !areBounds && k < rowStarts[index + 1]; k++) {
        normals[columns[k] + 1][side] = -sign * coefficients[k];
      }
    }
  }
  const equalities = rows.equalities.length + bounds.equalities.length;
  return [curvature, [0, ...costs.map((cost) => -cost)], normals, least, equalities];
}
