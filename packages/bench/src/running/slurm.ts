import { checkOptions, requireNumber } from "@inset/solver";
import { loadStudy } from "../study/load.js";

/** MiB for the two processes around the one worker. */
const HARNESS_MEMORY = 512;

/** Options of {@link slurmScript}. */
export interface SlurmOptions {
  /** The words that start `inset`, such as `["npx", "inset"]`. */
  readonly command: readonly string[];
  /** The path of the study, as for `runStudy`. */
  readonly study?: string;
  /** The folder for the records, which all nodes must share. */
  readonly out: string;
  /** The size of the job array. */
  readonly shards: number;
}

/** A Slurm job array that runs one shard in each task, from the current directory. */
export async function slurmScript(options: SlurmOptions): Promise<string> {
  checkOptions("slurmScript", options, {
    command: "required",
    study: "optional",
    out: "required",
    shards: "required",
  });
  const { command, study, out, shards } = options;
  requireNumber("shards", shards, { atLeast: 1, integer: true });
  const { memoryLimit } = (await loadStudy(study)).study;
  const words = (list: readonly string[]) => list.map(quoted).join(" ");
  const start = words([...command, "bench", `--out=${out}`, "--workers=1"]);
  const path = study === undefined ? "" : ` -- ${quoted(study)}`;
  return `#!/bin/sh
#SBATCH --job-name=inset-bench
#SBATCH --array=1-${shards}
#SBATCH --cpus-per-task=1
#SBATCH --mem=${memoryLimit + HARNESS_MEMORY}M
#SBATCH --requeue
# A task that is requeued or submitted again resumes its shard.
set -eu
cd ${quoted(process.cwd())}
exec ${start} --shard="$SLURM_ARRAY_TASK_ID/${shards}"${path}
`;
}

/** One word for the shell, whatever it holds. */
function quoted(word: string): string {
  return `'${word.replaceAll("'", "'\\''")}'`;
}
