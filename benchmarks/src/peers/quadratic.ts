import {
  applications,
  defineStudy,
  highsSolver,
  presetSolver,
  quadprogSolver,
  quadraticFamily,
} from "@inset/bench";

export default defineStudy({
  name: "Inset beside HiGHS and quadprog",
  problems: [
    ...quadraticFamily({ sizes: [10, 200], seeds: [1] }),
    ...applications({ sizes: [10, 200, 2000], seeds: [1] }).filter(
      ({ name }) => !name.startsWith("chain"),
    ),
  ],
  solvers: [presetSolver(), highsSolver(), quadprogSolver()],
  timeLimit: 3,
  repeatFor: 0.5,
});
