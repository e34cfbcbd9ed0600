/** Equalities must hold to this share of their size. Inequalities get no tolerance. */
export const EQUALITY_TOLERANCE = 1e-8;
