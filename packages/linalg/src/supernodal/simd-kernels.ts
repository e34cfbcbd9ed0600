import { portableEngine } from "./portable-kernels.js";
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

let compiled: WebAssembly.Module | undefined;
/** Each refusal costs a security report or several garbage collections, so one is enough. */
let refused = false;

/** The SIMD kernels where WebAssembly can run them, and the portable ones elsewhere. */
export function fastestEngine(panels: Panels, settle: Settle): Engine {
  try {
    if (!refused) return simdEngine(panels, settle);
  } catch {
    refused = true;
  }
  return portableEngine(panels, settle);
}

/** The kernels of assembly/kernels.ts. Throws if WebAssembly is missing, forbidden or out of room. */
export function simdEngine(panels: Panels, settle: Settle): Engine {
  compiled ??= new WebAssembly.Module(
    Uint8Array.from(atob(SIMD_MODULE), (byte) => byte.charCodeAt(0)),
  );
  const pages = Math.ceil(workspaceBytes(panels) / PAGE_BYTES);
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  const workspace = createWorkspace(panels, memory.buffer);
  const addresses = Object.entries(workspace).map(([name, array]) => [name, array.byteOffset]);
  const { exports } = new WebAssembly.Instance(compiled, {
    env: { memory },
    kernels: { ...Object.fromEntries(addresses), settle },
  });
  return { workspace, kernels: exports as unknown as Kernels };
}
