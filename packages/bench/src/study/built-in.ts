import { basename } from "node:path";
import { presetSolver } from "../solvers/inset.js";
import { nloptSolver } from "../solvers/nlopt.js";
import { quasiconvexFamily, uniformlyConvexFamily } from "../suites/ellipsoids.js";
import { modelFolder } from "../suites/folder.js";
import { hockSchittkowski } from "../suites/hock-schittkowski.js";
import type { BenchSolver, Study } from "./types.js";

function solvers(): BenchSolver[] {
  const presets = (["auto", "penalty", "barrier"] as const).map((name) => presetSolver(name));
  return [...presets, nloptSolver("SLSQP")];
}

/** What runs when no study is named. */
export function starterStudy(): Study {
  return {
    name: "The presets on small problems",
    problems: [...hockSchittkowski(), ...uniformlyConvexFamily(), ...quasiconvexFamily()],
    solvers: solvers(),
    timeLimit: 2,
    repeatFor: 0.03,
  };
}

/** What runs when a folder is named. */
export function folderStudy(folder: string): Study {
  const name = `The presets on ${basename(folder)}`;
  return { name, problems: modelFolder(folder), solvers: solvers() };
}
