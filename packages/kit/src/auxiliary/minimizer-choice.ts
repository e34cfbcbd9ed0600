import { type Aggregator, InputError, type Minimizer } from "@inset/core";
import { requirePart } from "@inset/core/internal";

/** A minimizer, or a choice of one for each step k. */
export type MinimizerChoice = Minimizer | ((step: number) => Minimizer);

const SMOOTHNESS = ["kinked", "differentiable", "twice-differentiable"];

/** The minimizer for each step. One that needs a smoother function than this is refused. */
export function minimizersFor(
  aggregator: Aggregator,
  choice: MinimizerChoice,
): (step: number) => Minimizer {
  function checked(minimizer: Minimizer): Minimizer {
    requirePart("minimizer", minimizer, "minimizer");
    const { name, smoothness } = aggregator;
    if (SMOOTHNESS.indexOf(minimizer.needs) <= SMOOTHNESS.indexOf(smoothness)) return minimizer;
    const [fault, instead] =
      smoothness === "kinked"
        ? ["has kinks", "levelBundle() or nelderMead()"]
        : ["has no bounded second derivative", "bfgs() or lbfgs()"];
    throw new InputError(
      `${minimizer.name} needs a ${minimizer.needs} function, but ${name} ${fault}. Use a smoother function, or as the minimizer ${instead}`,
      { path: "minimizer" },
    );
  }
  if (typeof choice === "function") return (step) => checked(choice(step));
  checked(choice);
  return () => choice;
}
