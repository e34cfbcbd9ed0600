import {
  type BoundingRule,
  type Box,
  type BoxBound,
  type BranchingRule,
  checkOptions,
} from "@inset/core";
import fc from "fast-check";
import { magnitude, uniform, vector } from "../numbers.js";
import { boxAround, type PointedProblem, pointedProblems, SIZE } from "../problems/formulas.js";
import { demand, demandAbove, demandAtMost, type LawOptions, lawKeys, lawsOf } from "./law.js";

/** Cuts within which each side must have shrunk to a tenth. Halving them in turn takes 12. */
const MOST_CUTS = 400;

function demandWithin({ lower, upper }: Box, name: string, x: Float64Array): void {
  for (const [j, value] of x.entries()) {
    const holds = value >= lower[j] && value <= upper[j];
    demand(
      holds,
      [`entry ${j} of ${name}`, value],
      ["must lie within", `${lower[j]} to ${upper[j]}`],
    );
  }
}

/**
 * Throws unless the rule is sound on small nonconvex problems: its bound never passes f at a
 * feasible point of the box, and it narrows the box without losing one whose f is within the cutoff.
 */
export function assertBoundingRuleLaws(rule: BoundingRule, options: LawOptions = {}): void {
  checkOptions("assertBoundingRuleLaws", options, lawKeys);
  const law = lawsOf(rule, options);
  const cases = fc.record({
    given: pointedProblems(),
    reach: vector(fc.oneof(magnitude(1e-6, 4), magnitude(0.1, 4), fc.constant(0)), 2 * SIZE),
    room: fc.oneof(fc.constant(Infinity), magnitude(1e-9, 10)),
    depth: fc.constantFrom(0, 1, 30),
  });
  type Case = typeof cases extends fc.Arbitrary<infer Value> ? Value : never;
  const apply = ({ given, reach, room, depth }: Case, bounder = rule.prepare(given.problem)) => {
    const box = boxAround(given, reach);
    return { box, ...bounder(box, given.objective + room, depth) };
  };

  const demandSound = ({ given: { objective } }: Case, bound: number) =>
    demandAtMost(["its bound", bound], ["f there", objective], 1 + Math.abs(objective));

  law("its bound never passes a feasible point", cases, (each) => {
    demandSound(each, apply(each).bound);
  });
  law("it narrows the box, and keeps the feasible points within the cutoff", cases, (each) => {
    const { box, point } = apply(each);
    const before = boxAround(each.given, each.reach);
    demandWithin(box, "a feasible point", each.given.x);
    demandWithin(before, "the new lower corner", box.lower);
    demandWithin(before, "the new upper corner", box.upper);
    if (point) demandWithin(before, "its point", point);
  });
  law("one box does not spoil the next", cases, (each) => {
    const bounder = rule.prepare(each.given.problem);
    apply({ ...each, reach: each.reach.toReversed(), room: 0 }, bounder);
    demandSound(each, apply(each, bounder).bound);
  });
}

/**
 * Throws unless the rule cuts strictly inside the box, whatever the bounds found, and shrinks every
 * side in time where they blame nothing.
 */
export function assertBranchingRuleLaws(rule: BranchingRule, options: LawOptions = {}): void {
  checkOptions("assertBranchingRuleLaws", options, lawKeys);
  const law = lawsOf(rule, options);
  const cutOf = ({ problem }: PointedProblem) => {
    const split = rule.prepare(problem);
    return (box: Box, found: BoxBound) => {
      const cut = split(box, found);
      if (!cut) throw new Error(`  it gave no cut of the box from ${box.lower} to ${box.upper}`);
      demandAbove(["the cut", cut.at], ["the lower limit", box.lower[cut.variable]]);
      demandAbove(["the upper limit", box.upper[cut.variable]], ["the cut", cut.at]);
      return cut;
    };
  };
  const cases = fc.record({
    given: pointedProblems(),
    reach: vector(fc.oneof(magnitude(1e-9, 4), fc.constant(0)), 2 * SIZE).filter((r) =>
      r.some(Boolean),
    ),
    blame: fc.option(vector(fc.oneof(uniform(0, 1), fc.constant(0)), SIZE), { nil: undefined }),
  });

  law("it cuts strictly inside the box", cases, ({ given, reach, blame }) => {
    cutOf(given)(boxAround(given, reach), { bound: -Infinity, point: given.x, blame });
  });
  law("it gives no cut of a single point", pointedProblems(), ({ problem, x }) => {
    const cut = rule.prepare(problem)(
      { lower: x.slice(), upper: x.slice() },
      { bound: 0, point: x },
    );
    demand(cut === undefined, ["its cut", cut?.at], ["must be", undefined]);
  });
  law("repeated cuts shrink every side", pointedProblems(), (given) => {
    const { x, problem } = given;
    const cut = cutOf(given);
    const box = { lower: problem.variables.lower.slice(), upper: problem.variables.upper.slice() };
    const widest = () => Math.max(...x.map((_, j) => box.upper[j] - box.lower[j]));
    const target = widest() / 10;
    for (let count = 0; count < MOST_CUTS && widest() > target; count++) {
      const { variable, at } = cut(box, { bound: -Infinity, point: x });
      (x[variable] < at ? box.upper : box.lower)[variable] = at;
    }
    demandAtMost(
      [`the widest side after ${MOST_CUTS} cuts`, widest()],
      ["a tenth of the first", target],
    );
  });
}
