import { InputError } from "@inset/core";
import { suggestion } from "@inset/core/internal";
import type { GraphBuilder } from "../graph/builder.js";
import { type Axis, Labels, showLabel } from "./axes.js";
import type { Shaped } from "./shaped.js";
import type { Table } from "./tables.js";
import { Collection, labelsFrom } from "./values.js";

interface Entry {
  readonly table: Table;
  readonly columns: Map<string, Shaped | Collection>;
  /** Fixed by the first set that names each row, or else on the first use of a column. */
  axis?: Axis;
}

/** The columns of a model's tables, as values. Their numbers are constants of the graph. */
export class Columns {
  private readonly builder: GraphBuilder;
  private readonly sets: readonly Labels[];
  private readonly entries = new Map<string, Entry>();
  private readonly axes = new Set<Axis>();

  /** `sets` may be filled later. */
  constructor(builder: GraphBuilder, sets: readonly Labels[]) {
    this.builder = builder;
    this.sets = sets;
  }

  /** Adds a table. */
  add(name: string, table: Table): void {
    this.entries.set(name.normalize(), { table, columns: new Map() });
  }

  /** The names of a table's columns. */
  namesIn(name: string): readonly string[] {
    return this.entryOf(name).table.names;
  }

  /** Whether an axis runs along the rows of a table, whose order is nobody's promise. */
  isRows(axis: Axis): boolean {
    return this.axes.has(axis);
  }

  /** The distinct labels of a column. If no row repeats another's, they index the table. */
  setOf(name: string, column: string): Labels {
    const entry = this.entryOf(name);
    const texts = entry.table.labels(column).map((text) => text.normalize());
    const labels = new Labels(labelsFrom([...new Set(texts)]));
    if (labels.list.length === texts.length) entry.axis ??= { length: texts.length, labels };
    return labels;
  }

  /** A column as a vector, or else as labels. */
  get(name: string, column: string): Shaped | Collection {
    const entry = this.entryOf(name);
    const value = entry.columns.get(column) ?? this.read(entry, column);
    entry.columns.set(column, value);
    return value;
  }

  private read(entry: Entry, column: string): Shaped | Collection {
    const { table } = entry;
    entry.axis ??= { length: table.length, labels: this.keyOf(table) };
    this.axes.add(entry.axis);
    const numbers = attempt(() => table.numbers(column));
    if (!(numbers instanceof InputError)) {
      return { axes: [entry.axis], nodes: numbers.map((value) => this.builder.constant(value)) };
    }
    const labels = attempt(() => table.labels(column));
    if (labels instanceof InputError) throw numbers;
    return new Collection(entry.axis, (row) => labels[row], { fault: numbers });
  }

  /** The first column that holds each label of a set once. Numbers alone could do so by chance. */
  private keyOf(table: Table): Labels | undefined {
    const sets = this.sets.filter(({ list, numeric }) => !numeric && list.length === table.length);
    for (const column of sets.length > 0 ? table.names : []) {
      const labels = attempt(() => new Labels(table.labels(column)));
      if (labels instanceof Labels && sets.some((set) => set.orderOf(labels.list))) return labels;
    }
    return undefined;
  }

  private entryOf(name: string): Entry {
    const entry = this.entries.get(name);
    if (entry) return entry;
    throw new InputError(
      `${showLabel(name)} is not a table${suggestion(name, this.entries.keys())}`,
    );
  }
}

function attempt<Outcome>(step: () => Outcome): Outcome | InputError {
  try {
    return step();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}
