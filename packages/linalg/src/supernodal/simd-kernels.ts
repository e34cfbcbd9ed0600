import { SIMD_MODULE } from "./simd-module.js";
import type { Panels } from "./structure.js";
import {
  createWorkspace,
  type Engine,
  type Kernels,
  type Settle,
  workspaceBytes,
} from "./workspace.js";

const PAGE_BYTES = 65536;

/** Compiled on first use; null if that failed, so that a security policy is offended only once. */
let compiled: WebAssembly.Module | null | undefined;

/** The kernels of assembly/kernels.ts, or undefined where WebAssembly cannot run them. */
export function simdEngine(panels: Panels, settle: Settle): Engine | undefined {
  if (compiled === undefined) compiled = compile();
  const memory = compiled && allocate(workspaceBytes(panels));
  if (!compiled || !memory) return undefined;
  const workspace = createWorkspace(panels, memory.buffer);
  const addresses = Object.entries(workspace).map(([name, array]) => [name, array.byteOffset]);
  const { exports } = new WebAssembly.Instance(compiled, {
    env: { memory },
    kernels: { ...Object.fromEntries(addresses), settle },
  });
  return { workspace, kernels: exports as unknown as Kernels };
}

function compile(): WebAssembly.Module | null {
  try {
    return new WebAssembly.Module(Uint8Array.from(atob(SIMD_MODULE), (byte) => byte.charCodeAt(0)));
  } catch {
    return null;
  }
}

/** Each memory reserves much address space, so it can be refused where a plain buffer is not. */
function allocate(bytes: number): WebAssembly.Memory | null {
  const pages = Math.ceil(bytes / PAGE_BYTES);
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages });
  } catch {
    return null;
  }
}
