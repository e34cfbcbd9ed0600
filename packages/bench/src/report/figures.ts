import * as Plot from "@observablehq/plot";
import { gapOf, groupBy, type JudgedRun, violationOf } from "../analysis/judge.js";
import { performanceProfiles } from "../analysis/profile.js";
import { callsOf, millisecondsOf } from "../analysis/summary.js";
import type { MeasuredPoint } from "../records/format.js";
import { drawChart, strokeOf } from "./chart.js";
import { formatCell, printable } from "./table.js";

/** One figure of the report. */
export interface Figure {
  /** The name of its file. */
  readonly file: string;
  readonly title: string;
  readonly caption: string;
  readonly svg: string;
}

const COLUMNS = 3;
const MOST_PANELS = 60;
const ERROR =
  "Error is the larger of the relative gap's size and the violation, drawn within 1e-16 and 1e4.";

/** All figures that have something to show for these solvers. Profiles still rank them among all. */
export function drawFigures(runs: readonly JudgedRun[], solvers: readonly string[]): Figure[] {
  const shown = runs.filter((run) => solvers.includes(run.solver));
  return [
    profile(runs, solvers, "time"),
    profile(runs, solvers, "calls"),
    accuracy(shown, solvers),
    convergence(shown, solvers, errorByEvaluation),
    convergence(shown, solvers, residualByIteration),
  ].filter((figure) => figure !== undefined);
}

function profile(runs: readonly JudgedRun[], solvers: readonly string[], cost: "time" | "calls") {
  const profiles = performanceProfiles(runs, cost === "time" ? millisecondsOf : callsOf);
  const legend = solvers.map((solver) => (profiles.has(solver) ? solver : undefined));
  if (legend.every((solver) => solver === undefined)) return undefined;
  const end = 1.2 * Math.max(2, ...solvers.map((name) => profiles.get(name)?.at(-1)?.ratio ?? 1));
  const lines = solvers.map((solver, index) => {
    const steps = profiles.get(solver);
    if (!steps) return undefined;
    const first = steps[0]?.ratio === 1 ? [] : [{ ratio: 1, share: 0 }];
    const corners = [...first, ...steps, { ratio: end, share: steps.at(-1)?.share ?? 0 }];
    const style = { ...strokeOf(index), strokeWidth: 2 };
    return Plot.line(corners, { x: "ratio", y: "share", curve: "step-after", ...style });
  });
  const svg = drawChart({
    ...{ width: 680, height: 380, marginTop: 30, marginBottom: 44, legend },
    x: { type: "log", base: 2, domain: [1, end], label: `τ, as a multiple of the least ${cost}` },
    y: { domain: [0, 1], grid: true, label: "Share reached within τ" },
    marks: [Plot.frame({ stroke: "#999" }), lines],
  });
  const caption =
    "After Dolan and Moré. Each problem counts once for each ε, and one that a solver declined " +
    "counts against it. The left edge shows who was best, and the right who was most reliable.";
  return { file: `profile-${cost}.svg`, title: `Performance profile: ${cost}`, caption, svg };
}

function errorOf(point: MeasuredPoint, { optimum, sense }: JudgedRun): number {
  const gap = optimum === undefined ? 0 : Math.abs(gapOf(point.objective, optimum, sense));
  return drawable(Math.max(gap, violationOf(point)));
}

function drawable(error: number): number {
  return Math.min(Math.max(error, 1e-16), 1e4);
}

/** A grid of small charts with common axes, one for each name. */
function panels(names: readonly string[], xLabel: string, yLabel = "Error") {
  const places = new Map(names.map((name, index) => [name, index]));
  const place = ({ panel }: { panel: string }) => places.get(panel) ?? 0;
  const facets = {
    fx: (datum: { panel: string }) => place(datum) % COLUMNS,
    fy: (datum: { panel: string }) => Math.floor(place(datum) / COLUMNS),
  };
  const titles = names.map((panel) => ({ panel }));
  const text = ({ panel }: { panel: string }) => printable(panel);
  const tickFormat = (tick: number) => (Number.isInteger(Math.log10(tick)) ? formatCell(tick) : "");
  const layout = {
    ...{ width: 800, height: 80 + 170 * Math.ceil(names.length / COLUMNS) },
    ...{ marginTop: 44, marginLeft: 56, marginBottom: 44 },
    fx: { axis: null },
    fy: { axis: null, padding: 0.18 },
    x: { type: "log", label: xLabel, inset: 6, nice: true, ticks: 4, tickFormat },
    y: { type: "log", label: yLabel, inset: 6, nice: true, ticks: 4, tickFormat, grid: true },
  } as const;
  const title = Plot.text(titles, {
    ...facets,
    text,
    frameAnchor: "top",
    dy: -15,
    fontWeight: 600,
  });
  return { facets, layout, marks: [Plot.frame({ stroke: "#999" }), title] };
}

function accuracy(runs: readonly JudgedRun[], solvers: readonly string[]): Figure | undefined {
  const dots = runs.flatMap((run) => {
    if (!run.point || !run.seconds || run.optimum === undefined) return [];
    const { stroke } = strokeOf(solvers.indexOf(run.solver));
    const title = printable(`${run.problem}, ε = ${run.epsilon}: ${run.status}`);
    const [x, y] = [millisecondsOf(run), errorOf(run.point, run)];
    return { panel: run.solver, x, y, stroke, fill: run.exact ? stroke : "none", title };
  });
  if (dots.length === 0) return undefined;
  const names = solvers.filter((solver) => dots.some(({ panel }) => panel === solver));
  const { facets, layout, marks } = panels(names, "Milliseconds");
  const channels = { x: "x", y: "y", stroke: "stroke", fill: "fill", title: "title" };
  const svg = drawChart({
    ...layout,
    color: { type: "identity" },
    marks: [marks, Plot.dot(dots, { ...facets, ...channels, r: 2.5, strokeWidth: 1 })],
  });
  const caption = `A dot for each run, filled if it reached ε with exact feasibility. ${ERROR}`;
  return { file: "accuracy.svg", title: "Accuracy against cost", caption, svg };
}

/** One way to draw the progress of a run. */
interface Curve extends Omit<Figure, "svg"> {
  readonly axes: readonly [x: string, y: string];
  readonly shape: "step-after" | "linear";
  points(run: JudgedRun): { x: number; y: number }[];
}

const errorByEvaluation: Curve = {
  file: "traces.svg",
  title: "Convergence by evaluation",
  caption: `The least error among the sampled evaluations so far. ${ERROR}`,
  axes: ["Evaluations", "Error"],
  shape: "step-after",
  points(run) {
    const { trace = [], point, evaluations, optimum } = run;
    if (trace.length === 0 || optimum === undefined) return [];
    const last = point && evaluations ? [{ ...point, evaluations }] : [];
    let least = Infinity;
    return [...trace, ...last].map((sample) => {
      least = Math.min(least, errorOf(sample, run));
      return { x: sample.evaluations, y: least };
    });
  },
};

const residualByIteration: Curve = {
  file: "residuals.svg",
  title: "Convergence by iteration",
  caption:
    "The largest of the primal residual, the dual residual and complementarity, from each " +
    "solver's own trace and in its own scaling. An outer iteration may hold many inner steps.",
  axes: ["Iteration", "KKT residual"],
  shape: "linear",
  points: ({ history = [] }) =>
    history.map(({ iteration, primalResidual, dualResidual, complementarity }) => ({
      x: iteration,
      y: drawable(Math.max(primalResidual, dualResidual, complementarity)),
    })),
};

function convergence(
  runs: readonly JudgedRun[],
  solvers: readonly string[],
  { file, title, caption, axes, shape, points }: Curve,
): Figure | undefined {
  const epsilon = runs.reduce((least, run) => Math.min(least, run.epsilon), Infinity);
  const traced = runs.filter((run) => run.epsilon === epsilon && points(run).length > 0);
  const problems = [...groupBy(traced, (run) => run.problem).keys()];
  if (problems.length === 0) return undefined;
  const names = problems.slice(0, MOST_PANELS);
  const { facets, layout, marks } = panels(names, ...axes);
  const legend = solvers.map((name) => traced.find((run) => run.solver === name)?.solver);
  const lines = solvers.map((solver, index) => {
    const own = traced.filter((run) => run.solver === solver && names.includes(run.problem));
    const data = own.flatMap((run) => points(run).map((at) => ({ ...at, panel: run.problem })));
    const ends = data.filter(({ panel }, k) => panel !== data[k + 1]?.panel);
    const channels = { ...facets, x: "x", y: "y" };
    return [
      Plot.line(data, { ...channels, curve: shape, ...strokeOf(index) }),
      // A run of one iteration has no line.
      Plot.dot(ends, { ...channels, r: 2, fill: strokeOf(index).stroke }),
    ];
  });
  const svg = drawChart({ ...layout, legend, marks: [marks, lines] });
  const scope = names.length < problems.length ? `, on the first ${names.length} problems` : "";
  return { file, title, caption: `${caption} For ε = ${formatCell(epsilon)}${scope}.`, svg };
}
