import { InputError } from "@inset/core";
import { suggestion } from "@inset/core/internal";
import { countOf } from "./axes.js";
import { formulaFunctions } from "./functions.js";
import { type Site, Terms } from "./generators.js";
import { requireFinite } from "./operations.js";
import type { Scope } from "./scope.js";
import { axesOf, listOf, shapedAs, vectorOf } from "./shaped.js";
import type { Call } from "./syntax.js";
import { Collection, Member, type Value } from "./values.js";

/** The names of infinity, as the order of a norm. */
export const infinityNames = ["inf", "Inf", "Infinity"];

/** The functions that give a model its structure, and `if`, which the parser knows. */
const structuralNames = ["range", "len", "if"];

/** Whether formulas can call a name. */
export function isFunction(name: string): boolean {
  return formulaFunctions().has(name) || structuralNames.includes(name);
}

/** The value of a call. */
export function applyCall(site: Site, call: Call, values: readonly Value[]): Value {
  const { scope } = site;
  const { name, count, decimalComma, lastWord } = call;
  if (name === "range") return range(scope, values);
  if (name === "len") return scope.builder.constant(lengthOf(values));
  const callee = formulaFunctions().get(name);
  if (!callee) {
    const advice = scope.has(name)
      ? `. To multiply, write ${name}*(…)`
      : suggestion(name, [...formulaFunctions().keys(), ...structuralNames]);
    throw new InputError(`"${name}" is not a function${advice}`);
  }
  // With two arguments, as in max(0,1 - x), the comma is needed and so cannot be a decimal one.
  if (decimalComma !== undefined && count > (callee.arity ?? 2)) {
    site.position = decimalComma;
    throw new InputError(
      "this may be a decimal comma: write decimals with a point, and put a space after a comma",
    );
  }
  site.position = call.opening;
  if (callee.arity !== undefined && count !== callee.arity) {
    const expected = callee.arity === 1 ? "1 argument" : `${callee.arity} arguments`;
    throw new InputError(`${name} takes ${expected}, but has ${count}`);
  }
  const { builder } = scope;
  const operands = values.map((value) => site.nodesOf(value));
  const [first] = operands;
  if (callee.reduces && count === 1 && first instanceof Terms && first.termAxes.length > 0) {
    const nodes = acrossTerms(first).map((line) => callee.apply(builder, [vectorOf(line)], false));
    return requireFinite(builder, shapedAs(first.termAxes, nodes.flatMap(listOf)));
  }
  const endsInLiteral =
    lastWord !== undefined &&
    (infinityNames.includes(lastWord) ? !scope.has(lastWord) : !Number.isNaN(Number(lastWord)));
  return requireFinite(builder, callee.apply(builder, operands, endsInLiteral));
}

/** For each entry of a term, that entry of every term. So the sum of vectors is a vector. */
function acrossTerms({ nodes, termAxes }: Terms): number[][] {
  const lines = Array.from({ length: countOf(termAxes) }, (): number[] => []);
  for (let entry = 0; entry < nodes.length; entry++) lines[entry % lines.length].push(nodes[entry]);
  return lines;
}

/** As Python's: `range(stop)`, `range(start, stop)` or `range(start, stop, step)`. */
function range(scope: Scope, values: readonly Value[]): Collection {
  if (values.length > 3)
    throw new InputError(`range takes 1 to 3 arguments, but has ${values.length}`);
  const numbers = values.map((value) => scope.numberOf(value, "an argument of range"));
  const fraction = numbers.find((value) => !Number.isInteger(value));
  if (fraction !== undefined) throw new InputError(`range takes whole numbers, not ${fraction}`);
  const [start, stop, step = 1] = numbers.length === 1 ? [0, numbers[0]] : numbers;
  if (step === 0) throw new InputError("the step of a range cannot be 0");
  const length = Math.max(0, Math.ceil((stop - start) / step));
  return new Collection({ length }, (position) => start + position * step);
}

function lengthOf([value, ...others]: readonly Value[]): number {
  if (others.length > 0 || typeof value === "number" || value instanceof Member) {
    throw new InputError("len takes one set, vector or matrix");
  }
  return (value instanceof Collection ? value.axis : axesOf(value)[0]).length;
}
