// Units and order are the modeller's choice, and must not decide the outcome.
import { type KnownProblem, knownProblems, type Restatement } from "@inset/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { type Audit, audit, describeShortest, draw } from "./audit.js";

// Bounded, because powers of ten round the coefficients, which could tilt an endless face of optima.
const problems = knownProblems({
  bounds: ["none", "some", "all"],
  maxEqualities: 2,
  bounded: true,
});
const keys = fc.array(fc.nat(1e6), { minLength: 8, maxLength: 8 });
const cases = draw(fc.tuple(problems, keys), 120);

const rowsOf = ({ optimum }: KnownProblem) => [...optimum.multipliers.keys()];
const variablesOf = ({ optimum }: KnownProblem) => [...optimum.x.keys()];
const oneScaled = (indices: number[], [key]: number[], factor: number) =>
  indices.map((index) => (index === key % indices.length ? factor : 1));
const shuffled = (indices: number[], keys: number[]) =>
  indices.toSorted((i, j) => keys[i] - keys[j]);

/** On both sides: a value below f* would show that a small equality was let slip. */
const isSolvedWithin = ({ known, result, faults }: Audit, error: number) =>
  result.status === "solved" &&
  faults.length === 0 &&
  Math.abs(result.objective - known.optimum.value) <= error;

type Change = (known: KnownProblem, keys: number[]) => Restatement;

const rescalings = [1e8, 1e-8].flatMap((factor): [string, Change][] => {
  const times = `times ${factor.toExponential()}`;
  return [
    [`the objective ${times}`, () => ({ objective: factor })],
    [`a row ${times}`, (known, keys) => ({ rows: oneScaled(rowsOf(known), keys, factor) })],
    [
      `a variable ${times}`,
      (known, keys) => ({ variables: oneScaled(variablesOf(known), keys, factor) }),
    ],
  ];
});

test.each<[string, Change]>([
  ["no change", () => ({})],
  ...rescalings,
  ["the rows permuted", (known, keys) => ({ rowOrder: shuffled(rowsOf(known), keys) })],
  [
    "the variables permuted",
    (known, keys) => ({ variableOrder: shuffled(variablesOf(known), keys) }),
  ],
])("every problem is solved to the same value with %s", (_, changeFor) => {
  const changed = cases.flatMap(([known, keys]) => {
    const change = changeFor(known, keys);
    const epsilon = 1e-6 * (change.objective ?? 1);
    const outcome = audit(known.restate(change), { epsilon });
    return isSolvedWithin(outcome, epsilon) ? [] : [outcome];
  });
  expect(describeShortest(changed)).toEqual([]);
});

test("the default ε follows an objective of size 1e-8", () => {
  const outcomes = cases.map(([known]) => audit(known.restate({ objective: 1e-8 })));
  expect(describeShortest(outcomes.filter((outcome) => !isSolvedWithin(outcome, 1e-11)))).toEqual(
    [],
  );
});
