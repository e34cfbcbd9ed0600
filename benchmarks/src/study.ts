import { fileURLToPath } from "node:url";
import { caveats, progressBar, type Records, runStudy, writeReport } from "@inset/bench";

const pathOf = (relative: string) => fileURLToPath(new URL(relative, import.meta.url));

/** The folder for a study's records and report. */
export function resultsOf(name: string): string {
  return pathOf(`../results/${name}`);
}

/** Runs one of our studies afresh, one run at a time, and writes its report under `results/`. */
export async function conduct(name: string): Promise<Records> {
  const out = resultsOf(name);
  const onProgress = progressBar(process.stderr);
  const study = pathOf(`./${name}.js`);
  const records = await runStudy({ study, out, workers: 1, fresh: true, onProgress });
  for (const caveat of caveats(records)) console.error(caveat);
  console.error(`Report: ${await writeReport(records, out)}`);
  return records;
}
