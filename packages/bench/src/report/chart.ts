import { type PlotOptions, plot } from "@observablehq/plot";
import { parseHTML } from "linkedom";
import { printable } from "./table.js";

const SVG = "http://www.w3.org/2000/svg";
/** Okabe and Ito's colours, which most colour-blind readers can tell apart. */
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#000000"];
const DASHES = ["none", "7 3", "2 3", "9 3 2 3", "4 4"];
const FONT_SIZE = 12;
const LINE_HEIGHT = 20;
const SWATCH = 28;

/** The most solvers that one figure can tell apart. */
export const MOST_SERIES = 12;

/** How the solver in this place is drawn. Lines differ in dashes too, for print. */
export function strokeOf(index: number) {
  return {
    stroke: COLOURS[index % COLOURS.length],
    strokeDasharray: DASHES[index % DASHES.length],
  };
}

/** What a chart shows. */
export interface Chart extends Omit<PlotOptions, "legend"> {
  readonly width: number;
  readonly height: number;
  /** The solvers to name beside it, each at the place that sets its stroke. */
  readonly legend?: readonly (string | undefined)[];
}

/** A chart as an SVG document. Plot's own legends are HTML, which an exported figure would lose. */
export function drawChart({ legend = [], ...options }: Chart): string {
  const { document } = parseHTML("<html></html>");
  const svg = plot({ document, ...options });
  const element = (tag: string, attributes: Attributes) =>
    assign(document.createElementNS(SVG, tag), attributes);
  const [left, { height }] = [options.width, options];
  let [width, y] = [left, LINE_HEIGHT];
  legend.forEach((name, index) => {
    if (name === undefined) return;
    y += LINE_HEIGHT;
    const { stroke, strokeDasharray } = strokeOf(index);
    const line = { d: `M${left},${y - 4}h${SWATCH}`, stroke, "stroke-dasharray": strokeDasharray };
    const label = element("text", { x: left + SWATCH + 6, y, "text-anchor": "start" });
    label.textContent = printable(name);
    svg.append(element("path", { ...line, "stroke-width": 2 }), label);
    width = Math.max(width, Math.ceil(left + SWATCH + 16 + 0.6 * FONT_SIZE * name.length));
  });
  const bottom = Math.max(height, y + LINE_HEIGHT);
  svg.prepend(element("rect", { width, height: bottom, fill: "white" }));
  const frame = { xmlns: SVG, width, height: bottom, viewBox: `0 0 ${width} ${bottom}` };
  return assign(svg, { ...frame, "font-size": FONT_SIZE, color: "black" }).outerHTML;
}

type Attributes = Readonly<Record<string, string | number>>;

function assign(element: Element, attributes: Attributes): Element {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  return element;
}
