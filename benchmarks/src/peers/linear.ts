import { defineStudy, highsSolver, linearPrograms, presetSolver } from "@inset/bench";

export default defineStudy({
  name: "Inset beside HiGHS on linear programs",
  problems: linearPrograms({ sizes: [100, 1000, 10000], seeds: [1] }),
  solvers: [presetSolver(), highsSolver()],
  timeLimit: 3,
  repeatFor: 0.5,
});
