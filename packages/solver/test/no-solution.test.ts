// Linear and convex quadratic programs that are infeasible or unbounded by construction.
import { model, solve } from "@inset/solver";
import fc from "fast-check";
import { expect, test } from "vitest";

const SIZE = 8;
const dot = (a, b) => a.reduce((sum, entry, j) => sum + entry * b[j], 0);
const vector = (min, max) =>
  fc.array(fc.integer({ min, max }), { minLength: SIZE, maxLength: SIZE });
const row = fc.record({ form: vector(-4, 4), isEquality: fc.boolean(), weight: fc.nat(2) });
const programs = fc.record({
  inside: vector(0, 5),
  ray: vector(0, 2).map((entries) => entries.with(0, 1)),
  rows: fc.array(row, { minLength: 2, maxLength: 10 }),
  costs: vector(-4, 4),
  curve: fc.option(vector(-2, 2), { freq: 2 }),
  gap: fc.constantFrom(1, 2 ** -7),
});

/** The objective falls along the ray, on which no row changes. */
function build({ inside, ray, rows, costs, curve, gap }, { conflict }) {
  const withSlope = (form, slope) => form.with(0, form[0] - dot(form, ray) + slope);
  const forms = rows.map(({ form }) => withSlope(form, 0));
  const weights = rows.map(({ weight }) => weight);
  const sum = inside.map((_, j) => forms.reduce((s, form, i) => s + weights[i] * form[j], 0));
  return model({
    variables: { x: { size: SIZE, min: 0 } },
    minimize: ({ x }) =>
      x.dot(withSlope(costs, -1)).plus(curve ? x.dot(withSlope(curve, 0)).square() : 0),
    subjectTo: ({ x }) => [
      ...forms.map((form, i) =>
        x.dot(form)[rows[i].isEquality ? "equals" : "atMost"](dot(form, inside)),
      ),
      ...(conflict ? [x.dot(sum).atLeast(dot(sum, inside) + gap)] : []),
    ],
  });
}

test.each([
  { status: "unbounded", conflict: false },
  { status: "infeasible", conflict: true },
])("a program with a ray is found $status, with no fallback", ({ status, conflict }) => {
  for (const drawn of fc.sample(programs, { numRuns: 40, seed: 1, unbiased: true })) {
    const result = solve(build(drawn, { conflict }));
    expect(result.status, JSON.stringify(drawn)).toBe(status);
    expect(result.attempts.filter(({ method }) => !method.includes("corrector"))).toEqual([]);
  }
});

test("of many overlapping conflicts, one irreducible one is named", () => {
  // Every cycle of x[i] ≥ x[j] + 1 is a conflict, and nothing else is.
  const size = 30;
  const arcs = [1, 7, 11].flatMap((hop) =>
    Array.from({ length: size }, (_, i) => [i, (i + hop) % size]),
  );
  const result = solve(
    model({
      variables: { x: { size } },
      minimize: ({ x }) => x.sum(),
      subjectTo: ({ x }) =>
        Object.fromEntries(arcs.map(([i, j]) => [`${i}>${j}`, x.at(i).minus(x.at(j)).atLeast(1)])),
    }),
  );
  expect(result.certificate.kind).toBe("infeasibility");
  const next = new Map(result.conflict.map((name) => name.split(">")));
  const [first] = next.keys();
  let length = 1;
  for (let node = next.get(first); node !== first && length <= size; length++)
    node = next.get(node);
  expect(length).toBe(result.conflict.length);
});

test("a balanced transport model does not idle at its optimum", () => {
  const side = 30;
  const amounts = Array.from({ length: side }, (_, i) => 10 + ((i * 17) % 40));
  const costs = Array.from({ length: side * side }, (_, k) => 1 + ((k * k * 31 + k * 7) % 101));
  const result = solve(
    model({
      variables: { flow: { size: side * side, min: 0 } },
      minimize: ({ flow }) => flow.dot(costs),
      subjectTo: ({ flow }) => {
        const from = amounts.map((_, i) => flow.slice(i * side, (i + 1) * side));
        const arrivals = from.reduce((total, part) => total.plus(part));
        return [
          ...from.map((part, i) => part.sum().atMost(amounts[i])),
          arrivals.atLeast(amounts.toReversed()),
        ];
      },
    }),
  );
  expect(result).toMatchObject({ status: "solved", certificate: { kind: "duality" } });
  expect(result.counts.iterations).toBeLessThan(22);
});
