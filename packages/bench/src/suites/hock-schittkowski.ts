import { model } from "@inset/solver";
import type { BenchProblem } from "../study/types.js";
import { type Statement, statements } from "./hock-schittkowski-statements.js";

/**
 * 36 problems of W. Hock and K. Schittkowski, "Test Examples for Nonlinear Programming Codes"
 * (Springer, 1981), with their starting points and published optima. They are named HS1, HS5, ….
 */
export function hockSchittkowski(): BenchProblem[] {
  return Object.entries(statements).map(([number, statement]) => ({
    name: `HS${number}`,
    source: `Hock and Schittkowski (1981), problem ${number}`,
    optimum: statement.optimum,
    convex: statement.convex,
    create: () => modelOf(statement),
  }));
}

function modelOf({ start, min, max, minimize, subjectTo }: Statement) {
  const entry = (limits: Statement["min"], j: number) =>
    typeof limits === "object" ? limits[j] : limits;
  const variables = start.map(
    (value, j) => [`x${j + 1}`, { start: value, min: entry(min, j), max: entry(max, j) }] as const,
  );
  return model({ variables: Object.fromEntries(variables), minimize, subjectTo });
}
