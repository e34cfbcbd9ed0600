import { median } from "@inset/bench";
import { fromCallbacks, solve } from "@inset/solver";
import { levenbergMarquardt } from "ml-levenberg-marquardt";
import { section } from "../section.js";
import { timed } from "./timing.js";

/** A fit is right within this share of the least sum of squares that either solver finds. */
const ACCURACY = 1e-6;
/** Each start is the true parameters times one of these, and its inverse, by turns. */
const START_FACTORS = [1.1, 1.5, 3];
const PEERS_DEFAULT_LIMIT = 100;
const ITERATION_LIMITS = [5, 10, 20, 50, PEERS_DEFAULT_LIMIT, 1000];
const OBSERVATIONS = 100;
const ROUNDS = 20;

type Curve = (parameters: readonly number[]) => (t: number) => number;

// biome-ignore format: a table
const curves: readonly [name: string, truth: number[], curve: Curve][] = [
  ["Decay", [9, 0.4, 1], ([a, k, c]) => (t) => a * Math.exp(-k * t) + c],
  ["Saturation", [3e-4, 2], ([top, half]) => (t) => (top * t) / (half + t)],
  ["Logistic", [70, 2.6, 0.7], ([a, b, k]) => (t) => a / (1 + Math.exp(b - k * t))],
  ["Peak", [5, 4, 2, 1], ([a, at, width, c]) => (t) => a * Math.exp(-(((t - at) / width) ** 2)) + c],
  ["Two decays", [5, 2, 2, 0.2], ([a, k, b, l]) => (t) => a * Math.exp(-k * t) + b * Math.exp(-l * t)],
  ["Power law", [2, 1.5], ([a, power]) => (t) => a * t ** power],
];

function contest(truth: readonly number[], curve: Curve, factor: number) {
  const x = Array.from({ length: OBSERVATIONS }, (_, i) => (10 * (i + 1)) / OBSERVATIONS);
  const y = x.map((t, i) => curve(truth)(t) * (1 + 0.02 * Math.sin(i * i)));
  const start = truth.map((value, j) => (j % 2 ? value / factor : value * factor));
  const residuals = (parameters: readonly number[]) => {
    const at = curve(parameters);
    return x.map((t, i) => at(t) - y[i]);
  };
  const misfit = (parameters: readonly number[]) =>
    residuals(parameters).reduce((sum, r) => sum + r * r, 0) || Infinity;
  const inset = () => solve(fromCallbacks({ start, residuals })).x;
  const gradientDifference = start.map((value) => 1e-6 * value);
  const peers = ITERATION_LIMITS.map((maxIterations) => () => {
    const options = { initialValues: start, maxIterations, gradientDifference, errorTolerance: 0 };
    return levenbergMarquardt({ x, y }, curve, options).parameterValues;
  });
  const misfits = [inset, ...peers].map((work) => misfit(work()));
  const [right, ...peersRight] = misfits.map(
    (value) => value <= (1 + ACCURACY) * Math.min(...misfits),
  );
  const rightPeers = peers.map((peer, k) => (peersRight[k] ? peer : undefined));
  return {
    inset: right ? inset : undefined,
    usual: rightPeers[ITERATION_LIMITS.indexOf(PEERS_DEFAULT_LIMIT)],
    tuned: rightPeers.find(Boolean),
  };
}

/** Taking turns exposes both solvers to the same load on the machine. */
function timeRatio(first: () => unknown, second: () => unknown): number {
  const rounds = Array.from(
    { length: ROUNDS },
    () => timed(first).milliseconds / timed(second).milliseconds,
  );
  return median(rounds.slice(ROUNDS / 2));
}

/** Inset beside ml-levenberg-marquardt, on the same curves without derivatives. */
export function run(): string[] {
  const table = curves.map(([name, truth, curve]) => {
    const contests = START_FACTORS.map((factor) => contest(truth, curve, factor));
    const ratio = (peer: "usual" | "tuned") =>
      median(
        contests.flatMap(({ inset, [peer]: other }) =>
          inset && other ? [timeRatio(inset, other)] : [],
        ),
      );
    return {
      Curve: name,
      "Inset right": contests.filter(({ inset }) => inset).length,
      "Peer right": contests.filter(({ usual }) => usual).length,
      "Time, Inset / peer": ratio("usual"),
      "Time, Inset / tuned peer": ratio("tuned"),
    };
  });
  const caption =
    `Fits of ${OBSERVATIONS} points, from ${START_FACTORS.length} starts each. Warm medians, with setup, where both are right. ` +
    "Inset has its defaults. So has the peer, but for steps that suit the parameters and no early stop. Tuned, it has the least iteration limit that makes it right.";
  return [section(caption, table)];
}
