// Problems of Hock and Schittkowski (1981), with their published optima, as a user would code them.

/** A function with its gradient. */
export interface Smooth {
  value(x: ArrayLike<number>): number;
  gradient(x: ArrayLike<number>): number[];
}

/** Minimise the objective with every inequality at most 0 and every equality 0. */
export interface CallbackProblem {
  readonly name: string;
  readonly optimum: number;
  readonly start: number[];
  readonly min?: number[];
  readonly max?: number[];
  readonly objective: Smooth;
  readonly inequalities: readonly Smooth[];
  readonly equalities?: readonly Smooth[];
}

/** constant + Σ (squares[j]·x[j] + slopes[j])·x[j]. */
function separable(squares: number[], slopes: number[], constant: number): Smooth {
  return {
    value(x) {
      let sum = constant;
      for (let j = 0; j < squares.length; j++) sum += (squares[j] * x[j] + slopes[j]) * x[j];
      return sum;
    },
    gradient: (x) => squares.map((square, j) => 2 * square * x[j] + slopes[j]),
  };
}

// biome-ignore format: formulas read best on one line
export const callbackProblems: readonly CallbackProblem[] = [
  {
    name: "HS35",
    optimum: 1 / 9,
    start: [0.5, 0.5, 0.5],
    min: [0, 0, 0],
    objective: {
      value: (x) => 9 + x[0] * (2 * (x[0] + x[1] + x[2]) - 8) + x[1] * (2 * x[1] - 6) + x[2] * (x[2] - 4),
      gradient: (x) => [4 * x[0] + 2 * x[1] + 2 * x[2] - 8, 2 * x[0] + 4 * x[1] - 6, 2 * x[0] + 2 * x[2] - 4],
    },
    inequalities: [separable([0, 0, 0], [1, 1, 2], -3)],
  },
  {
    name: "HS43",
    optimum: -44,
    start: [0, 0, 0, 0],
    objective: separable([1, 1, 2, 1], [-5, -5, -21, 7], 0),
    inequalities: [
      separable([1, 1, 1, 1], [1, -1, 1, -1], -8),
      separable([1, 2, 1, 2], [-1, 0, 0, -1], -10),
      separable([2, 1, 1, 0], [2, -1, 0, -1], -5),
    ],
  },
  {
    name: "HS65",
    optimum: 0.9535288567,
    start: [-4.5, 4.5, 0],
    min: [-4.5, -4.5, -5],
    max: [4.5, 4.5, 5],
    objective: {
      value: (x) => (x[0] - x[1]) ** 2 + (x[0] + x[1] - 10) ** 2 / 9 + (x[2] - 5) ** 2,
      gradient: (x) => [(20 * x[0] - 16 * x[1] - 20) / 9, (20 * x[1] - 16 * x[0] - 20) / 9, 2 * (x[2] - 5)],
    },
    inequalities: [separable([1, 1, 1], [0, 0, 0], -48)],
  },
  {
    name: "HS71",
    optimum: 17.0140173,
    start: [1, 5, 5, 1],
    min: [1, 1, 1, 1],
    max: [5, 5, 5, 5],
    objective: {
      value: (x) => x[0] * x[3] * (x[0] + x[1] + x[2]) + x[2],
      gradient: (x) => [x[3] * (2 * x[0] + x[1] + x[2]), x[0] * x[3], x[0] * x[3] + 1, x[0] * (x[0] + x[1] + x[2])],
    },
    inequalities: [
      {
        value: (x) => 25 - x[0] * x[1] * x[2] * x[3],
        gradient: (x) => [-x[1] * x[2] * x[3], -x[0] * x[2] * x[3], -x[0] * x[1] * x[3], -x[0] * x[1] * x[2]],
      },
    ],
    equalities: [separable([1, 1, 1, 1], [0, 0, 0, 0], -40)],
  },
  {
    name: "HS100",
    optimum: 680.6300573,
    start: [1, 2, 0, 4, 0, 1, 1],
    objective: {
      value: (x) =>
        (x[0] - 10) ** 2 + 5 * (x[1] - 12) ** 2 + x[2] ** 4 + 3 * (x[3] - 11) ** 2 + 10 * x[4] ** 6 +
        7 * x[5] ** 2 + x[6] ** 4 - 4 * x[5] * x[6] - 10 * x[5] - 8 * x[6],
      gradient: (x) => [
        2 * (x[0] - 10), 10 * (x[1] - 12), 4 * x[2] ** 3, 6 * (x[3] - 11), 60 * x[4] ** 5,
        14 * x[5] - 4 * x[6] - 10, 4 * x[6] ** 3 - 4 * x[5] - 8,
      ],
    },
    inequalities: [
      {
        value: (x) => 2 * x[0] ** 2 + 3 * x[1] ** 4 + x[2] + 4 * x[3] ** 2 + 5 * x[4] - 127,
        gradient: (x) => [4 * x[0], 12 * x[1] ** 3, 1, 8 * x[3], 5, 0, 0],
      },
      separable([0, 0, 10, 0, 0, 0, 0], [7, 3, 0, 1, -1, 0, 0], -282),
      separable([0, 1, 0, 0, 0, 6, 0], [23, 0, 0, 0, 0, 0, -8], -196),
      {
        value: (x) => 4 * x[0] ** 2 + x[1] ** 2 - 3 * x[0] * x[1] + 2 * x[2] ** 2 + 5 * x[5] - 11 * x[6],
        gradient: (x) => [8 * x[0] - 3 * x[1], 2 * x[1] - 3 * x[0], 4 * x[2], 0, 0, 5, -11],
      },
    ],
  },
];
