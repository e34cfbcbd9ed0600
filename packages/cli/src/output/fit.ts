import type { FitStatistics, Problem, Result } from "@inset/solver";
import { counted, decimal, table } from "./text.js";

/** The parameters of a fit with their standard errors, after an empty line. */
export function fitTable(
  { variables }: Problem<unknown>,
  { x }: Result<unknown>,
  fit: FitStatistics,
): string[] {
  const { flags, standardErrors, residualVariance, degreesOfFreedom } = fit;
  if (degreesOfFreedom === 0) return ["", "Standard errors need more residuals than parameters."];
  const rows = flags.map((flag, j) => [
    variables.name(j),
    decimal(x[j]),
    flag === "determined" ? decimal(standardErrors[j], 4) : flag,
  ]);
  const deviation = decimal(Math.sqrt(residualVariance), 4);
  return [
    "",
    ...table("<>>", [["Parameter", "Value", "Standard error"], ...rows]),
    `Residual standard deviation ${deviation}, with ${counted(degreesOfFreedom, "degree")} of freedom.`,
  ];
}
