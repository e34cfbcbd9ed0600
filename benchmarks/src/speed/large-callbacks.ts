import { type CallbackSpecification, fromCallbacks, solve } from "@inset/solver";
import { section } from "../section.js";
import { timed } from "./timing.js";

const SIZE = 2000;
const TIME_LIMIT = 5;

const list = <Entry>(length: number, entry: (index: number) => Entry) =>
  Array.from({ length }, (_, index) => entry(index));
const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

const weights = list(SIZE, (i) => 10 ** ((4 * i) / SIZE - 2));
const targets = list(SIZE, (i) => 1 + Math.sin(i));
const distance = {
  start: list(SIZE, () => 0.5),
  min: 0,
  convex: true,
  minimize: (x: number[]) => sum(x.map((value, i) => weights[i] * (value - targets[i]) ** 2)),
  gradient: (x: number[]) => x.map((value, i) => 2 * weights[i] * (value - targets[i])),
};
const budget = {
  value: sum,
  jacobian: (x: number[]) => x.map(() => 1),
  max: SIZE / 2,
  linear: true,
};
const discs = {
  value: (x: number[]) => list(SIZE - 1, (i) => x[i] ** 2 + x[i + 1] ** 2),
  max: 1,
  jacobianPattern: list(2 * SIZE - 2, (k) => [k >> 1, (k + 1) >> 1]),
  jacobian: (x: number[]) => list(2 * SIZE - 2, (k) => 2 * x[(k + 1) >> 1]),
};
const hessianPattern = list(SIZE, (i) => [i, i]);

const problems: Record<string, CallbackSpecification> = {
  "One dense constraint": { ...distance, subjectTo: [budget] },
  "1,999 sparse constraints": { ...distance, subjectTo: [discs] },
  "The same, with hessianPattern": {
    ...distance,
    hessianPattern,
    subjectTo: [{ ...discs, hessianPattern }],
  },
};

/** The default beside the augmented Lagrangian, on convex callbacks with no second derivatives. */
export function largeCallbacks(): string {
  const table = Object.entries(problems).map(([name, specification]) => {
    const [auto, penalty] = (["auto", "penalty"] as const).map((method) =>
      timed(() => solve(fromCallbacks(specification), { method, timeLimit: TIME_LIMIT })),
    );
    return {
      Problem: name,
      Default: auto.value.status,
      Iterations: auto.value.counts.iterations,
      Penalty: penalty.value.status,
      "Default / penalty, time": auto.milliseconds / penalty.milliseconds,
    };
  });
  return section(
    `Callbacks of ${SIZE} variables with gradients, within ${TIME_LIMIT} s. One run.`,
    table,
  );
}
