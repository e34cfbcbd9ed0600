// Tests of types. `tsc` compiles this file, and nothing runs it.
import {
  type AnyShape,
  type Expression,
  Matrix,
  type Model,
  type ModelSpecification,
  type ModelValues,
  model,
  type ParameterValues,
  type Scalar,
  type Shaped,
  solve,
  type Tensor,
  type VariableSpecifications,
  Vector,
} from "@inset/solver";

type Same<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** `typeOf(value).is<Type>(true)` compiles only if the two types are the same. */
declare function typeOf<Found>(value: Found): { is<Wanted>(same: Same<Found, Wanted>): void };

declare const names: string[];
declare const lengths: number[];

const shaped = model({
  sets: { plants: ["north", "south"], years: [2030, 2040], names },
  tables: { columns: { t: [1, 2] }, records: [{ t: 1, note: "a" }] },
  parameters: {
    n: 3,
    half: "n/2",
    list: [1, 2],
    grid: [[1, 2]],
    supply: { north: 1, south: 2 },
    cost: { north: { a: 1 }, south: { a: 2 } },
  },
  variables: {
    x: {},
    v: { size: 2, min: [0, 1] },
    path: { size: "n + 1" },
    made: { size: "plants", max: { north: 1, south: 2 } },
    plan: { size: ["plants", "n"] },
    cube: { size: [2, "years", "names"] },
    span: { size: ["range(3, 6)", "len(records.t)", "records.note"] },
    free: { size: lengths },
  },
  expressions: { text: "2*x", total: ({ v }) => v.sum(), twice: ({ v }) => v.times(2) },
  minimize: (symbols) => {
    const { x, v, plan, cube, supply, text } = symbols;
    typeOf(x).is<Scalar>(true);
    typeOf(symbols.path).is<Vector>(true);
    typeOf(plan).is<Matrix>(true);
    typeOf(cube).is<Tensor>(true);
    typeOf(symbols.n).is<Scalar>(true);
    typeOf(symbols.half).is<AnyShape>(true);
    typeOf(supply).is<Vector>(true);
    typeOf(symbols.grid).is<Matrix>(true);
    typeOf(symbols.cost).is<Matrix>(true);
    typeOf(symbols.plants).is<readonly ("north" | "south")[]>(true);
    typeOf(symbols.columns.t).is<Vector>(true);
    typeOf(symbols.records.t).is<Vector>(true);
    typeOf(symbols.records.note).is<readonly string[]>(true);
    typeOf(symbols.total).is<Scalar>(true);
    typeOf(symbols.twice).is<Vector>(true);
    typeOf(text.exp().sum()).is<Scalar>(true);

    typeOf(x.times(2)).is<Scalar>(true);
    typeOf(x.times(x)).is<Scalar>(true);
    typeOf(x.times(v)).is<Vector>(true);
    typeOf(v.times(x)).is<Vector>(true);
    typeOf(x.minus([1, 2])).is<Vector>(true);
    typeOf(x.pow(plan)).is<Matrix>(true);
    typeOf(x.apply("max", v)).is<Vector>(true);
    typeOf(x.constant([[1]])).is<Matrix>(true);
    typeOf(plan.matmul(v)).is<Vector>(true);
    typeOf(plan.matmul(plan.transpose())).is<Matrix>(true);
    typeOf(Matrix.of([v, [1, x]]).row(0)).is<Vector>(true);
    typeOf(Vector.of({ a: x }).at("a")).is<Scalar>(true);
    // @ts-expect-error: a vector does not combine with a matrix
    v.plus(plan);
    // @ts-expect-error: a scalar has no entries
    x.at(0);
    // @ts-expect-error: no such column
    symbols.columns.time;
    // @ts-expect-error: no such name
    symbols.unknown;
    return text;
  },
  subjectTo: ({ plants, plan, supply }) => ({
    stock: Object.fromEntries(plants.map((p) => [p, plan.row(p).sum().atMost(supply.at(p))])),
  }),
});

const { values } = solve(shaped);
typeOf(values.x).is<number>(true);
typeOf(values.v).is<number[]>(true);
typeOf(values.path).is<number[]>(true);
typeOf(values.made).is<{ north: number; south: number }>(true);
typeOf(values.plan).is<{ north: number[]; south: number[] }>(true);
typeOf(values.cube[0][2030]).is<{ [label: string]: number }>(true);
typeOf(values.span).is<Record<string, Record<string, number>[]>>(true);
typeOf(values.free).is<Shaped>(true);

shaped.withParameters({ n: 4, list: Float64Array.of(3, 4), grid: [[5, 6]] });
shaped.withParameters({ supply: { south: 5, north: 6 }, columns: [{ t: 3 }, { t: 4 }] });
shaped.withParameters({ names: ["other"] });
// @ts-expect-error: the type of the values has these labels
shaped.withParameters({ plants: ["east"] });
// @ts-expect-error: a label is missing
shaped.withParameters({ supply: { south: 5 } });
// @ts-expect-error: a matrix stays a matrix
shaped.withParameters({ grid: [5, 6] });
// @ts-expect-error: no such parameter
shaped.withParameters({ m: 1 });
// @ts-expect-error: the objective is one number
model({ variables: { v: { size: 2 } }, minimize: ({ v }) => v });

// Outside a call, the compiler forgets which string a size is.
const stored = { sets: { names }, variables: { v: { size: "names" } }, minimize: 0 };
typeOf(solve(model(stored)).values.v).is<number[] | Record<string, number>>(true);

// Code that names fewer type arguments, or is generic in them.
export const plain: Model<{ x: number; v: number[] }, { k: number }> = model({
  variables: { x: {}, v: { size: 2 } },
  parameters: { k: 1 },
  minimize: "x",
});

export function build<V extends VariableSpecifications, P extends ParameterValues>(
  specification: ModelSpecification<V, P>,
): Model<ModelValues<V>, P> {
  return model(specification);
}

export function add<Self, Operand>(a: Expression<Self, Operand>, b: Operand): Self {
  return a.plus(b);
}

export const sum = (x: Scalar, terms: (Scalar | number)[]): Scalar =>
  terms.reduce<Scalar>((total, term) => add(total, term).apply("max", 0, x).apply("tanh"), x);

declare const loose: ModelSpecification;
typeOf(solve(model(loose)).values.anything).is<number>(true);
model(loose).withParameters({ a: 1, b: [1, 2], c: [[1]] });
