// Interval arithmetic, rounded outwards, for methods that work on a problem's expression graph.
export { addDown, addUp, multiplyDown, multiplyUp } from "./analysis/directed.js";
export {
  add,
  divide,
  excludesZero,
  Interval,
  type IntervalFunction,
  interval,
  isBounded,
  isZero,
  magnitude,
  multiply,
  ONE,
  point,
  scale,
  square,
  subtract,
  WHOLE,
  ZERO,
} from "./analysis/interval.js";
export * from "./analysis/operators.js";
