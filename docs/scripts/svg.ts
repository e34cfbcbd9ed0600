import { writeFileSync } from "node:fs";
import { type drawingOf, HEIGHT, WIDTH } from "../playground/drawing.js";
import type { Point } from "../playground/frames.js";

// Mid-tones, which show on white and on black: an image cannot see the theme of its page.
const GREY = "#7d8590";
export const BLUE = "#2386de";
export const GREEN = "#0b9a6d";
export const ORANGE = "#e8590c";
export const VIOLET = "#9468f0";

/** SVG elements, placed by the coordinates of a drawing's model. */
export function marksOn({ x, y, contours, insetSet }: ReturnType<typeof drawingOf>) {
  const place = (point: Point) => [x(point[0]).toFixed(1), y(point[1]).toFixed(1)];
  return {
    /** The objective's contours, the feasible set and the inset set. */
    sets: (margin: number) => [
      `<path d="${contours.join("")}" stroke="${GREY}" stroke-opacity=".35"/>`,
      `<path d="${insetSet(0)}" fill="${BLUE}" fill-opacity=".15" stroke="${BLUE}" stroke-width="2"/>`,
      `<path d="${insetSet(margin)}" fill="${GREEN}" fill-opacity=".18" stroke="${GREEN}" stroke-width="2" stroke-dasharray="7 5"/>`,
    ],
    line: (points: readonly Point[], colour: string, width = 2) =>
      `<polyline points="${points.map(place).join(" ")}" stroke="${colour}" stroke-width="${width}"/>`,
    dot(point: Point, attributes: string) {
      const [cx, cy] = place(point);
      return `<circle cx="${cx}" cy="${cy}" ${attributes}/>`;
    },
    label(text: string, point: Point, colour: string) {
      const [left, top] = place(point);
      return `<text x="${left}" y="${top}" fill="${colour}">${text}</text>`;
    },
  };
}

/** Writes a picture into `public`. */
export function save(file: string, title: string, elements: readonly string[]): void {
  writeFileSync(
    new URL(`../public/${file}`, import.meta.url),
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" width="480" height="320" fill="none" font-family="system-ui, sans-serif" font-size="22" font-weight="600" text-anchor="middle">
<title>${title}</title>
${elements.join("\n")}
<rect x="1" y="1" width="${WIDTH - 2}" height="${HEIGHT - 2}" stroke="${GREY}" stroke-opacity=".35"/>
</svg>
`,
  );
}
