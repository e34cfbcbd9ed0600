import { spawnSync } from "node:child_process";
import { checkOptions, requireNumber } from "@inset/solver";
import { loadStudy } from "../study/load.js";

/** MiB for the two processes around the one worker. */
const HARNESS_MEMORY = 512;

/** Slurm's own default for MaxArraySize. */
const DEFAULT_ARRAY_SIZE = 1001;
const SCONTROL_MILLISECONDS = 5000;

/** Options of {@link slurmScript}. */
export interface SlurmOptions {
  /** The words that start `inset`, such as `["npx", "inset"]`. */
  readonly command: readonly string[];
  /** The path of the study, as for `runStudy`. */
  readonly study?: string;
  /** The folder for the records, which all nodes must share. */
  readonly out: string;
  /** How many parts to divide the study into. */
  readonly shards: number;
  /** The cluster's MaxArraySize. Default: what `scontrol` says, or else Slurm's default of 1001. */
  readonly maxArraySize?: number;
}

/**
 * A Slurm job array that runs the shards from the current directory: one in each task, or several
 * in turn where the cluster allows too few tasks.
 */
export async function slurmScript(options: SlurmOptions): Promise<string> {
  checkOptions("slurmScript", options, {
    command: "required",
    study: "optional",
    out: "required",
    shards: "required",
    maxArraySize: "optional",
  });
  const { command, study, out, shards, maxArraySize = clusterArraySize() } = options;
  requireNumber("shards", shards, { atLeast: 1, integer: true });
  requireNumber("maxArraySize", maxArraySize, { atLeast: 0, integer: true });
  // Indices must stay below MaxArraySize. Where that leaves none from 1, it is a plain job.
  const tasks = Math.min(shards, maxArraySize - 1);
  const [array, first] =
    tasks > 0 ? [`#SBATCH --array=1-${tasks}\n`, "$SLURM_ARRAY_TASK_ID"] : ["", "1"];
  const { memoryLimit } = (await loadStudy(study)).study;
  const words = (list: readonly string[]) => list.map(quoted).join(" ");
  const start = words([...command, "bench", `--out=${out}`, "--workers=1"]);
  const path = study === undefined ? "" : ` -- ${quoted(study)}`;
  return `#!/bin/sh
#SBATCH --job-name=inset-bench
${array}#SBATCH --cpus-per-task=1
#SBATCH --mem=${memoryLimit + HARNESS_MEMORY}M
#SBATCH --requeue
# A task that is requeued or submitted again resumes its shards.
set -eu
cd ${quoted(process.cwd())}
shard=${first}
while [ "$shard" -le ${shards} ]; do
  ${start} --shard="$shard/${shards}"${path}
  shard=$((shard + ${Math.max(1, tasks)}))
done
`;
}

function clusterArraySize(): number {
  const { stdout } = spawnSync("scontrol", ["show", "config"], {
    encoding: "utf8",
    timeout: SCONTROL_MILLISECONDS,
  });
  return Number(/^MaxArraySize\s*=\s*(\d+)/m.exec(stdout ?? "")?.[1] ?? DEFAULT_ARRAY_SIZE);
}

/** One word for the shell, whatever it holds. */
function quoted(word: string): string {
  return `'${word.replaceAll("'", "'\\''")}'`;
}
