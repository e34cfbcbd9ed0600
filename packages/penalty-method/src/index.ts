export {
  type ShiftedPenaltyMethodOptions,
  shiftedPenaltyMethod,
} from "@inset/augmented-lagrangian";
export * from "./penalty-method.js";
export * from "./schedules.js";
