/** Rows and costs are scaled to a largest entry of 1, so these tolerances are absolute. */
const FEASIBLE = 1e-9;
const OPTIMAL = 1e-10;
const LEAST_PIVOT = 1e-9;
/** Smaller entries are what rounding leaves of 0, and would fill the inverse. */
const NOISE = 1e-14;
/** Pivots for each column before a solve gives up, with the multipliers that it has. */
const PIVOTS_PER_COLUMN = 12;
const PIVOTS_PER_CHECKPOINT = 16;

/**
 * Minimises cᵀz over rows aᵀz ≤ b within the cube |z| ≤ 1. A vertex is a choice of n rows, whose
 * dense inverse is updated at each pivot, so further rows cost little. Nothing here is rigorous.
 */
export class Simplex {
  /** The vertex. */
  readonly z: Float64Array;
  /** The rows that meet there. The faces of the cube come first, two for each column. */
  readonly active: Int32Array;
  /** The multiplier of each active row. */
  readonly multipliers: Float64Array;
  /** Arithmetic operations so far, roughly. */
  work = 0;
  readonly #size: number;
  readonly #checkpoint: (() => void) | undefined;
  /** Edge k raises active row k by 1, and keeps the others. */
  readonly #edges: Float64Array;
  readonly #rates: Float64Array;
  readonly #support: Int32Array;
  readonly #starts = [0];
  readonly #columns: number[] = [];
  readonly #entries: number[] = [];
  readonly #limits: number[] = [];

  constructor(size: number, checkpoint?: () => void) {
    this.#checkpoint = checkpoint;
    this.#size = size;
    this.z = new Float64Array(size);
    this.active = new Int32Array(size);
    this.multipliers = new Float64Array(size);
    this.#edges = new Float64Array(size * size);
    this.#rates = new Float64Array(size);
    this.#support = new Int32Array(size);
    for (let j = 0; j < size; j++) for (const sign of [1, -1]) this.addRow([j], [sign], 1);
  }

  /** Drops all rows but the faces of the cube. */
  clear(): void {
    const faces = 2 * this.#size;
    this.#starts.length = faces + 1;
    this.#columns.length = this.#entries.length = this.#limits.length = faces;
  }

  addRow(columns: readonly number[], entries: readonly number[], limit: number): void {
    for (let k = 0; k < columns.length; k++) {
      this.#columns.push(columns[k]);
      this.#entries.push(entries[k]);
    }
    this.#starts.push(this.#columns.length);
    this.#limits.push(limit);
  }

  /** Moves to the best corner of the cube, from which `restore` can start. */
  start(costs: Float64Array): void {
    const n = this.#size;
    this.#edges.fill(0);
    for (let j = 0; j < n; j++) {
      const isUpper = costs[j] < 0;
      this.z[j] = this.#edges[j * n + j] = isUpper ? 1 : -1;
      this.active[j] = 2 * j + (isUpper ? 0 : 1);
      this.multipliers[j] = Math.abs(costs[j]);
    }
  }

  /**
   * The dual simplex method: pivots until no row is violated. If one cannot be met it is returned,
   * and the multipliers then weigh the active rows that conflict with it.
   */
  restore(): number | undefined {
    const { multipliers } = this;
    const rates = this.#rates;
    for (const mayPivot = this.#allowance(); mayPivot(); ) {
      let entering = -1;
      let worst = FEASIBLE;
      for (let row = 0; row < this.#limits.length; row++) {
        const excess = this.#times(row, this.z, 0) - this.#limits[row];
        if (excess <= worst) continue;
        entering = row;
        worst = excess;
      }
      if (entering < 0) break;
      this.#findRates(entering);
      const leaving = this.#firstToVanish();
      if (leaving < 0) {
        for (let k = 0; k < rates.length; k++) multipliers[k] = -rates[k];
        return entering;
      }
      this.#pivot(leaving, entering, Math.max(0, multipliers[leaving]) / rates[leaving]);
    }
    return undefined;
  }

  /** The primal simplex method: from a feasible vertex, minimises other costs. */
  descend(costs: Float64Array): void {
    const n = this.#size;
    const { multipliers } = this;
    multipliers.fill(0);
    for (let j = 0; j < n; j++) {
      if (costs[j] === 0) continue;
      for (let k = 0; k < n; k++) multipliers[k] -= costs[j] * this.#edges[k * n + j];
    }
    for (const mayPivot = this.#allowance(); mayPivot(); ) {
      let leaving = 0;
      for (let k = 1; k < n; k++) if (multipliers[k] < multipliers[leaving]) leaving = k;
      if (!(multipliers[leaving] < -OPTIMAL)) return;
      const entering = this.#firstToBlock(leaving);
      if (entering < 0) return;
      this.#findRates(entering);
      this.#pivot(leaving, entering, multipliers[leaving] / this.#rates[leaving]);
    }
  }

  #allowance(): () => boolean {
    let pivots = PIVOTS_PER_COLUMN * this.#size;
    return () => {
      if (pivots % PIVOTS_PER_CHECKPOINT === 0) this.#checkpoint?.();
      return pivots-- > 0;
    };
  }

  #times(row: number, vector: Float64Array, offset: number): number {
    const columns = this.#columns;
    const entries = this.#entries;
    let sum = 0;
    for (let k = this.#starts[row], end = this.#starts[row + 1]; k < end; k++) {
      sum += entries[k] * vector[offset + columns[k]];
    }
    return sum;
  }

  #findRates(row: number): void {
    const n = this.#size;
    for (let k = 0; k < n; k++) this.#rates[k] = this.#times(row, this.#edges, k * n);
  }

  /** Harris's ratio test: of the multipliers that reach 0 at about one time, the largest pivot's. */
  #firstToVanish(): number {
    const { multipliers } = this;
    const rates = this.#rates;
    let reach = Infinity;
    for (let k = 0; k < rates.length; k++) {
      if (rates[k] <= LEAST_PIVOT) continue;
      reach = Math.min(reach, (Math.max(0, multipliers[k]) + OPTIMAL) / rates[k]);
    }
    let best = -1;
    for (let k = 0; k < rates.length; k++) {
      if (!(rates[k] > LEAST_PIVOT) || multipliers[k] > reach * rates[k]) continue;
      if (best < 0 || rates[k] > rates[best]) best = k;
    }
    return best;
  }

  /** The row that first stops a move back along an edge. The tolerance favours large pivots. */
  #firstToBlock(edge: number): number {
    let best = -1;
    let reach = Infinity;
    for (let row = 0; row < this.#limits.length; row++) {
      const rate = -this.#times(row, this.#edges, edge * this.#size);
      if (rate <= LEAST_PIVOT) continue;
      const room = Math.max(0, this.#limits[row] - this.#times(row, this.z, 0)) + FEASIBLE;
      if (room >= reach * rate) continue;
      best = row;
      reach = room / rate;
    }
    return best;
  }

  #pivot(leaving: number, entering: number, multiplier: number): void {
    const n = this.#size;
    const { z, multipliers } = this;
    const edges = this.#edges;
    const rates = this.#rates;
    const support = this.#support;
    const excess = this.#times(entering, z, 0) - this.#limits[entering];
    const from = leaving * n;
    let count = 0;
    for (let j = 0; j < n; j++) {
      if (Math.abs(edges[from + j]) < NOISE) edges[from + j] = 0;
      if (edges[from + j] === 0) continue;
      edges[from + j] /= rates[leaving];
      z[j] -= excess * edges[from + j];
      support[count++] = j;
    }
    for (let k = 0; k < n; k++) {
      const rate = rates[k];
      if (Math.abs(rate) < NOISE || k === leaving) continue;
      multipliers[k] -= multiplier * rate;
      for (let i = 0; i < count; i++) edges[k * n + support[i]] -= rate * edges[from + support[i]];
      this.work += count;
    }
    multipliers[leaving] = multiplier;
    this.active[leaving] = entering;
    this.work += this.#entries.length + n * (this.#starts[entering + 1] - this.#starts[entering]);
  }
}
