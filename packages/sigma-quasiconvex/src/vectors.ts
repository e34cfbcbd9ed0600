/** aᵀb. */
export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let j = 0; j < a.length; j++) sum += a[j] * b[j];
  return sum;
}

/** ‖a‖, free of overflow and underflow. */
export function norm(a: Float64Array): number {
  return a.reduce((length, entry) => Math.hypot(length, entry), 0);
}

/** A new vector, origin + step·direction. */
export function along(origin: Float64Array, direction: Float64Array, step: number): Float64Array {
  const point = new Float64Array(origin.length);
  for (let j = 0; j < point.length; j++) point[j] = origin[j] + step * direction[j];
  return point;
}

/** The unit vector along a, which has NaN entries if a is 0. */
export function unit(a: Float64Array): Float64Array {
  const length = norm(a);
  return a.map((entry) => entry / length);
}

/** The unit vector along an axis, or against it for a sign of −1. */
export function axis(size: number, index: number, sign: number): Float64Array {
  return new Float64Array(size).fill(sign, index, index + 1);
}
