// AssemblyScript: the `Kernels` of src/supernodal/workspace.ts, with 128-bit SIMD.
// After a change, run `pnpm run generate` in this package.

// The byte address of each array of the workspace.
declare const entries: usize;
declare const pivots: usize;
declare const magnitudes: usize;
declare const vector: usize;
declare const scaled: usize;
declare const rowOffsets: usize;
declare const columnStarts: usize;
declare const rowStarts: usize;
declare const entryStarts: usize;
declare const rows: usize;

declare function settle(column: i32, pivot: f64): f64;

export function update(source: i32, begin: i32, end: i32): void {
  const width = extent(columnStarts, source);
  const height = extent(rowStarts, source);
  const depth = min(width, begin);
  const block = at(entries, index(entryStarts, source));
  const list = rows + 4 * index(rowStarts, source);
  const diagonal = at(pivots, index(columnStarts, source));
  for (let j = begin; j < end; j += 4) {
    scaleRows(at(scaled, (j - begin) * depth), at(block, j * width), 8 * width, diagonal, depth);
  }
  for (let i = begin; i < height; i += 4) {
    updateRows(
      at(block, i * width),
      8 * width,
      depth,
      list + 4 * i,
      height - i,
      list + 4 * begin,
      min(end, i + 4) - begin,
    );
  }
}

/** Interleaves four rows of L·D. Those past the last one wanted are read, but never stored. */
function scaleRows(target: usize, source: usize, stride: usize, diagonal: usize, depth: i32): void {
  for (let k = 0; k < depth; k++) {
    const pivot = v128.load64_splat(at(diagonal, k));
    const entry = at(source, k);
    v128.store(target + 32 * k, f64x2.mul(pivot, pair(entry, stride)));
    v128.store(target + 32 * k, f64x2.mul(pivot, pair(entry + 2 * stride, stride)), 16);
  }
}

/** Subtracts the products of four rows of L with the rows in `scaled`, a 4 × 4 tile at a time. */
function updateRows(
  source: usize,
  stride: usize,
  depth: i32,
  rowList: usize,
  rowCount: i32,
  columnList: usize,
  columnCount: i32,
): void {
  const sourceEnd = at(source, depth);
  let packed = scaled;
  for (let j = 0; j < columnCount; j += 4) {
    let left0 = f64x2.splat(0);
    let left1 = left0;
    let left2 = left0;
    let left3 = left0;
    let right0 = left0;
    let right1 = left0;
    let right2 = left0;
    let right3 = left0;
    let entry = source;
    do {
      const left = v128.load(packed);
      const right = v128.load(packed, 16);
      let factor = v128.load64_splat(entry);
      left0 = addProduct(left0, factor, left);
      right0 = addProduct(right0, factor, right);
      factor = v128.load64_splat(entry + stride);
      left1 = addProduct(left1, factor, left);
      right1 = addProduct(right1, factor, right);
      factor = v128.load64_splat(entry + 2 * stride);
      left2 = addProduct(left2, factor, left);
      right2 = addProduct(right2, factor, right);
      factor = v128.load64_splat(entry + 3 * stride);
      left3 = addProduct(left3, factor, left);
      right3 = addProduct(right3, factor, right);
      packed += 32;
      entry += 8;
    } while (entry < sourceEnd);
    const columns = columnList + 4 * j;
    const count = columnCount - j;
    subtract(index(rowList, 0), columns, count, left0, right0);
    if (rowCount > 1) subtract(index(rowList, 1), columns, count, left1, right1);
    if (rowCount > 2) subtract(index(rowList, 2), columns, count, left2, right2);
    if (rowCount > 3) subtract(index(rowList, 3), columns, count, left3, right3);
  }
}

/** Subtracts up to four numbers from the listed columns of a row of the panel being factored. */
function subtract(row: i32, columns: usize, count: i32, left: v128, right: v128): void {
  const start = at(entries, index(rowOffsets, row));
  const first = at(start, index(columns, 0));
  if (count > 3 && index(columns, 3) === index(columns, 0) + 3) {
    v128.store(first, f64x2.sub(v128.load(first), left));
    v128.store(first, f64x2.sub(v128.load(first, 16), right), 16);
    return;
  }
  add(first, -f64x2.extract_lane(left, 0));
  if (count > 1) add(at(start, index(columns, 1)), -f64x2.extract_lane(left, 1));
  if (count > 2) add(at(start, index(columns, 2)), -f64x2.extract_lane(right, 0));
  if (count > 3) add(at(start, index(columns, 3)), -f64x2.extract_lane(right, 1));
}

export function eliminate(panel: i32, begin: i32, end: i32): void {
  const width = extent(columnStarts, panel);
  const height = extent(rowStarts, panel);
  const list = rows + 4 * index(rowStarts, panel);
  const corner = at(entries, index(entryStarts, panel) + begin * width + begin);
  const diagonal = at(pivots, index(columnStarts, panel) + begin);
  for (let i = begin; i < height; i++) {
    const start = at(corner, (i - begin) * width);
    const row = index(list, i);
    const count = min(i, end) - begin;
    // The entries of L·D in this row, and what each takes from the row's pivot.
    let value0: f64 = 0;
    let value1: f64 = 0;
    let value2: f64 = 0;
    let term0: f64 = 0;
    let term1: f64 = 0;
    let term2: f64 = 0;
    let term3: f64 = 0;
    if (count > 0) {
      value0 = number(start, 0);
      term0 = divide(start, value0, number(diagonal, 0));
    }
    if (count > 1) {
      value1 = number(start, 1) - value0 * number(corner, width);
      term1 = divide(at(start, 1), value1, number(diagonal, 1));
    }
    if (count > 2) {
      const above = at(corner, 2 * width);
      value2 = number(start, 2) - value0 * number(above, 0) - value1 * number(above, 1);
      term2 = divide(at(start, 2), value2, number(diagonal, 2));
    }
    if (count > 3) {
      const above = at(corner, 3 * width);
      const partial = number(start, 3) - value0 * number(above, 0) - value1 * number(above, 1);
      term3 = divide(at(start, 3), partial - value2 * number(above, 2), number(diagonal, 3));
    }
    add(at(magnitudes, row), abs(term0) + abs(term1) + abs(term2) + abs(term3));
    if (i < end) {
      store<f64>(at(pivots, row), settle(row, number(start, count) - (term0 + term1 + term2)));
    }
  }
}

/** Stores an entry l = value / d of L, and returns l²d. */
function divide(address: usize, value: f64, pivot: f64): f64 {
  const entry = value / pivot;
  store<f64>(address, entry);
  return entry * value;
}

export function forward(count: i32): void {
  for (let panel = 0; panel < count; panel++) forwardPanel(panel);
}

export function backward(count: i32): void {
  for (let panel = count - 1; panel >= 0; panel--) backwardPanel(panel);
}

function forwardPanel(panel: i32): void {
  const width = extent(columnStarts, panel);
  const height = extent(rowStarts, panel);
  const block = at(entries, index(entryStarts, panel));
  const list = rows + 4 * index(rowStarts, panel);
  const known = at(vector, index(columnStarts, panel));
  for (let i = 1; i < height; i++) {
    const row = at(block, i * width);
    const length = min(i, width);
    let sums = f64x2.splat(0);
    let j = 0;
    for (; j + 1 < length; j += 2) {
      sums = addProduct(sums, v128.load(at(row, j)), v128.load(at(known, j)));
    }
    let sum = f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
    if (j < length) sum += number(row, j) * number(known, j);
    add(at(vector, index(list, i)), -sum);
  }
}

function backwardPanel(panel: i32): void {
  const width = extent(columnStarts, panel);
  const block = at(entries, index(entryStarts, panel));
  const list = rows + 4 * index(rowStarts, panel);
  const unknown = at(vector, index(columnStarts, panel));
  const diagonal = at(pivots, index(columnStarts, panel));
  for (let j = 0; j < width; j++) {
    store<f64>(at(unknown, j), number(unknown, j) / number(diagonal, j));
  }
  for (let i = extent(rowStarts, panel) - 1; i > 0; i--) {
    const row = at(block, i * width);
    const length = min(i, width);
    const factor = -number(vector, index(list, i));
    const factors = f64x2.splat(factor);
    let j = 0;
    for (; j + 1 < length; j += 2) {
      const target = at(unknown, j);
      v128.store(target, addProduct(v128.load(target), factors, v128.load(at(row, j))));
    }
    if (j < length) add(at(unknown, j), factor * number(row, j));
  }
}

/** The address of an entry in an array of numbers. */
function at(array: usize, position: i32): usize {
  return array + 8 * position;
}

function number(array: usize, position: i32): f64 {
  return load<f64>(at(array, position));
}

function index(array: usize, position: i32): i32 {
  return load<i32>(array + 4 * position);
}

function extent(starts: usize, panel: i32): i32 {
  return index(starts, panel + 1) - index(starts, panel);
}

function add(address: usize, value: f64): void {
  store<f64>(address, load<f64>(address) + value);
}

function pair(address: usize, stride: usize): v128 {
  return f64x2(load<f64>(address), load<f64>(address + stride));
}

function addProduct(sum: v128, first: v128, second: v128): v128 {
  return f64x2.add(sum, f64x2.mul(first, second));
}
