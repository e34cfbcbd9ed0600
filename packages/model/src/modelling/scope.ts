import { InputError } from "@inset/core";
import { GraphBuilder } from "../graph/builder.js";
import { type Label, type Labels, showShape } from "./axes.js";
import { Columns } from "./columns.js";
import { mostVectorEntries } from "./operations.js";
import { isName } from "./scanner.js";
import { asNodes, Member, type Value } from "./values.js";

/** The keys of a model that declare names. */
export type Section = "tables" | "sets" | "parameters" | "variables" | "expressions";

/** How a name gets its value, which happens on its first use. */
export interface Recipe {
  /** Names to work out beforehand, so that a long chain of definitions costs no recursion. */
  readonly uses?: readonly string[];
  /** Makes the value. */
  make(): Value;
}

interface Definition extends Recipe {
  readonly section: Section;
  readonly name: string;
  value?: Value;
}

/** A fault in a definition, which keeps its own place whatever formula led to it. */
export class DefinitionError extends InputError {}

/** Each level of generators, conditions and definitions takes about ten frames of the stack. */
const deepestNesting = 250;

/** The graph being built, and what each declared name stands for in it. */
export class Scope {
  /** Receives the nodes. */
  readonly builder = new GraphBuilder();
  /** The declared sets. */
  readonly sets: Labels[] = [];
  /** The columns of the tables. */
  readonly columns = new Columns(this.builder, this.sets);
  /** The nodes that follow from parameters and decided a size, an index or a condition. */
  readonly structure = new Map<number, number>();
  /** Until this is set, formulas give data, and cannot use variables or expressions. */
  hasVariables = false;
  /** How many steps generators have taken so far. */
  generatorSteps = 0;
  /** The keys are in Unicode normal form C. */
  private readonly definitions = new Map<string, Definition>();
  /** The definitions under way, each waiting for the next. */
  private readonly open = new Set<Definition>();
  private vectorEntries = 0;
  private depth = 0;

  /** Declares a name. */
  define(section: Section, name: string, recipe: Recipe): void {
    const path = `${section}.${name}`;
    if (!isName(name)) {
      const reason = 'a name starts with a letter or "_", and goes on with those or digits';
      throw new InputError(reason, { path });
    }
    if (this.has(name.normalize())) throw new InputError(`"${name}" is declared twice`, { path });
    this.definitions.set(name.normalize(), { ...recipe, section, name });
  }

  /** Whether a name in normal form is declared. */
  has(name: string): boolean {
    return this.definitions.has(name);
  }

  /** The names as they were given, of one section or of all. */
  names(section?: Section): string[] {
    const all = [...this.definitions.values()];
    return all.filter((one) => !section || one.section === section).map(({ name }) => name);
  }

  /** The value of a name, if it is declared. */
  find(name: string): Value | undefined {
    const definition = this.definitions.get(name);
    return definition && (definition.value ?? this.resolve(definition));
  }

  /** The value of a declared name, as it was given. */
  get(name: string): Value {
    const value = this.find(name.normalize());
    if (value === undefined) throw new InputError(`"${name}" is not declared`);
    return value;
  }

  /** The number that a value has now. The model is built anew if other parameters change it. */
  numberOf(value: Value, role: string): number {
    const node = asNodes(this.builder, value);
    if (typeof node !== "number") {
      throw new InputError(`${role} must be a number, but is ${showShape(node.axes)}`);
    }
    const known = this.settled(node);
    if (known === undefined) throw new InputError(`${role} cannot depend on a variable`);
    return known;
  }

  /** Like `numberOf`, but a label may be text. */
  labelOf(value: Value, role: string): Label {
    return value instanceof Member ? value.label : this.numberOf(value, role);
  }

  /** Like `numberOf`, but undefined for a node that depends on a variable. */
  settled(node: number): number | undefined {
    const plain = this.builder.numberAt(node);
    if (plain !== undefined) return plain;
    const value = this.builder.fixedValue(node);
    if (value !== undefined) this.structure.set(node, value);
    return value;
  }

  /** Counts work on the entries of vectors against its limit. */
  spend(entries: number): void {
    this.vectorEntries += entries;
    if (this.vectorEntries <= mostVectorEntries) return;
    throw new InputError(`formulas may work on at most ${mostVectorEntries} entries of vectors`);
  }

  /** Goes one level deeper. There is no need to `leave` after an error, which ends the model. */
  enter(): void {
    if (++this.depth <= deepestNesting) return;
    throw new InputError(
      `generators, conditions and definitions are nested more than ${deepestNesting} deep`,
    );
  }

  /** Undoes `enter`. */
  leave(): void {
    this.depth--;
  }

  private isAvailable({ section }: Definition): boolean {
    return this.hasVariables || (section !== "variables" && section !== "expressions");
  }

  /** Works out a definition after those that it uses, depth first. */
  private resolve(root: Definition): Value {
    if (!this.isAvailable(root)) {
      throw new InputError(
        `sets, parameters and sizes cannot depend on "${root.name}", which is under ${root.section}`,
      );
    }
    this.enter();
    const stack = [this.begin(root)];
    for (;;) {
      const top = stack[stack.length - 1];
      const { definition } = top;
      const name = definition.uses?.[top.next++];
      if (name !== undefined) {
        const used = this.definitions.get(name);
        const isDue = used && used.value === undefined && used.section !== "tables";
        if (isDue && this.isAvailable(used)) stack.push(this.begin(used));
        continue;
      }
      definition.value = definition.make();
      this.open.delete(definition);
      stack.pop();
      if (stack.length > 0) continue;
      this.leave();
      return definition.value;
    }
  }

  private begin(definition: Definition): { definition: Definition; next: number } {
    if (this.open.has(definition)) {
      const open = [...this.open];
      const names = open.slice(open.indexOf(definition)).map(({ name }) => name);
      const shown = names.length > 8 ? [...names.slice(0, 8), "…"] : names;
      throw new DefinitionError(
        `is defined in terms of itself: ${[...shown, definition.name].join(" → ")}`,
        { path: `${definition.section}.${definition.name}` },
      );
    }
    this.open.add(definition);
    return { definition, next: 0 };
  }
}
