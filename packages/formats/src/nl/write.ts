import { InputError, type Problem } from "@inset/core";
import { definitionOf } from "@inset/model/internal";
import { ExpressionWriter } from "./expression-writer.js";
import { inObjective, inRows, type Split, type SplitFunction, split } from "./split.js";

/** An .nl file, and how its order relates to the problem's. */
export interface NlFile {
  /** The contents, in the text form. */
  readonly text: string;
  /** The file's variable k is the problem's variable `variableOrder[k]`. */
  readonly variableOrder: readonly number[];
  /** The file's constraint k is the problem's row `rowOrder[k]`. */
  readonly rowOrder: readonly number[];
}

/** The order that the format requires of variables, and of defined variables, by their uses. */
const groups = [inRows | inObjective, inRows, inObjective];

/**
 * Writes a problem for any solver that reads AMPL's .nl files. The format wants nonlinear variables
 * and rows first, so they are reordered. A problem made of callbacks cannot be written.
 */
export function writeNl(problem: Problem<unknown>): NlFile {
  const definition = definitionOf(problem);
  if (!definition) throw new InputError("only a problem made of expressions can be written as .nl");
  const { variables, constraints } = definition;
  const parts = split(definition);
  const { functions, variableUses, definedUses } = parts;
  const objective = functions[functions.length - 1];
  const variableOrder = [...groups, 0].flatMap((use) => indicesOf(variableUses, use));
  const nonlinear = Uint8Array.from(functions.slice(0, -1), (part) => Number(isNonlinear(part)));
  const rowOrder = [...indicesOf(nonlinear, 1), ...indicesOf(nonlinear, 0)];
  const rows = rowOrder.map((row) => functions[row]);

  const numbers = new Int32Array(variableOrder.length);
  for (const [number, variable] of variableOrder.entries()) numbers[variable] = number;
  const definedNodes = groups.flatMap((use) => indicesOf(definedUses, use));
  const defined = new Map(definedNodes.map((node, index) => [node, numbers.length + index]));
  const expressions = new ExpressionWriter(definition.graph, numbers, defined);
  const limits = rowOrder.map((row) => {
    const { constant } = functions[row];
    return limitsRecord(constraints.lower[row] - constant, constraints.upper[row] - constant);
  });

  const segments = [
    header(parts, limits),
    [...defined].map(([node, number]) => `V${number} 0 0\n${expressions.definition(node)}`),
    rows.map((part, row) => `C${row}\n${expressions.sum(part, 0)}`),
    `O0 ${Number(definition.sense === "maximize")}\n${expressions.sum(objective, objective.constant)}`,
    `x${numbers.length}`,
    variableOrder.map((variable, number) => `${number} ${variables.start[variable]}`),
    rows.length > 0 ? ["r", ...limits] : [],
    "b",
    variableOrder.map((variable) =>
      limitsRecord(variables.lower[variable], variables.upper[variable]),
    ),
    columnCounts(rows, numbers),
    rows.flatMap((part, row) => linearSegment(`J${row}`, part, numbers)),
    linearSegment("G0", objective, numbers),
  ];
  return { text: `${segments.flat().join("\n")}\n`, variableOrder, rowOrder };
}

function header(
  { functions, variableUses, definedUses }: Split,
  limits: readonly string[],
): string[] {
  const rows = functions.slice(0, -1);
  const objective = functions[rows.length];
  const [both, rowsAlone, objectiveAlone] = groups.map(
    (use) => indicesOf(variableUses, use).length,
  );
  // These two are not counts: each says how far into the order such variables reach.
  const rowReach = both + rowsAlone;
  const objectiveReach = objectiveAlone > 0 ? rowReach + objectiveAlone : both;
  const kindCount = (kind: string) => limits.filter((record) => record[0] === kind).length;
  const nonzeros = rows.reduce((sum, { coefficients }) => sum + coefficients.size, 0);
  const definedCounts = groups.map((use) => indicesOf(definedUses, use).length);
  return [
    "g3 1 1 0\t# written by Inset",
    ` ${variableUses.length} ${rows.length} 1 ${kindCount("0")} ${kindCount("4")}\t# variables, constraints, objectives, ranges, equalities`,
    ` ${rows.filter(isNonlinear).length} ${Number(isNonlinear(objective))}\t# nonlinear constraints, objectives`,
    " 0 0\t# network constraints",
    ` ${rowReach} ${objectiveReach} ${both}\t# nonlinear variables in constraints, objectives, both`,
    " 0 0 0 1\t# network variables, functions, arithmetic, flags",
    " 0 0 0 0 0\t# discrete variables",
    ` ${nonzeros} ${objective.coefficients.size}\t# nonzeros in the Jacobian, the gradient`,
    " 0 0\t# lengths of names",
    ` ${definedCounts.join(" ")} 0 0\t# defined variables`,
  ];
}

function limitsRecord(lower: number, upper: number): string {
  if (lower === upper) return `4 ${lower}`;
  if (lower === -Infinity) return upper === Infinity ? "3" : `1 ${upper}`;
  return upper === Infinity ? `2 ${lower}` : `0 ${lower} ${upper}`;
}

/** The running totals of the Jacobian's columns, but for the last. */
function columnCounts(rows: readonly SplitFunction[], numbers: Int32Array): string[] {
  if (rows.length === 0) return [];
  const totals = new Int32Array(numbers.length);
  for (const { coefficients } of rows)
    for (const variable of coefficients.keys()) totals[numbers[variable]]++;
  for (let column = 1; column < totals.length; column++) totals[column] += totals[column - 1];
  return [`k${totals.length - 1}`, ...Array.from(totals.subarray(0, -1), String)];
}

function linearSegment(
  title: string,
  { coefficients }: SplitFunction,
  numbers: Int32Array,
): string[] {
  if (coefficients.size === 0) return [];
  const entries = [...coefficients].sort(([a], [b]) => numbers[a] - numbers[b]);
  return [
    `${title} ${entries.length}`,
    ...entries.map(([variable, value]) => `${numbers[variable]} ${value}`),
  ];
}

function isNonlinear({ terms, products }: SplitFunction): boolean {
  return terms.length + products.length > 0;
}

function indicesOf(values: Uint8Array, wanted: number): number[] {
  return [...values.keys()].filter((index) => values[index] === wanted);
}
