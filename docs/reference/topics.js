/**
 * The pages of the API reference, in groups. Each lists the sources that it documents, as the starts
 * of paths under `packages/` without `src/`. An export goes to the page with the longest match.
 */
export const TOPICS = {
  Model: {
    Models: ["model/modelling/model", "model/input", "model/modelling/specification#Model"],
    Specifications: ["model/modelling/"],
    Expressions: ["model/code/", "model/modelling/functions"],
    "Arrays of expressions": ["model/code/expression-array", "model/code/operands"],
    "Scalars and tensors": ["model/code/shapes"],
    Vectors: ["model/code/shapes#Vector"],
    Matrices: ["model/code/shapes#Matrix"],
    Callbacks: ["model/callbacks/"],
    "Model files and tables": ["formats/"],
    "Result files": ["formats/result", "formats/sol/"],
  },
  Solve: {
    Solving: ["solver/solve", "solver/presets", "core/result#RunOptions", "core/errors"],
    Results: ["core/result"],
    Progress: ["Progress", "SearchProgress", "TraceEntry", "DiscardedBox", "Attempt"].map(
      (name) => `core/result#${name}`,
    ),
    "Least squares": ["least-squares/"],
    "Global optimisation": ["global/"],
    "The command": ["cli/"],
  },
  Compose: {
    "Interior point": ["interior-point/"],
    "Augmented Lagrangian": ["augmented-lagrangian/"],
    "Penalty method": ["penalty-method/"],
    "Barrier method": ["barrier-method/"],
    "Penalties and barriers": ["penalties/", "barriers/"],
    Margins: ["margins/"],
    "Convex error bounds": ["sigma-quasiconvex/"],
    "Uniformly convex error bounds": ["sigma-uniform/"],
    "Minimizers and linear solvers": ["minimizers/", "linalg/"],
    "Presolve, scaling and fallback": ["solver/"],
    Proofs: ["duality/", "certify/"],
  },
  Extend: {
    Problems: ["core/problem", "core/layout"],
    "Problem analysis": ["core/analysis", "core/expression-graph"],
    Methods: ["core/method"],
    "Penalty and barrier plugins": ["core/aggregators", "core/folds", "core/schedule"],
    "Margin and σ plugins": ["core/margin", "core/sigma", "core/declare-sigma", "core/slater"],
    "Minimizer plugins": ["core/minimizer", "core/line-search", "core/linear-solver"],
    "Interior-point plugins": ["core/barrier-update", "core/step-acceptance"],
    "Branch-and-bound plugins": ["core/box-search"],
    "Interval arithmetic": ["model/analysis/"],
    "Plugin utilities": ["core/"],
    "The kit for methods": ["kit/"],
  },
  "Test and measure": {
    "Plugin laws": ["testing/laws/"],
    "Known problems": ["testing/problems/"],
    Studies: ["bench/study/"],
    "Running studies": ["bench/"],
    "Suites and solvers": ["bench/suites/", "bench/solvers/"],
    "Records of runs": ["bench/records/", "bench/machine"],
    "Profiles and reports": ["bench/analysis/", "bench/report/"],
  },
};
