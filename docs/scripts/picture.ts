// Draws the pictures in public/ from real runs: `pnpm --dir docs run picture`.
import { parseModel } from "@inset/formats";
import * as inset from "@inset/solver";
import { drawingOf } from "../playground/drawing.js";
import { EXAMPLES } from "../playground/examples.js";
import type { Point } from "../playground/frames.js";
import { survey } from "../playground/landscape.js";
import { run } from "../playground/run.js";
import { BLUE, GREEN, marksOn, ORANGE, save, VIOLET } from "./svg.js";

/** The playground's first example. */
function drawCrossing(): void {
  const answer = run(EXAMPLES[0].settings);
  if (!("report" in answer) || !answer.report.plane)
    throw new Error("The example gave no picture.");
  const { steps, plane } = answer.report;
  const { sets, line, dot, label } = marksOn(drawingOf(plane.whole));
  const path = steps.map(({ x }) => x);
  const { x: end, margin } = steps[steps.length - 1];
  save("inset.svg", "Iterates head for the inset set, and stop on entering the feasible set", [
    ...sets(margin),
    line(path, ORANGE),
    ...path.slice(0, -1).map((point) => dot(point, `r="4.5" fill="${ORANGE}"`)),
    dot(end, `r="5" fill="${BLUE}"`),
    dot(end, `r="10" stroke="${BLUE}" stroke-width="2"`),
    label("inset set", [0, -0.3], GREEN),
    label("feasible set", [0, -1.8], BLUE),
    label("iterates", [3.2, 1.15], ORANGE),
    line(
      [
        [0.65, 1.8],
        [end[0] - 0.06, end[1] + 0.1],
      ],
      BLUE,
      1,
    ),
    label("stop once feasible", [-0.1, 1.92], BLUE),
  ]);
}

/** Algorithms 1 and 2 on one problem, with one margin. */
function drawPaths(): void {
  const problem = parseModel(`
    variables: { x: {}, y: {} }
    minimize: (x - 3.6)^2/10 + (y - 1.9)^2/2
    subjectTo: [x^2/4 + y^2/2 <= 1]`);
  const size = 0.5;
  const parts = { margin: inset.fixedMargin({ size }), minimizer: inset.newton() };
  const frame = [
    [-2.15, 3.85],
    [-1.6, 2.4],
  ] as const;
  const { sets, line, dot, label } = marksOn(drawingOf(survey(problem, frame)));
  const pathOf = (method: inset.Method, colour: string) => {
    const path: Point[] = [];
    const result = inset.solve(problem, {
      method,
      epsilon: 2,
      onProgress: ({ x }) => path.push(x),
    });
    if (result.status !== "solved") throw new Error(result.message);
    return [
      line(path, colour),
      ...path.map((point) => dot(point, `r="4.5" fill="${colour}"`)),
      dot(result.x, `r="9" stroke="${colour}" stroke-width="2"`),
    ];
  };
  const penalty = inset.penaltyMethod({
    ...parts,
    penalty: inset.powerSum(),
    schedule: inset.increasing({ firstWeight: 0.002, factor: 3 }),
  });
  const barrier = inset.barrierMethod({
    ...parts,
    barrier: inset.inverseSum(),
    schedule: inset.decreasing({ firstWeight: 16, factor: 2.5 }),
    stop: "level",
  });
  save(
    "paths.svg",
    "A penalty path from outside and a barrier path from inside both end between D(p) and the boundary of D(0)",
    [
      ...sets(size),
      ...pathOf(penalty, ORANGE),
      ...pathOf(barrier, VIOLET),
      label("D(p)", [-0.75, 0.25], GREEN),
      label("D(0)", [-1.55, 1.35], BLUE),
      label("penalty", [3.05, 1.2], ORANGE),
      label("C grows", [3.05, 0.92], ORANGE),
      label("barrier", [0.2, -0.25], VIOLET),
      label("τ falls", [0.2, -0.53], VIOLET),
    ],
  );
}

drawCrossing();
drawPaths();
