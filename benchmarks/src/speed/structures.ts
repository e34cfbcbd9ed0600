import { model, type Problem, type Scalar, type Vector } from "@inset/solver";

/** Tracks a wave that the rows do not allow, so that about half of them are active. */
function tracking(x: Vector): Scalar {
  const target = Array.from({ length: x.length }, (_, index) => 1.5 * Math.sin(index / 10));
  const roughness = x.slice(1).minus(x.slice(0, -1)).square();
  return x.minus(target).square().sum().plus(roughness.sum());
}

/** One nonlinear row for each variable and its successor, around a ring. */
function neighbours(x: Vector): Vector {
  return x.map((entry, index) => entry.square().plus(x.at((index + 1) % x.length).square()));
}

/** Convex problems with n variables and n rows: a band, and the band with one dense part added. */
export const structures: Readonly<Record<string, (size: number) => Problem<unknown>>> = {
  banded: (size) =>
    model({
      variables: { x: { size } },
      minimize: ({ x }) => tracking(x),
      subjectTo: ({ x }) => [neighbours(x).atMost(2)],
    }),
  "dense row": (size) =>
    model({
      variables: { x: { size } },
      minimize: ({ x }) => tracking(x),
      subjectTo: ({ x }) => [neighbours(x).atMost(2), x.sum().atLeast(size / 10)],
    }),
  "dense column": (size) =>
    model({
      variables: { x: { size }, slack: {} },
      minimize: ({ x, slack }) => tracking(x).plus(slack.square().times(size)),
      subjectTo: ({ x, slack }) => [neighbours(x).minus(slack).atMost(2)],
    }),
  "square of a sum": (size) =>
    model({
      variables: { x: { size } },
      minimize: ({ x }) => {
        const shortfall = x.sum().minus(size / 10);
        return tracking(x).plus(shortfall.square().over(size));
      },
      subjectTo: ({ x }) => [neighbours(x).atMost(2)],
    }),
};
