// Convex functions of u, the offset from the point around which a model is built.

/** Each is convex in its linear forms a and b, never negative, and 0 at 0. It grows with |a|. */
export const ATOMS = {
  square: { value: (a) => a ** 2, text: (a) => `(${a})^2` },
  quartic: { value: (a) => a ** 4, text: (a) => `(${a})^4` },
  exponential: { value: (a) => Math.exp(a) - a - 1, text: (a) => `(exp(${a}) - (${a}) - 1)` },
  hyperbola: { value: (a) => Math.hypot(a, 1) - 1, text: (a) => `(sqrt((${a})^2 + 1) - 1)` },
  abs: { value: (a) => Math.abs(a), text: (a) => `abs(${a})` },
  max: { value: (a, b) => Math.max(a, -a / 2, b), text: (a, b) => `max(${a}, -(${a})/2, ${b})` },
  norm: { value: (a, b) => Math.hypot(a, b), text: (a, b) => `norm(${a}, ${b})` },
  root: { value: (a, b) => Math.hypot(a, b), text: (a, b) => `sqrt((${a})^2 + (${b})^2)` },
};

/** Each of these is at least |a|/2. */
export const KINKS = ["abs", "max", "norm", "root"] as const;

export interface Atom {
  readonly kind: keyof typeof ATOMS;
  readonly weight: number;
  readonly forms: readonly number[][];
}

/** slopeᵀu plus the atoms, so the slope is a subgradient at 0, where the value is 0. */
export interface Convex {
  readonly slope: number[];
  readonly atoms: readonly Atom[];
}

export const sum = (terms: number[]) => terms.reduce((total, term) => total + term, 0);

export const dot = (a: number[], b: number[]) => sum(a.map((entry, j) => entry * b[j]));

export const plus = (a: number[], b: number[], times = 1) =>
  a.map((entry, j) => entry + times * b[j]);

export const formsOf = ({ slope, atoms }: Convex) => [slope, ...atoms.flatMap((a) => a.forms)];

export function valueAt({ slope, atoms }: Convex, u: number[]): number {
  const values = atoms.map(
    ({ kind, weight, forms: [a, b] }) => weight * ATOMS[kind].value(dot(a, u), dot(b, u)),
  );
  return dot(slope, u) + sum(values);
}

export function mapForms<F extends Convex>(f: F, change: (form: number[]) => number[]): F {
  const atoms = f.atoms.map((atom) => ({ ...atom, forms: atom.forms.map(change) }));
  return { ...f, slope: change(f.slope), atoms };
}
