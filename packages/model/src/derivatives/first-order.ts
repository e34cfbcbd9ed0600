import type { SparsePattern } from "@inset/core";
import { bytes, floats, ints } from "@inset/core/internal";
import type { Definition, QuadraticParts } from "../graph/definition.js";
import { IntList } from "../graph/int-list.js";
import type { Expansion } from "./expansion.js";
import { Gradients } from "./gradients.js";
import { groupByKey, PatternBuilder } from "./pattern-builder.js";
import { times } from "./rules.js";
import type { Skeleton } from "./skeleton.js";

/** The plan for the gradient of the objective and the Jacobian of the rows. */
export class FirstOrder {
  /** Of the Jacobian. */
  readonly pattern: SparsePattern;
  private readonly definition: Definition;
  private readonly skeleton: Skeleton;
  private readonly linearEntries: Float64Array;
  /** Absent where the rows' linear parts are the Jacobian as they stand. */
  private readonly layout: JacobianLayout | undefined;
  private readonly adjoints: Float64Array;
  private readonly variableAdjoints: Float64Array;

  /** The skeleton must be that of the definition's graph. */
  constructor(definition: Definition, skeleton: Skeleton) {
    this.definition = definition;
    this.skeleton = skeleton;
    this.layout = hasPlainRows(definition) ? undefined : layOutJacobian(definition, skeleton);
    const { pattern, linearEntries } = this.layout ?? linearRows(definition);
    this.pattern = pattern;
    this.linearEntries = linearEntries;
    this.adjoints = floats(skeleton.variableCount + skeleton.seconds.length);
    this.variableAdjoints = this.adjoints.subarray(0, skeleton.variableCount);
  }

  /** Writes ∇f at x, where the expansion must be. */
  gradient(expansion: Expansion, x: Float64Array, gradient: Float64Array): void {
    const { roots, linear, quadratic } = this.definition;
    const { bases, variableCount } = this.skeleton;
    const { adjoints } = this;
    const objective = roots.length - 1;
    const root = roots[objective];
    const base = root < 0 ? -1 : bases[root];
    adjoints.fill(0, 0, Math.max(variableCount, base));
    if (base >= 0) adjoints[base] = expansion.slopes[root];
    expansion.propagateBack(adjoints, base);
    gradient.set(this.variableAdjoints);
    const { rowStarts, columns, values } = linear;
    for (let entry = rowStarts[objective]; entry < rowStarts[objective + 1]; entry++) {
      gradient[columns[entry]] += values[entry];
    }
    if (quadratic) addQuadraticGradient(quadratic, objective, x, gradient);
  }

  /** Writes the entries of the Jacobian at x, where the expansion must be. */
  jacobian(expansion: Expansion, x: Float64Array, jacobian: Float64Array): void {
    jacobian.set(this.linearEntries);
    if (!this.layout) return;
    const { roots, quadratic } = this.definition;
    const { bases } = this.skeleton;
    const { rootGradients, rootedRows, rootTargets, rowTerms, termTargets } = this.layout;
    const { values, pattern } = rootGradients;
    const { rowStarts } = pattern;
    rootGradients.update(expansion.edgeSlopes);
    let target = 0;
    for (let index = 0; index < rootedRows.length; index++) {
      const root = roots[rootedRows[index]];
      const slope = expansion.slopes[root];
      const end = rowStarts[bases[root] + 1];
      for (let entry = rowStarts[bases[root]]; entry < end; entry++) {
        jacobian[rootTargets[target++]] += times(slope, values[entry]);
      }
    }
    for (let index = 0; quadratic && index < rowTerms.length; index++) {
      const term = rowTerms[index];
      jacobian[termTargets[2 * index]] += quadratic.values[term] * x[quadratic.second[term]];
      jacobian[termTargets[2 * index + 1]] += quadratic.values[term] * x[quadratic.first[term]];
    }
  }
}

function addQuadraticGradient(
  { functions, first, second, values }: QuadraticParts,
  objective: number,
  x: Float64Array,
  gradient: Float64Array,
): void {
  for (let term = 0; term < values.length; term++) {
    if (functions[term] !== objective) continue;
    gradient[first[term]] += values[term] * x[second[term]];
    gradient[second[term]] += values[term] * x[first[term]];
  }
}

interface JacobianLayout {
  readonly pattern: SparsePattern;
  /** The Jacobian of the linear parts alone. */
  readonly linearEntries: Float64Array;
  readonly rootGradients: Gradients;
  /** The rows whose root is not constant. */
  readonly rootedRows: Int32Array;
  /** Where the entries of their gradients go. */
  readonly rootTargets: Int32Array;
  /** The quadratic terms that belong to rows. */
  readonly rowTerms: Int32Array;
  /** Where the two derivatives of each such term go. */
  readonly termTargets: Int32Array;
}

/** Whether each row is only a linear part, with ascending columns. */
function hasPlainRows({ roots, linear: { rowStarts, columns }, quadratic }: Definition): boolean {
  const rowCount = roots.length - 1;
  for (let row = 0; row < rowCount; row++) {
    if (roots[row] >= 0) return false;
    for (let entry = rowStarts[row] + 1; entry < rowStarts[row + 1]; entry++) {
      if (columns[entry - 1] >= columns[entry]) return false;
    }
  }
  return !quadratic?.functions.some((index) => index < rowCount);
}

function linearRows({ roots, linear: { rowStarts, columns, values } }: Definition) {
  const count = rowStarts[roots.length - 1];
  return {
    pattern: {
      rowStarts: rowStarts.subarray(0, roots.length),
      columns: columns.subarray(0, count),
    },
    linearEntries: values.subarray(0, count),
  };
}

function layOutJacobian(
  { roots, linear, quadratic }: Definition,
  skeleton: Skeleton,
): JacobianLayout {
  const { bases, variableCount, seconds } = skeleton;
  const rowCount = roots.length - 1;
  const chosen = bytes(variableCount + seconds.length);
  for (let row = 0; row < rowCount; row++) {
    if (roots[row] >= 0 && bases[roots[row]] >= 0) chosen[bases[roots[row]]] = 1;
  }
  const rootGradients = new Gradients(skeleton, chosen);
  const gradients = rootGradients.pattern;
  const linearCount = linear.rowStarts[rowCount];
  const terms = groupByKey(quadratic?.functions ?? ints(0), rowCount + 1);
  const rootCount = gradients.columns.length - variableCount;
  const builder = new PatternBuilder(rowCount, variableCount, linearCount + rootCount);
  const linearTargets = ints(linearCount);
  const termTargets = ints(2 * terms.rowStarts[rowCount]);
  const rootedRows = new IntList();
  const rootTargets = new IntList(rootCount);
  for (let row = 0; row < rowCount; row++) {
    const base = roots[row] < 0 ? -1 : bases[roots[row]];
    const from = base < 0 ? 0 : gradients.rowStarts[base];
    const to = base < 0 ? 0 : gradients.rowStarts[base + 1];
    builder.addAll(linear.columns, linear.rowStarts[row], linear.rowStarts[row + 1]);
    builder.addAll(gradients.columns, from, to);
    for (let index = terms.rowStarts[row]; quadratic && index < terms.rowStarts[row + 1]; index++) {
      builder.add(quadratic.first[terms.columns[index]]);
      builder.add(quadratic.second[terms.columns[index]]);
    }
    builder.closeRow();
    for (let entry = linear.rowStarts[row]; entry < linear.rowStarts[row + 1]; entry++) {
      linearTargets[entry] = builder.position(linear.columns[entry]);
    }
    if (base >= 0) rootedRows.push(row);
    for (let entry = from; entry < to; entry++) {
      rootTargets.push(builder.position(gradients.columns[entry]));
    }
    for (let index = terms.rowStarts[row]; quadratic && index < terms.rowStarts[row + 1]; index++) {
      termTargets[2 * index] = builder.position(quadratic.first[terms.columns[index]]);
      termTargets[2 * index + 1] = builder.position(quadratic.second[terms.columns[index]]);
    }
  }
  return {
    pattern: builder.pattern(),
    linearEntries: scatter(linear.values, linearTargets, floats(builder.columns.length)),
    rootGradients,
    rootedRows: rootedRows.view(),
    rootTargets: rootTargets.items,
    rowTerms: terms.columns.subarray(0, terms.rowStarts[rowCount]),
    termTargets,
  };
}

function scatter(values: Float64Array, targets: Int32Array, sums: Float64Array): Float64Array {
  for (let entry = 0; entry < targets.length; entry++) sums[targets[entry]] += values[entry];
  return sums;
}
