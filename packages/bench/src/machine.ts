import { availableParallelism, cpus, totalmem } from "node:os";

/** The processor, memory, system and Node version of this computer, in one line. */
export function describeMachine(): string {
  const processor = cpus()[0]?.model.trim() ?? "unknown processor";
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  const system = `${process.platform} ${process.arch}`;
  return `${processor}, ${availableParallelism()} cores, ${memory}, ${system}, Node ${process.versions.node}`;
}
