// Interval arithmetic, rounded outwards, for methods that work on a problem's expression graph.
export { addDown, addUp, multiplyDown, multiplyUp } from "./analysis/directed.js";
export {
  add,
  divide,
  Interval,
  type IntervalFunction,
  interval,
  isBounded,
  multiply,
  point,
  scale,
  square,
  subtract,
} from "./analysis/interval.js";
export * from "./analysis/operators.js";
