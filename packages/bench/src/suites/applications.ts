import { checkOptions, model, Vector } from "@inset/solver";
import type { BenchProblem } from "../study/types.js";
import { type FamilyOptions, family, familyKeys, type Member, type Random } from "./family.js";

/** Convex applications of any size: portfolio, curve fit, control and chain. No optimum is given. */
export function applications(options: FamilyOptions = {}): BenchProblem[] {
  checkOptions("applications", options, familyKeys);
  return Object.entries({ portfolio, fit, control, chain }).flatMap(([kind, member]) =>
    family(kind, options, member),
  );
}

/** Markowitz's problem with a factor model of risk, and no short sales. A quadratic program. */
function portfolio(size: number, random: Random): Member {
  const loadings = Array.from({ length: 3 }, () => random.vector(size, -0.1, 0.3));
  const variances = random.vector(size, 0.01, 0.1);
  const returns = random.vector(size, 0, 0.15);
  return {
    create: () =>
      model({
        variables: {
          share: { size, min: 0, start: 1 / size },
          exposure: { size: loadings.length },
        },
        maximize: ({ share, exposure }) =>
          share.dot(returns).minus(share.square().dot(variances)).minus(exposure.square().sum()),
        subjectTo: ({ share, exposure }) => [
          share.sum().equals(1),
          share.premultiply(loadings).equals(exposure),
        ],
      }),
  };
}

/** The increasing sequence that is nearest to noisy data. A quadratic program. */
function fit(size: number, random: Random): Member {
  const data = random.vector(size, -0.3, 0.3).map((noise, k) => noise + Math.sqrt(k / size));
  return {
    create: () =>
      model({
        variables: { y: { size } },
        minimize: ({ y }) => y.minus(data).square().sum(),
        subjectTo: ({ y }) => [y.slice(1).atLeast(y.slice(0, -1))],
      }),
  };
}

/** Brings a mass towards rest at the origin with a limited force. A quadratic program. */
function control(size: number, random: Random): Member {
  const [position, speed] = random.vector(2, 0.5, 1.5);
  const step = 5 / size;
  return {
    create: () =>
      model({
        variables: { x: { size }, v: { size }, force: { size, min: -1, max: 1 } },
        minimize: ({ x, v, force }) =>
          x.square().plus(v.square()).plus(force.square().over(10)).sum().times(step),
        subjectTo: ({ x, v, force }) => [
          v.equals(Vector.of([speed, v.slice(0, -1)]).plus(force.times(step))),
          x.equals(Vector.of([position, x.slice(0, -1)]).plus(v.times(step))),
        ],
      }),
  };
}

/** Masses that hang on a string between two hooks. Each piece of string is a quadratic row. */
function chain(size: number, random: Random): Member {
  const masses = random.vector(size, 0.5 / size, 1.5 / size);
  const start = masses.map((_, k) => (k + 1) / (size + 1));
  const links = (ends: Vector) =>
    ends
      .slice(1)
      .minus(ends.slice(0, -1))
      .times(size + 1);
  return {
    create: () =>
      model({
        variables: { x: { size, start }, y: { size } },
        minimize: ({ y }) => y.dot(masses),
        subjectTo: ({ x, y }) => {
          const [across, up] = [links(Vector.of([0, x, 1])), links(Vector.of([0, y, 0]))];
          return [across.square().plus(up.square()).atMost(2)];
        },
      }),
  };
}
