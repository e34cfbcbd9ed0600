// No false claim on random problems whose optimum is known, and few problems left unsolved.
import * as inset from "@inset/solver";
import { knownProblems, type ProblemOptions } from "@inset/testing";
import { describe, expect, test } from "vitest";
import { type AuditOptions, audit, describeShortest, draw } from "./audit.js";

const MIXED: ProblemOptions = { bounds: ["none", "some", "all"], maxEqualities: 2 };

interface Trial {
  readonly problems: ProblemOptions;
  readonly count: number;
  /** The least share that must be solved. */
  readonly solved: number;
  /** The least share that must get a bound. */
  readonly proved: number;
}

function expectSound({ problems, count, solved, proved }: Trial, options?: AuditOptions) {
  const audits = draw(knownProblems(problems), count).map((known) => audit(known, options));
  expect(describeShortest(audits.filter(({ faults }) => faults.length > 0))).toEqual([]);
  const unsolved = audits.filter(({ result }) => result.status !== "solved");
  expect(1 - unsolved.length / count, describeShortest(unsolved).join("\n")).toBeGreaterThanOrEqual(
    solved,
  );
  const bounds = audits.filter(({ result }) => result.certificate.bound !== null);
  expect(bounds.length / count).toBeGreaterThanOrEqual(proved);
}

describe("the default solver", () => {
  test.each([
    { name: "free variables", problems: {}, count: 500, solved: 0.99, proved: 0.7 },
    { name: "bounds and equalities", problems: MIXED, count: 700, solved: 0.99, proved: 0.8 },
    {
      name: "bounded feasible sets",
      problems: { ...MIXED, bounded: true },
      count: 300,
      solved: 0.995,
      proved: 0.9,
    },
    {
      name: "bad scaling",
      problems: { ...MIXED, spread: 10 },
      count: 400,
      solved: 0.99,
      proved: 0.7,
    },
    {
      name: "up to 15 variables and 20 rows",
      problems: { ...MIXED, maxVariables: 15, maxInequalities: 15, maxEqualities: 5 },
      count: 60,
      solved: 0.98,
      proved: 0.6,
    },
    {
      name: "quasiconvex rows",
      problems: { ...MIXED, rows: ["linear", "quasiconvex"] },
      count: 120,
      solved: 0.9,
      proved: 0.4,
    },
  ])("is sound with $name", (trial) => expectSound(trial));
});

test.each([
  { name: "no analysis", withheld: { analysis: undefined, lift: undefined } },
  {
    name: "no Hessian either",
    withheld: { analysis: undefined, lift: undefined, hessian: undefined },
  },
])("the default solver is sound with $name", ({ withheld }) => {
  expectSound({ problems: MIXED, count: 120, solved: 0.98, proved: 0 }, { withheld });
});

test.each(["penalty", "barrier"])("the %s preset is sound", (method) => {
  expectSound(
    { problems: { ...MIXED, spread: 3 }, count: 150, solved: 0.97, proved: 0.65 },
    { method },
  );
});

describe("composed methods", () => {
  const parts = { margin: inset.adaptiveMargin(), minimizer: inset.newton() };
  const inequalities = { ...MIXED, maxEqualities: 0 };

  test.each([
    {
      method: inset.penaltyMethod({
        ...parts,
        penalty: inset.powerSum(),
        schedule: inset.increasing(),
      }),
      problems: inequalities,
    },
    {
      method: inset.barrierMethod({
        ...parts,
        barrier: inset.inverseSum(),
        schedule: inset.decreasing(),
      }),
      problems: inequalities,
    },
    {
      method: inset.barrierMethod({
        ...parts,
        barrier: inset.logBarrier(),
        schedule: inset.decreasing(),
      }),
      problems: inequalities,
    },
    { method: inset.shiftedPenaltyMethod({ minimizer: inset.lbfgs() }), problems: MIXED },
  ])("$method.name is sound", ({ method, problems }) => {
    expectSound({ problems, count: 80, solved: 0.95, proved: 0.6 }, { method, epsilon: 1e-6 });
  });
});

describe("the audit", () => {
  const [known] = draw(knownProblems({ optima: ["boundary"], bounded: true }), 1);
  const faultsIf = (value: number) =>
    audit({ ...known, optimum: { ...known.optimum, value } }).faults;

  test("notices a gap above ε, and a bound above the optimum", () => {
    expect(faultsIf(known.optimum.value)).toEqual([]);
    expect(faultsIf(known.optimum.value - 1e-5)).toEqual([
      "solved, but more than ε off",
      "a bound above the optimum",
    ]);
  });
});
