import { argv, execPath } from "node:process";
import type { Records, Shard } from "@inset/bench";
import { type Command, InvalidArgumentError, Option } from "commander";
import type { Host } from "../host.js";

interface BenchFlags {
  readonly out: string;
  readonly workers?: number;
  readonly fresh?: boolean;
  readonly shard?: Shard;
  readonly slurm?: number;
  readonly maxArraySize?: number;
  readonly merge?: readonly string[];
}

const EXAMPLES = `
Examples:
  inset bench
  inset bench models/ --out results
  inset bench study.mjs --slurm 16 > job.sh
  inset bench --merge inset-bench/records-*.jsonl`;

/** Adds `inset bench`. The harness is loaded only when it runs. */
export function addBenchCommand(program: Command, host: Host): void {
  const running = ["workers", "fresh", "shard"];
  const slurm = new Option("--slurm <n>", "print a Slurm job array of n shards, and run nothing");
  const merge = new Option("--merge <files...>", "merge records and report, and run nothing");
  const command = program
    .command("bench")
    .description("compare solvers over problems, and write a report")
    .argument("[study]", "a module that exports a study, or a folder of models")
    .option("--out <folder>", "for the records and the report", "inset-bench")
    .option("--workers <n>", "runs at once (default: one less than the cores)", count)
    .option("--fresh", "discard earlier records, and do not resume from them")
    .option("--shard <i/n>", "run only part i of n, and write no report", shardOf)
    .addOption(slurm.argParser(count).conflicts(running))
    .option("--max-array-size <n>", "Slurm's MaxArraySize (default: ask scontrol, or 1001)", count)
    .addOption(merge.conflicts([...running, "slurm"]))
    .addHelpText("after", EXAMPLES)
    .action(async (study: string | undefined, flags: BenchFlags) => {
      if (flags.merge && study !== undefined) command.error("--merge takes records, and no study");
      if (flags.maxArraySize && !flags.slurm) command.error("--max-array-size goes with --slurm");
      host.process.stdout.write(await bench(study, flags, host));
    });
}

async function bench(study: string | undefined, flags: BenchFlags, host: Host): Promise<string> {
  const { mergeRecords, progressBar, runStudy, slurmScript } = await import("@inset/bench");
  const { out, shard, slurm, maxArraySize, merge } = flags;
  const command = [execPath, argv[1]];
  if (slurm) return slurmScript({ command, study, out, shards: slurm, maxArraySize });
  if (merge) return report(mergeRecords(merge, out), out);
  const { stderr } = host.process;
  const records = await runStudy({
    ...flags,
    study,
    onResume: (runs) => stderr.write(`Keeping ${runs} recorded runs. --fresh discards them.\n`),
    onProgress: progressBar(stderr),
  });
  if (!shard) return report(records, out);
  return `Shard ${shard.index}/${shard.count} is complete, with ${records.runs.length} runs.\n`;
}

async function report(records: Records, out: string): Promise<string> {
  const { caveats, formatTable, summarize, writeReport } = await import("@inset/bench");
  const page = await writeReport(records, out);
  const lines = [formatTable(summarize(records)), "", ...caveats(records), `Report: ${page}`];
  return `${lines.join("\n")}\n`;
}

function count(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("It must be a whole number from 1.");
  return Number(text);
}

function shardOf(text: string): Shard {
  const [, index, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).map(Number);
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError("It must be i/n with i from 1 to n, such as 2/8.");
}
