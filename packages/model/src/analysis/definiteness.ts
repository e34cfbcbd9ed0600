import type { Factorization } from "@inset/core";
import { filledFrom, floats } from "@inset/core/internal";
import { sparseLdl } from "@inset/linalg";
import { addDown } from "./directed.js";
import { isExactlySemidefinite } from "./exact-semidefiniteness.js";
import type { Block } from "./symmetric.js";

/** Factorisation checkpoints, each a few milliseconds of work, allowed to one question. */
const MAX_CHECKPOINTS = 400;
/** An eigenvalue this far below 0, relative to the diagonal, is put down to rounding. */
const ROUNDING = 1e-12;
/** The shares of the diagonal that are tried as moduli. */
const SHARES = [1e-4, 1e-8, 1e-11];
/** A block up to this order is cheap to factor, so larger shares are tried first. */
const SMALL = 16;

class OutOfWork extends Error {}

/** Finds diagonal matrices that lie below blocks, within one allowance of work for them all. */
export class Definiteness {
  private checkpoints = 0;

  /**
   * A diagonal below the block that shows it to be semidefinite, or nothing. It is negative, and
   * tiny, if that holds only to within rounding.
   */
  semidefinite(block: Block): Float64Array | undefined {
    const surplus = dominance(block);
    if (surplus.every((value) => value >= 0)) return surplus;
    if (!isPlausible(block)) return undefined;
    const factors = this.tester(block);
    const error = factorisationError(block);
    if (factors(error)) return surplus.fill(0);
    if (!factors(-ROUNDING)) return undefined;
    return shareOfDiagonal(block, isExactlySemidefinite(block) ? 0 : -ROUNDING - error);
  }

  /** A nonnegative diagonal below the block, positive if possible, or nothing. A sharp one costs more. */
  moduli(block: Block, sharp: boolean): Float64Array | undefined {
    const surplus = dominance(block);
    const enough = shareOfDiagonal(block, SHARES[0]);
    if (surplus.every((value, row) => value >= enough[row])) return surplus;
    if (isPlausible(block)) {
      const factors = this.tester(block);
      const error = factorisationError(block);
      const shares = sharp || block.variables.length <= SMALL ? [0.1, 3e-3, ...SHARES] : SHARES;
      const share = shares.find((candidate) => factors(candidate + error));
      if (share) return shareOfDiagonal(block, share);
    }
    return surplus.every((value) => value >= 0) ? surplus : undefined;
  }

  /** Tells whether the block, less a share of its diagonal, factors with positive pivots. */
  private tester({ pattern, values }: Block): (share: number) => boolean {
    const size = pattern.rowStarts.length - 1;
    const pivoting = { signs: new Int8Array(size).fill(1), quasiDefinite: true };
    const checkpoint = () => {
      if (++this.checkpoints > MAX_CHECKPOINTS) throw new OutOfWork();
    };
    let factorization: Factorization | undefined;
    return (share) => {
      const shifted = filledFrom(floats(values.length), values);
      for (let row = 0; row < size; row++) {
        const entry = pattern.rowStarts[row + 1] - 1;
        // A plausible block has nothing else in a row with a zero diagonal.
        shifted[entry] = values[entry] === 0 ? 1 : values[entry] * (1 - share);
      }
      try {
        factorization ??= sparseLdl().analyze(pattern, checkpoint);
        return factorization.factor(shifted, pivoting, checkpoint).positive === size;
      } catch (error) {
        if (error instanceof OutOfWork) return false;
        throw error;
      }
    };
  }
}

/**
 * A factorisation that ends with positive pivots is exact for a matrix whose entry (i, j) is off
 * by at most (n + 2)·u·√(aᵢᵢaⱼⱼ), so by a share n·(n + 2)·u of the diagonal. This is twice that.
 */
function factorisationError({ variables: { length } }: Block): number {
  return length * (length + 3) * Number.EPSILON;
}

function shareOfDiagonal({ pattern, values, variables }: Block, share: number): Float64Array {
  const diagonal = floats(variables.length);
  for (let row = 0; row < diagonal.length; row++) {
    diagonal[row] = share * values[pattern.rowStarts[row + 1] - 1];
  }
  return diagonal;
}

/** By how much each diagonal entry exceeds the rest of its row. */
function dominance(block: Block): Float64Array {
  const { rowStarts, columns } = block.pattern;
  const surplus = shareOfDiagonal(block, 1);
  for (let row = 0; row < surplus.length; row++) {
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1] - 1; entry++) {
      const size = Math.abs(block.values[entry]);
      surplus[row] = addDown(surplus[row], -size);
      surplus[columns[entry]] = addDown(surplus[columns[entry]], -size);
    }
  }
  return surplus;
}

/** Whether no principal minor of order 1 or 2 is clearly negative. */
function isPlausible({ pattern: { rowStarts, columns }, values }: Block): boolean {
  for (let row = 0; row < rowStarts.length - 1; row++) {
    const root = Math.sqrt(values[rowStarts[row + 1] - 1]) * (1 + 2 * ROUNDING);
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      const limit = root * Math.sqrt(values[rowStarts[columns[entry] + 1] - 1]);
      if (!(Math.abs(values[entry]) <= limit && limit < Infinity)) return false;
    }
  }
  return true;
}
