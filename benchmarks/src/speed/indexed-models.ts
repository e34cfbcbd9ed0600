import { model } from "@inset/solver";

/** A model whose size can be chosen. */
interface IndexedModel {
  /** The number of terms at the base size. */
  readonly terms: number;
  /** Makes up the data, and returns the work to be timed. */
  prepare(terms: number): () => unknown;
}

/** The models of the study, by name. */
export const indexedModels: Readonly<Record<string, IndexedModel>> = {
  transport: { terms: 300 * 300, prepare: transport },
  fit: { terms: 100_000, prepare: fit },
};

/** Shipments between two sets of equal size, with data by label and a generator of all terms. */
function transport(terms: number) {
  const labelled = (stem: string) =>
    Array.from({ length: Math.round(Math.sqrt(terms)) }, (_, index) => `${stem}${index}`);
  const [plants, markets] = [labelled("plant"), labelled("market")];
  const parameters = {
    supply: byLabel(plants, (i) => 100 + (i % 7)),
    demand: byLabel(markets, (j) => 90 + (j % 5)),
    cost: byLabel(plants, (i) => byLabel(markets, (j) => 2 + Math.sin(i * markets.length + j))),
  };
  return () =>
    model({
      sets: { plants, markets },
      parameters,
      variables: { ship: { size: ["plants", "markets"], min: 0 } },
      minimize: "sum(cost[p, m]*ship[p, m] for p in plants for m in markets)",
      subjectTo: {
        stock: "sum(ship[p, :]) <= supply[p] for p in plants",
        orders: "sum(ship[:, m]) >= demand[m] for m in markets",
      },
    });
}

/** An exponential decay, fitted to the columns of a table. */
function fit(terms: number) {
  const time = Array.from({ length: terms }, (_, row) => (10 * row) / terms);
  const level = time.map((t, row) => 1 + 9 * Math.exp(-t / 2) + 0.1 * Math.sin(row));
  return () =>
    model({
      tables: { readings: { time, level } },
      variables: { floor: {}, height: { start: 5 }, rate: { min: 0, start: 1 } },
      minimize: "sum((floor + height*exp(-rate*readings.time) - readings.level)^2)",
    });
}

function byLabel<Entry>(labels: readonly string[], entry: (index: number) => Entry) {
  return Object.fromEntries(labels.map((label, index) => [label, entry(index)]));
}
