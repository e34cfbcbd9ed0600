import { crossProduct, defineStudy } from "@inset/bench";
import {
  adaptiveMargin,
  barrierMethod,
  decreasing,
  inversePowerSum,
  inverseSum,
  log1pBarrier,
  logBarrier,
  maxBarrier,
  normBarrier,
} from "@inset/solver";
import { common, minimizers } from "./common.js";

const barriers = {
  logarithm: logBarrier(),
  "log(1 + t)": log1pBarrier(),
  inverse: inverseSum(),
  "inverse squares": inversePowerSum(),
  "2-norm": normBarrier(),
  maximum: maxBarrier(),
};

export default defineStudy({
  name: "Barriers × minimizers",
  ...common,
  solvers: crossProduct({ barrier: barriers, minimizer: minimizers }, (parts) =>
    barrierMethod({ ...parts, margin: adaptiveMargin(), schedule: decreasing() }),
  ),
});
