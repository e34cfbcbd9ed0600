import { judge } from "@inset/bench";
import { countAndMedian, grid, milliseconds } from "../grid.js";
import { section } from "../section.js";
import { conduct } from "../study.js";

/** Penalties × minimizers, and barriers × minimizers. */
export async function run(): Promise<string[]> {
  const sections: string[] = [];
  for (const [kind, corner] of Object.entries({ penalties: "Penalty", barriers: "Barrier" })) {
    const records = await conduct(`plugins/${kind}`);
    const runs = judge(records);
    const table = grid(runs, {
      corner,
      row: ({ solver }) => solver.split(" × ")[0],
      column: ({ solver }) => solver.split(" × ")[1],
      cell: (own) =>
        own.every(({ status }) => status === "declined")
          ? undefined
          : countAndMedian(own, milliseconds),
    });
    const { name, problems } = records.study;
    const wrong = runs.filter((run) => run.falseClaim).length;
    const caption = `problems reached of ${problems.length} (median ms). False claims: ${wrong}.`;
    sections.push(section(`${name}: ${caption}`, table));
  }
  return sections;
}
