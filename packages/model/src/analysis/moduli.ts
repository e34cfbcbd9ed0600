import type { Lagrangian } from "@inset/core";
import { floats } from "@inset/core/internal";
import { Definiteness } from "./definiteness.js";
import { HessianBound } from "./hessian-bound.js";
import { point } from "./interval.js";
import type { Region } from "./region.js";
import type { Term } from "./sweep.js";

/** A diagonal below the Hessian of a convex Lagrangian, found block by block. */
export function findModuli(region: Region, lagrangian: Lagrangian): Float64Array {
  const { roots, variables } = region.definition;
  const { objectiveWeight, multipliers, penalties } = lagrangian;
  const moduli = floats(variables.lower.length);
  const bound = new HessianBound(region);
  const terms: Term[] = [];
  for (let index = 0; index < roots.length; index++) {
    const weight = index < multipliers.length ? multipliers[index] : objectiveWeight;
    if (weight === 0) continue;
    bound.addQuadraticTerms(index, weight);
    if (roots[index] >= 0) terms.push({ node: roots[index], weight: point(weight) });
  }
  if (!bound.addTerms(terms, false)) return moduli;
  penalties?.forEach((weight, row) => {
    if (weight > 0) addSquaredRow(bound, region, row, weight);
  });

  const { singles, blocks } = bound.blocks();
  singles.values.forEach((entry, index) => {
    if (entry > 0) moduli[singles.variables[index]] = entry;
  });
  // The larger the moduli of a varying Hessian, the smaller the box on which they need hold.
  const sharp = terms.length > 0 && region.box !== variables;
  const definiteness = new Definiteness();
  for (const block of blocks) {
    definiteness.moduli(block, sharp)?.forEach((modulus, row) => {
      moduli[block.variables[row]] = modulus;
    });
  }
  return moduli;
}

function addSquaredRow(bound: HessianBound, region: Region, row: number, weight: number): void {
  const { roots, linear } = region.definition;
  const slopes = roots[row] < 0 ? [] : bound.slopes(roots[row]);
  for (let entry = linear.rowStarts[row]; entry < linear.rowStarts[row + 1]; entry++) {
    const variable = linear.columns[entry];
    if (region.isFixed(variable)) continue;
    slopes.push({ variable, weight: point(linear.values[entry]) });
  }
  bound.addSquare(slopes, weight);
}
