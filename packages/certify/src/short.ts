/** Two digits, rounded up so that a stated gap is never less than the real one. */
export function short(value: number): string {
  if (value === 0 || !Number.isFinite(value)) return String(value);
  const nearest = Number(value.toExponential(1));
  const unit = 10 ** (Math.floor(Math.log10(value)) - 1);
  const digits = (nearest >= value ? nearest : nearest + unit).toExponential(1);
  return value >= 0.01 && value < 1e4 ? String(Number(digits)) : digits;
}
