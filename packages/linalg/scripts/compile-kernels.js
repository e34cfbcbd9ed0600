import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";

const SOURCE = fileURLToPath(new URL("../assembly/kernels.ts", import.meta.url));
const OPTIONS = "-O3 --runtime stub --enable simd --importMemory --noExportMemory --noAssert";

/** Compiles the SIMD kernels, and returns the module in base 64. */
export async function compileKernels() {
  // A call spills every vector register, so the small helpers must all be inlined.
  binaryen.setAlwaysInlineMaxSize(150);
  let binary;
  const { error, stderr } = await asc.main([SOURCE, "-o", "kernels.wasm", ...OPTIONS.split(" ")], {
    writeFile: (_name, contents) => {
      binary = contents;
    },
  });
  if (error) throw new Error(stderr.toString(), { cause: error });
  return Buffer.from(binary).toString("base64");
}
