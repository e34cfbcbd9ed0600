import { add, type Interval, isZero, multiply, ONE, ZERO } from "@inset/model/intervals";

/** constant + Σ weight·term. Each interval holds one real number, which doubles may not. */
export class Affine {
  readonly weights = new Map<number, Interval>();

  constructor(public constant: Interval = ZERO) {}

  static of(term: number, weight = ONE): Affine {
    const form = new Affine();
    form.weights.set(term, weight);
    return form;
  }

  /** Adds a multiple of another form, in place. */
  add(other: Affine, factor = ONE): this {
    this.constant = add(this.constant, multiply(other.constant, factor));
    for (const [term, weight] of other.weights) {
      const sum = add(this.weights.get(term) ?? ZERO, multiply(weight, factor));
      if (isZero(sum)) this.weights.delete(term);
      else this.weights.set(term, sum);
    }
    return this;
  }

  times(factor: Interval): Affine {
    return new Affine().add(this, factor);
  }

  /** Its term with the weight, if it has exactly one. */
  single(): readonly [term: number, weight: Interval] | undefined {
    return this.weights.size === 1 ? [...this.weights][0] : undefined;
  }
}
