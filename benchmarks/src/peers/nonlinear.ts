import {
  applications,
  defineStudy,
  hockSchittkowski,
  nloptSolver,
  presetSolver,
  quasiconvexFamily,
  uniformlyConvexFamily,
} from "@inset/bench";

const members = { sizes: [10, 100], seeds: [1] };

export default defineStudy({
  name: "Inset beside NLopt",
  problems: [
    ...hockSchittkowski(),
    ...uniformlyConvexFamily(members),
    ...quasiconvexFamily(members),
    ...applications(members),
  ],
  solvers: [presetSolver(), nloptSolver("SLSQP"), nloptSolver("MMA"), nloptSolver("COBYLA")],
  timeLimit: 2,
});
