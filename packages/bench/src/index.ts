export { type JudgedRun, judge } from "./analysis/judge.js";
export { type ProfileStep, performanceProfiles } from "./analysis/profile.js";
export { caveats, median, summarize } from "./analysis/summary.js";
export { describeMachine } from "./machine.js";
export { readRecords } from "./records/file.js";
export type {
  Ending,
  MeasuredPoint,
  Records,
  RunKey,
  RunRecord,
  Session,
  StudyDescription,
  TracePoint,
} from "./records/format.js";
export { mergeRecords } from "./records/merge.js";
export { type Cell, formatTable, type Table } from "./report/table.js";
export { writeReport } from "./report/write-report.js";
export type { Shard } from "./running/plan.js";
export { progressBar } from "./running/progress-bar.js";
export { type RunStudyOptions, runStudy } from "./running/run-study.js";
export { type SlurmOptions, slurmScript } from "./running/slurm.js";
export { type AmplSolverOptions, amplSolver } from "./solvers/ampl.js";
export { highsSolver } from "./solvers/highs.js";
export { type Choices, crossProduct, methodSolver, presetSolver } from "./solvers/inset.js";
export { nloptSolver } from "./solvers/nlopt.js";
export { quadprogSolver } from "./solvers/quadprog.js";
export { defineStudy } from "./study/define.js";
export type * from "./study/types.js";
export { applications } from "./suites/applications.js";
export { quasiconvexFamily, uniformlyConvexFamily } from "./suites/ellipsoids.js";
export type { FamilyOptions } from "./suites/family.js";
export { modelFolder } from "./suites/folder.js";
export { hockSchittkowski } from "./suites/hock-schittkowski.js";
export { linearPrograms } from "./suites/linear.js";
export { quadraticFamily } from "./suites/quadratic.js";
