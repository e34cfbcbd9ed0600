import {
  type Assumption,
  type BoundingRule,
  type BranchingRule,
  InputError,
  type Method,
  type Outcome,
  type PrimalDual,
  type Problem,
  type Proof,
  type Run,
  type SearchProblem,
  type Task,
} from "@inset/core";
import { attempt, isConclusive } from "@inset/kit";
import { bounderOf } from "./bounder.js";
import { reportingSlabs } from "./discards.js";
import { firstBox, missingLimits, unboundedIn } from "./first-box.js";
import { Incumbent } from "./incumbent.js";
import { limitsAdmitting } from "./near-feasibility.js";
import { Tree } from "./tree.js";

/** The checked options of a branch and bound. */
export interface Settings {
  readonly local: Method;
  readonly bounds: readonly BoundingRule[];
  readonly branching: BranchingRule;
  readonly megabytes: number;
}

const assumptions: readonly Assumption[] = [
  {
    statement: "the boxes cover every feasible point, and their bounds were rounded outwards",
    basis: "derived",
  },
];
const proofOf = (bound: number): Proof => ({ kind: "branch-and-bound", bound, assumptions });

/** One run of branch and bound. */
export function* search(problem: Problem<unknown>, task: Task, settings: Settings): Run {
  const { local, bounds, branching, megabytes } = settings;
  const stated = { ...searchProblemOf(problem), checkpoint: () => task.checkpoint() };
  // A limit may fall within the first local run.
  const floor = problem.analysis?.floor?.(problem.variables) ?? -Infinity;
  task.search?.report({ nodes: 0, open: 1, proof: proofOf(floor) });
  const first = yield* attempt(local, problem, { ...task, search: undefined });
  task.checkpoint();
  if (settles(first, problem, task)) return first;
  task.attempts?.begin("branch and bound", "a better point may lie elsewhere");
  const incumbent = new Incumbent(problem, task, local);
  const fallback = { x: first.x.slice(), multipliers: first.multipliers.map(() => 0) };
  incumbent.take(first);
  incumbent.offer(task.start);

  const constraints = incumbent.best
    ? limitsAdmitting(problem, incumbent.best.x, bounderOf(bounds, stated))
    : problem.constraints;
  const admitted = { ...stated, constraints };
  const root = firstBox(problem.variables, bounderOf(bounds, admitted), incumbent.cutoff);
  if (!root) return conclusion(incumbent.cutoff, incumbent, fallback, task);
  if (unboundedIn(root).length > 0) throw missingLimits(problem.variables, root);
  const boxed = { ...admitted, variables: root };
  const tree = new Tree(root, {
    bound: bounderOf(bounds, boxed),
    split: branching.prepare(boxed),
    incumbent,
    discard: task.search?.discard && reportingSlabs(task.search.discard, bounderOf(bounds, boxed)),
  });
  const { open } = tree;
  for (let node = open.pop(); node; node = open.pop()) {
    const before = tree.nodes;
    yield* tree.examine(node);
    const { nodes, bound } = tree;
    task.search?.report({
      nodes,
      open: open.size,
      proof: proofOf(bound),
      incumbent: incumbent.best,
    });
    if (nodes === before) continue;
    const point = incumbent.best ?? fallback;
    yield { ...point, weight: 0, margin: 0 };
    if (open.bytes > megabytes * 1e6 && open.bound < incumbent.cutoff) {
      return {
        ...point,
        kind: "stopped",
        reason: `the open boxes filled the ${megabytes} MB allowed`,
      };
    }
  }
  return conclusion(tree.bound, incumbent, fallback, task);
}

function searchProblemOf({ analysis, variables, constraints }: Problem<unknown>): SearchProblem {
  const graph = analysis?.graph?.();
  if (graph) return { graph, variables, constraints };
  throw new InputError(
    "needs the problem's formulas, which callbacks do not show, nor a problem that a wrapper has restated. Write it with model() or in a file, and wrap only the local method; or use multistart, which proves nothing",
    { path: "branchAndBound" },
  );
}

/** Whether a local run has already proved all that a search could, as it may on a convex problem. */
function settles(outcome: Outcome, problem: Problem<unknown>, task: Task): boolean {
  if (outcome.kind === "infeasible") return isConclusive(outcome, problem, task);
  if (!task.isFeasible(outcome.x)) return false;
  if (outcome.kind !== "converged") return outcome.kind === "unbounded";
  const objective = problem.evaluate(outcome.x, new Float64Array(outcome.multipliers.length));
  const proof = outcome.proof ?? task.prove(outcome);
  return proof !== undefined && Math.abs(objective - proof.bound) <= task.epsilon(objective);
}

/** The outcome once no box is open. */
function conclusion(
  bound: number,
  incumbent: Incumbent,
  fallback: PrimalDual,
  task: Task,
): Outcome {
  const { best, objective, cutoff } = incumbent;
  if (bound === Infinity) return { ...fallback, kind: "infeasible", proof: assumptions };
  const gap = objective - bound;
  const isClosed = gap <= task.epsilon(objective);
  if (best && (isClosed || bound === cutoff)) {
    const shortfall = isClosed ? undefined : "rounding allows no finer bound";
    return { ...best, kind: "converged", gap, proof: proofOf(bound), shortfall };
  }
  const reason =
    "some boxes became too small to cut before their bounds came within ε of a feasible point";
  return { ...(best ?? fallback), kind: "stopped", reason };
}
