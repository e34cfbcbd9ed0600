import { checkOptions, model, Vector } from "@inset/solver";
import type { BenchProblem } from "../study/types.js";
import { dot, type FamilyOptions, family, familyKeys, type Member, type Random } from "./family.js";

/**
 * Linear programs of four structures: transport, planning, covering and deviations. The size is
 * about the number of variables. No optimum is given.
 */
export function linearPrograms(options: FamilyOptions = {}): BenchProblem[] {
  checkOptions("linearPrograms", options, familyKeys);
  return Object.entries({ transport, planning, covering, deviations }).flatMap(([kind, member]) =>
    family(kind, options, member),
  );
}

/** Ships goods from sources to as many sinks. A network, on which the simplex method is at its best. */
function transport(size: number, random: Random): Member {
  const side = Math.ceil(Math.sqrt(size));
  const demands = random.vector(side, 10, 50);
  const supplies = demands.toReversed().map((demand) => 1.1 * demand);
  const costs = random.vector(side * side, 1, 100);
  return {
    create: () =>
      model({
        variables: { flow: { size: costs.length, min: 0 } },
        minimize: ({ flow }) => flow.dot(costs),
        subjectTo: ({ flow }) => {
          const shipments = supplies.map((_, i) => flow.slice(i * side, (i + 1) * side));
          return [
            Vector.of(shipments.map((from) => from.sum())).atMost(supplies),
            shipments.reduce((total, from) => total.plus(from)).atLeast(demands),
          ];
        },
      }),
  };
}

/** Meets a demand by regular work, overtime and stock. A staircase. */
function planning(size: number, random: Random): Member {
  const periods = Math.ceil(size / 3) + 1;
  const demands = random.vector(periods, 0, 2);
  const costs = random.vector(periods, 1, 2);
  return {
    create: () =>
      model({
        variables: {
          regular: { size: periods, min: 0, max: 1.1 },
          overtime: { size: periods, min: 0 },
          stock: { size: periods, min: 0 },
        },
        minimize: ({ regular, overtime, stock }) =>
          regular.plus(overtime.times(2)).dot(costs).plus(stock.sum().over(10)),
        subjectTo: ({ regular, overtime, stock }) => [
          Vector.of([0, stock.slice(0, -1)])
            .plus(regular)
            .plus(overtime)
            .minus(stock)
            .equals(demands),
        ],
      }),
  };
}

/** Covers each need by a few supplies, drawn at random. Sparse, with factors that fill in. */
function covering(size: number, random: Random): Member {
  const costs = random.vector(size, 1, 2);
  const needs = Array.from({ length: Math.ceil(size / 4) }, () =>
    random.vector(8, 0, size).map(Math.floor),
  );
  return {
    create: () =>
      model({
        variables: { x: { size, min: 0 } },
        minimize: ({ x }) => x.dot(costs),
        subjectTo: ({ x }) =>
          needs.map((need) =>
            Vector.of(need.map((j) => x.at(j)))
              .sum()
              .atLeast(1),
          ),
      }),
  };
}

/** Fits a linear model by least absolute deviations. A few dense columns. */
function deviations(size: number, random: Random): Member {
  const truth = random.vector(10);
  const samples = Array.from({ length: Math.ceil(size / 2) }, () => random.vector(truth.length));
  const data = samples.map((sample) => dot(sample, truth) + random.between(-1, 1));
  const errors = { size: data.length, min: 0 };
  return {
    create: () =>
      model({
        variables: { weight: { size: truth.length }, above: errors, below: errors },
        minimize: ({ above, below }) => above.plus(below).sum(),
        subjectTo: ({ weight, above, below }) => [
          weight.premultiply(samples).plus(above).minus(below).equals(data),
        ],
      }),
  };
}
