import type { Problem } from "@inset/core";
import { nearestPowerOfTwo, type Scales } from "./scaled-problem.js";

const T = (globalThis as unknown as { TUNE?: Record<string, number> }).TUNE ?? {};

export function chooseScales(problem: Problem<unknown>, start: Float64Array): Scales {
  const n = start.length;
  const m = problem.constraints.lower.length;
  const { rowStarts, columns } = problem.jacobian;
  const gradient = new Float64Array(n);
  const jacobian = new Float64Array(columns.length);
  problem.differentiate(start, gradient, jacobian);
  const units = new Float64Array(n).fill(1);
  const rows = new Float64Array(m).fill(1);
  const qp = problem.quadraticObjective && !problem.constraints.linear?.includes(0);
  if (qp && !T.noruiz) {
    const top = new Float64Array(n);
    for (let pass = 0; pass < (T.ruiz ?? 4); pass++) {
      top.fill(0);
      for (let i = 0; i < m; i++) {
        let most = 0;
        for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
          const size = Math.abs(jacobian[k]) * rows[i] * units[columns[k]];
          most = Math.max(most, size);
          top[columns[k]] = Math.max(top[columns[k]], size);
        }
        if (most > 0) rows[i] /= Math.sqrt(most);
      }
      for (let j = 0; j < n; j++) if (top[j] > 0) units[j] /= Math.sqrt(top[j]);
    }
    for (let j = 0; j < n; j++) units[j] = nearestPowerOfTwo(units[j]);
  }
  const moderate = (size: number, most: number) =>
    !(size > 0 && size < Infinity)
      ? 1
      : size > most
        ? nearestPowerOfTwo(most / size)
        : size < 1e-3
          ? nearestPowerOfTwo(1 / size)
          : 1;
  for (let i = 0; i < m; i++) {
    let most = 0;
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++)
      most = Math.max(most, Math.abs(jacobian[k]) * units[columns[k]]);
    rows[i] =
      qp && most > 0
        ? nearestPowerOfTwo(1 / most)
        : most < 1 && !problem.constraints.linear?.[i]
          ? 1
          : moderate(most, 100);
  }
  let most = 0;
  for (let j = 0; j < n; j++) most = Math.max(most, Math.abs(gradient[j]) * units[j]);
  return { objective: moderate(most, qp ? (T.qobj ?? 100) : 100), rows, units };
}
