// Draws public/inset.svg from a run of the playground's first example.
import { writeFileSync } from "node:fs";
import { drawingOf, HEIGHT, WIDTH } from "../playground/drawing.js";
import { EXAMPLES } from "../playground/examples.js";
import type { Point } from "../playground/frames.js";
import { run } from "../playground/run.js";

// Mid-tones, which show on white and on black: an image cannot see the theme of its page.
const GREY = "#7d8590";
const BLUE = "#2386de";
const GREEN = "#0b9a6d";
const ORANGE = "#e8590c";

const answer = run(EXAMPLES[0].settings);
if (!("report" in answer) || !answer.report.plane) throw new Error("The example gave no picture.");
const { steps, plane } = answer.report;
const { x, y, contours, insetSet } = drawingOf(plane.whole);
const last = steps[steps.length - 1];

const place = (point: Point) => [x(point[0]).toFixed(1), y(point[1]).toFixed(1)];

function dot(point: Point, attributes: string): string {
  const [cx, cy] = place(point);
  return `<circle cx="${cx}" cy="${cy}" ${attributes}/>`;
}

function label(text: string, point: Point, colour: string): string {
  const [left, top] = place(point);
  return `<text x="${left}" y="${top}" fill="${colour}">${text}</text>`;
}

const elements = [
  "<title>Iterates head for the inset set, and stop on entering the feasible set</title>",
  `<path d="${contours.join("")}" stroke="${GREY}" stroke-opacity=".35"/>`,
  `<path d="${insetSet(0)}" fill="${BLUE}" fill-opacity=".15" stroke="${BLUE}" stroke-width="2"/>`,
  `<path d="${insetSet(last.margin)}" fill="${GREEN}" fill-opacity=".18" stroke="${GREEN}" stroke-width="2" stroke-dasharray="7 5"/>`,
  `<polyline points="${steps.map((step) => place(step.x)).join(" ")}" stroke="${ORANGE}" stroke-width="2"/>`,
  ...steps.slice(0, -1).map((step) => dot(step.x, `r="4.5" fill="${ORANGE}"`)),
  dot(last.x, `r="5" fill="${BLUE}"`),
  dot(last.x, `r="10" stroke="${BLUE}" stroke-width="2"`),
  label("inset set", [0, -0.3], GREEN),
  label("feasible set", [0, -1.8], BLUE),
  label("iterates", [3.2, 1.15], ORANGE),
  `<path d="M${place([0.65, 1.8])}L${place([last.x[0] - 0.06, last.x[1] + 0.1])}" stroke="${BLUE}"/>`,
  label("stop once feasible", [-0.1, 1.92], BLUE),
  `<rect x="1" y="1" width="${WIDTH - 2}" height="${HEIGHT - 2}" stroke="${GREY}" stroke-opacity=".35"/>`,
];

writeFileSync(
  new URL("../public/inset.svg", import.meta.url),
  `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" width="480" height="320" fill="none" font-family="system-ui, sans-serif" font-size="20" font-weight="600" text-anchor="middle">
${elements.join("\n")}
</svg>
`,
);
