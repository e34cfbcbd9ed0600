import type { Settings } from "./settings.js";

/** A model with settings that show it well. */
export interface Example {
  readonly title: string;
  readonly settings: Settings;
}

/** The settings that an example has unless it gives others. */
export const COMMON: Omit<Settings, "model"> = {
  tables: [],
  method: "penalty",
  penalty: "squares",
  barrier: "inverse",
  minimizer: "newton",
  margin: "adaptive",
  epsilon: 1,
  firstWeight: 0.01,
  factor: 3,
};

function example(title: string, settings: Partial<Settings>, model: string): Example {
  return { title, settings: { ...COMMON, ...settings, model: model.trimStart() } };
}

export const EXAMPLES: readonly Example[] = [
  example(
    "Crossing in",
    { firstWeight: 0.001, factor: 5 },
    `
# Iterates head for the inset set,
# and stop once they are feasible.
variables:
  x: { start: 4 }
  y: { start: 2 }
minimize: (x - 4)^2/10 + (y - 2)^2/2
subjectTo:
  oval: x^2/4 + y^2/2 <= 1
  cut: (y - x)/2 <= 0.8
`,
  ),
  example(
    "From inside",
    { method: "barrier", epsilon: 2, firstWeight: 10 },
    `
# A barrier keeps each iterate feasible,
# and fades until the gap is within ε.
variables:
  chairs: { start: 0.3 }
  tables: { start: 0.3 }
maximize: 2*chairs + 3*tables
subjectTo:
  wood: chairs + 2*tables <= 6
  labour: chairs + tables <= 4
  orders: 0 <= chairs <= 3.5
  stock: tables >= 0
`,
  ),
  example(
    "The paper's margin",
    { margin: "modulus" },
    `
# Theorem 3 picks the margin in advance.
# It needs a strictly feasible start.
variables:
  x: { start: 0 }
  y: { start: 0 }
minimize: x + y
subjectTo:
  - x^2 + y^2 <= 2
`,
  ),
  example(
    "A corner",
    { firstWeight: 0.02, factor: 5 },
    `
# Two constraints meet at the optimum.
variables:
  x: { start: 3 }
  y: { start: 3 }
minimize: ((x - 3)^2 + (y - 3)^2)/8
subjectTo:
  left: ((x + 1)^2 + y^2)/4 <= 1
  right: ((x - 1)^2 + (y + 1)^2)/5 <= 1
`,
  ),
  example(
    "Not convex",
    { epsilon: 0.2 },
    `
# A curved valley and a hole: the
# result claims only a local optimum.
variables:
  x: { start: 1 }
  y: { start: 1 }
minimize: (1 - x)^2 + 5*(y - x^2)^2
subjectTo:
  disc: (x + 0.5)^2 + y^2 <= 1
  hole: 4*((x + 0.7)^2 + y^2) >= 0.3
`,
  ),
  example(
    "Global search",
    { method: "global", epsilon: 1e-4 },
    `
# Boxes that cannot hold the optimum are
# discarded. Press Replay to watch.
variables:
  x: { min: -3, max: 3, start: 2 }
  y: { min: -2, max: 2, start: 1 }
minimize: sin(3*x)*cos(2*y) + x*y/9
subjectTo:
  oval: x^2/8 + y^2/4 <= 1
  hole: (x + 0.5)^2 + y^2 >= 1
`,
  ),
  example(
    "No solution",
    { method: "auto", epsilon: 1e-6 },
    `
# The result names the conflict.
variables:
  x: {}
  y: {}
minimize: x^2 + y
subjectTo:
  disc: x^2 + y^2 <= 1
  far: x + y >= 2
  harmless: x <= 5
`,
  ),
];
