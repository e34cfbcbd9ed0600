import { parseResult, stringifyResult } from "@inset/formats";
import { model } from "@inset/model";
import { expect, test } from "vitest";
import { runMethod } from "../src/index.js";

const problem = model({
  variables: { x: { min: 0, max: 4 } },
  maximize: "x^2",
  subjectTo: { low: "x <= 3", high: "x >= 1" },
});
const at = (x) => ({ x: Float64Array.of(x), multipliers: new Float64Array(2) });
const proofOf = (bound) => ({ kind: "branch-and-bound", bound, assumptions: [] });

/** Reports each bound on the minimised objective in turn, and then meets a limit of its own. */
const searching = (bounds, incumbent) => ({
  name: "search",
  *run(_, { search }) {
    for (const [index, bound] of bounds.entries()) {
      search.report({ nodes: index + 1, open: 1, proof: proofOf(bound), incumbent });
      search.discard?.({ lower: Float64Array.of(3.5), upper: Float64Array.of(4) }, "infeasible");
      yield { ...at(0), weight: 0, margin: 0 };
    }
    return { kind: "stopped", reason: "memory ran out", ...at(0) };
  },
});

test.for([
  ["its own limit", {}, 10],
  ["the limit of iterations", { maxIterations: 1 }, 12],
  ["the caller", { onProgress: () => "stop" }, 16],
])("a search that is ended by %s keeps its incumbent and its bound", ([, options, bound]) => {
  const result = runMethod(searching([-16, -12, -10, -11], at(2)), problem, options);
  expect(result).toMatchObject({
    status: "stopped",
    x: [2],
    certificate: { kind: "branch-and-bound", bound, gap: bound - 4 },
  });
  expect(parseResult(stringifyResult(result))).toEqual(result);
});

test("a search that is ended by a signal keeps its bound", () => {
  const signal = { aborted: false };
  const onProgress = () => Object.assign(signal, { aborted: true });
  const result = runMethod(searching([-16, -12], at(2)), problem, { signal, onProgress });
  expect([result.status, result.certificate.bound]).toEqual(["stopped", 16]);
});

test("an incumbent that is not feasible gives no gap, and an infinite bound no certificate", () => {
  const { certificate, message } = runMethod(searching([-16], at(3.5)), problem);
  expect(certificate).toMatchObject({ bound: 16, gap: Infinity });
  expect(message).toContain("no feasible point has an objective above 16");
  expect(runMethod(searching([-Infinity], at(2)), problem).certificate.bound).toBeNull();
});

test("progress and discarded boxes are in the user's terms", () => {
  const [states, boxes] = [[], []];
  const { counts } = runMethod(searching([-16], at(2)), problem, {
    onProgress: ({ search }) => states.push(search),
    onDiscard: (box) => boxes.push(box),
  });
  expect(states).toEqual([{ nodes: 1, open: 1, incumbent: 4, bound: 16, gap: 12 }]);
  expect(boxes).toEqual([{ lower: [3.5], upper: [4], reason: "infeasible" }]);
  expect(counts.nodes).toBe(1);
});

test("the trace does not grow with the nodes", () => {
  const { trace, counts } = runMethod(searching([-16, -12, -10], at(2)), problem, { trace: true });
  expect([trace.length, counts.nodes]).toEqual([1, 3]);
});

test("a proof of infeasibility that weighs no constraint names them all", () => {
  const refuting = {
    name: "search",
    *run() {
      yield at(0).x;
      return { kind: "infeasible", proof: [], ...at(0) };
    },
  };
  expect(runMethod(refuting, problem).conflict).toEqual(["low", "high"]);
});
