/** Each kind of part: the setting that chooses it, and the members by which it is recognised. */
export const kinds = {
  method: { setting: "method", members: ["run"] },
  penalty: { setting: "penalty", members: ["value", "differentiate", "safeLevel"] },
  barrier: { setting: "barrier", members: ["value", "differentiate", "level"] },
  "margin rule": { setting: "margin", members: ["prepare"] },
  "error bound": { setting: "sigma", members: ["value", "inverse"] },
  "error bound estimator": { setting: "sigma", members: ["estimate"] },
  "penalty schedule": { setting: "schedule", members: ["weight"] },
  "barrier schedule": { setting: "schedule", members: ["weight"] },
  "barrier update": { setting: "update", members: ["prepare"] },
  "step acceptance": { setting: "acceptance", members: ["prepare"] },
  minimizer: { setting: "minimizer", members: ["minimize"] },
  "line search": { setting: "lineSearch", members: ["search"] },
  "linear solver": { setting: "linearSolver", members: ["analyze"] },
  "bounding rule": { setting: "bounds", members: ["prepare"] },
  "branching rule": { setting: "branching", members: ["prepare"] },
} as const;

/** A kind of part. */
export type Kind = keyof typeof kinds;

/** The kinds, in the order in which they are listed. */
export const kindNames = /* @__PURE__ */ Object.keys(kinds) as Kind[];

/** Whether an option's type is a kind of part. */
export function isKind(type: string): type is Kind {
  return Object.hasOwn(kinds, type);
}

/** Whether a value has a name, and the functions that the contract of this kind asks for. */
export function isOfKind(value: unknown, kind: Kind): boolean {
  if (typeof value !== "object" || value === null) return false;
  const has = (member: string, type: string) => typeof Reflect.get(value, member) === type;
  return has("name", "string") && kinds[kind].members.every((member) => has(member, "function"));
}
