import { median } from "@inset/bench";
import { model, type Result, type SolveOptions, solve, Vector } from "@inset/solver";
import { section } from "../section.js";
import { timed } from "./timing.js";

const HORIZONS = [20, 100, 500];
const STEP = 0.05;
const CONTROL_STEPS = 20;
const EPISODES = 9;
const WARMING_EPISODES = 3;

/** Steers a pendulum to hang at rest, with limits on torque and speed. `state` is measured. */
function controller(horizon: number) {
  return model({
    variables: {
      angle: { size: horizon },
      speed: { size: horizon, min: -1.5, max: 1.5 },
      torque: { size: horizon, min: -2, max: 2 },
    },
    parameters: { state: [1, 0] },
    minimize: ({ angle, speed, torque }) =>
      angle.square().times(10).plus(speed.square()).plus(torque.square().times(0.1)).sum(),
    subjectTo: ({ angle, speed, torque, state }) => {
      const lastAngle = Vector.of([state.at(0), angle.slice(0, -1)]);
      const lastSpeed = Vector.of([state.at(1), speed.slice(0, -1)]);
      const acceleration = torque.minus(lastAngle.sin().times(4));
      return [
        speed.equals(lastSpeed.plus(acceleration.times(STEP))),
        angle.equals(lastAngle.plus(speed.times(STEP))),
      ];
    },
  });
}

type Solve = ReturnType<typeof timed<Result<{ angle: number[]; speed: number[] }>>>;

/** The last plan, one step on: each vector of variables or rows drops its first entry. */
function advanced({ x, y }: Pick<Result, "x" | "y">, horizon: number) {
  const shift = (entries: readonly number[]) =>
    entries.map((entry, index) => ((index + 1) % horizon === 0 ? entry : entries[index + 1]));
  return { x: shift(x), y: shift(y) };
}

const WAYS = ["first", "reused", "warm", "shifted"] as const;

/** One closed loop. Each state is the predicted one, disturbed, and is solved in every way. */
function episode(horizon: number): Record<(typeof WAYS)[number], Solve>[] {
  const problem = controller(horizon);
  let last = solve(problem);
  return Array.from({ length: CONTROL_STEPS }, (_, step) => {
    const state = [last.values.angle[0], last.values.speed[0] + 0.02 * Math.sin(3 * step)];
    const again = (options?: SolveOptions) => solve(problem.withParameters({ state }), options);
    const first = timed(() => solve(controller(horizon).withParameters({ state })));
    const reused = timed(() => again());
    const warm = timed(() => again({ warmStart: last }));
    const shifted = timed(() => again({ warmStart: advanced(last, horizon) }));
    last = shifted.value;
    return { first, reused, warm, shifted };
  });
}

/** What new parameters and a warm start save in model-predictive control. */
export function run(): string[] {
  for (let round = 0; round < WARMING_EPISODES; round++) episode(HORIZONS[0]);
  const table = HORIZONS.map((horizon) => {
    const episodes = Math.ceil((EPISODES * HORIZONS[0]) / horizon);
    const steps = Array.from({ length: episodes }, () => episode(horizon)).flat();
    const [first, reused, warm, shifted] = WAYS.map((way) => ({
      time: median(steps.map((step) => step[way].milliseconds)),
      iterations: median(steps.map((step) => step[way].value.counts.iterations)),
    }));
    const solves = steps.flatMap((step) => Object.values(step));
    const differences = steps.map((step) =>
      Math.abs(step.shifted.value.objective / step.first.value.objective - 1),
    );
    return {
      Horizon: horizon,
      Solved: `${solves.filter(({ value }) => value.status === "solved").length}/${solves.length}`,
      "First, ms": first.time,
      "Speed-up: new data": first.time / reused.time,
      "From the last plan": first.time / warm.time,
      "From the shifted plan": first.time / shifted.time,
      Iterations: [first, warm, shifted].map(({ iterations }) => iterations).join(", "),
      "Objectives differ by": Math.max(...differences),
    };
  });
  return [section("Re-solving. Medians; a first solve includes building the model.", table)];
}
