import type { Status } from "@inset/core";

/** AMPL's `solve_result_num` for each status. Any code in the same hundred means the same. */
export const statusCodes: Readonly<Record<Status, number>> = {
  solved: 0,
  "almost-solved": 100,
  infeasible: 200,
  unbounded: 300,
  stopped: 400,
  failed: 500,
};
