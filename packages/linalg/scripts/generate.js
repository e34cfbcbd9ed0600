import { writeFileSync } from "node:fs";
import { compileKernels } from "./compile-kernels.js";

writeFileSync(
  new URL("../src/supernodal/simd-module.ts", import.meta.url),
  `// Generated from assembly/kernels.ts by \`pnpm run generate\`. Do not edit.

/** The WebAssembly module of the SIMD kernels, in base 64. */
export const SIMD_MODULE: string =
  "${await compileKernels()}";
`,
);
