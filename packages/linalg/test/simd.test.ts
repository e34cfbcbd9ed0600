import { afterEach, expect, test, vi } from "vitest";
import { compileKernels } from "../scripts/compile-kernels.js";
import { SIMD_MODULE } from "../src/supernodal/simd-module.js";

const starts = Int32Array.of(0, 1);
const panels = {
  columnStarts: starts,
  rowStarts: starts,
  entryStarts: starts,
  rows: Int32Array.of(0),
};
const settle = (_column, pivot) => pivot;

/** Tells which kernels a copy of the module picks. The query makes the copy a fresh one. */
async function freshChoice(query) {
  const { fastestEngine } = await import(
    /* @vite-ignore */ `../src/supernodal/simd-kernels.ts?${query}`
  );
  return () => fastestEngine(panels, settle).kernels.constructor?.name ?? "WebAssembly exports";
}

afterEach(() => vi.unstubAllGlobals());

test("the committed module is what its source compiles to", async () => {
  expect(SIMD_MODULE).toBe(await compileKernels());
});

test("the module is within the 4 kB that browsers compile synchronously", () => {
  expect(atob(SIMD_MODULE).length).toBeLessThan(4096);
});

test("the SIMD kernels are used where WebAssembly runs", async () => {
  const choose = await freshChoice("present");
  expect(choose()).toBe("WebAssembly exports");
});

test("the portable kernels are used where WebAssembly is missing", async () => {
  const choose = await freshChoice("missing");
  vi.stubGlobal("WebAssembly", undefined);
  expect(choose()).toBe("PortableKernels");
});

test.each(["Module", "Memory", "Instance"])("a refused %s is asked for only once", async (name) => {
  const choose = await freshChoice(name);
  let attempts = 0;
  class Refused {
    constructor() {
      attempts++;
      throw new Error("Refused");
    }
  }
  vi.stubGlobal("WebAssembly", Object.create(WebAssembly, { [name]: { value: Refused } }));
  expect([choose(), choose()]).toEqual(["PortableKernels", "PortableKernels"]);
  expect(attempts).toBe(1);
});
