import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { compileFunction } from "node:vm";

/** Writes the values of several constraints, and their dense Jacobian if it is asked for. */
export type Rows = (x: Float64Array, jacobian: Float64Array | null, values: Float64Array) => void;

/** The part of nlopt-js that is used here. It has no types of its own. */
export interface Nlopt {
  readonly ready: Promise<void>;
  readonly Algorithm: Readonly<Record<string, unknown>>;
  readonly GC: { flush(): void };
  readonly Optimize: new (
    algorithm: unknown,
    size: number,
  ) => {
    setMinObjective(f: (x: Float64Array, slope: Float64Array | null) => number, step: number): void;
    setLowerBounds(bounds: Float64Array): void;
    setUpperBounds(bounds: Float64Array): void;
    addInequalityMConstraint(rows: Rows, tolerances: number[]): void;
    addEqualityMConstraint(rows: Rows, tolerances: number[]): void;
    setMaxtime(seconds: number): void;
    optimize(start: Float64Array): { success: boolean; x: number[] };
  };
}

/**
 * Loads a private copy of nlopt-js. The package keeps its first view of the WebAssembly heap, which
 * is detached once the heap grows. It does not expose the memory, so we watch it being made.
 */
export async function loadNlopt(fromProject: NodeJS.Require): Promise<Nlopt> {
  const file = fromProject.resolve("nlopt-js");
  let memory: WebAssembly.Memory | undefined;
  class Memory extends WebAssembly.Memory {
    constructor(descriptor: WebAssembly.MemoryDescriptor) {
      super(descriptor);
      memory = this;
    }
  }
  const module = { exports: {} };
  const scope = {
    module,
    exports: module.exports,
    require: createRequire(file),
    __dirname: dirname(file),
    WebAssembly: Object.create(WebAssembly, { Memory: { value: Memory } }),
    // It would otherwise take over the uncaught errors of the whole thread.
    process: Object.create(process, { on: { value() {} } }),
  };
  const source = readFileSync(file, "utf8");
  compileFunction(source, Object.keys(scope), { filename: file })(...Object.values(scope));
  const nlopt = module.exports as Nlopt;
  await nlopt.ready;
  // It reads only the view's buffer.
  if (memory) Object.assign(nlopt, { HEAPF64: memory });
  return nlopt;
}

/** NLopt reports a failure by a C++ exception, which this build lets out as a string. */
export function isNloptFailure(thrown: unknown): boolean {
  return typeof thrown === "string" && thrown.includes("Exception catching is disabled");
}
