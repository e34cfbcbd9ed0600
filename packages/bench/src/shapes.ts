import { InputError, type NumberRange, requireNumber } from "@inset/solver";

/** Returns a value of unknown origin as its type, or throws an `InputError` that names `path`. */
export type Shape<Value> = (value: unknown, path: string) => Value;

/** A shape for each member of an object. */
export type Shapes<Value> = { readonly [Key in keyof Value]-?: Shape<Value[Key]> };

function refuse(expected: string, path: string): never {
  throw new InputError(`must be ${expected}`, { path });
}

function entriesOf(value: unknown, path: string): [string, unknown][] {
  const isObject = typeof value === "object" && value !== null && !Array.isArray(value);
  return isObject ? Object.entries(value) : refuse("an object", path);
}

const inside = (path: string, key: string) => (path ? `${path}.${key}` : key);

export const text: Shape<string> = (value, path) =>
  typeof value === "string" ? value : refuse("a string", path);

export const flag: Shape<boolean> = (value, path) =>
  typeof value === "boolean" ? value : refuse("true or false", path);

export const callable: Shape<unknown> = (value, path) =>
  typeof value === "function" ? value : refuse("a function", path);

export function number(range?: NumberRange): Shape<number> {
  return (value, path) => requireNumber(path, value, range);
}

export function oneOf<const Choice extends string>(choices: readonly Choice[]): Shape<Choice> {
  return (value, path) =>
    choices.find((choice) => choice === value) ?? refuse(`one of ${choices.join(", ")}`, path);
}

export function optional<Value>(shape: Shape<Value>): Shape<Value | undefined> {
  return (value, path) => (value === undefined ? undefined : shape(value, path));
}

export function list<Value>(shape: Shape<Value>): Shape<Value[]> {
  return (value, path) =>
    Array.isArray(value)
      ? Array.from(value, (entry, index) => shape(entry, `${path}[${index}]`))
      : refuse("a list", path);
}

/** An object with any keys. */
export function dictionary<Value>(shape: Shape<Value>): Shape<Record<string, Value>> {
  return (value, path) =>
    Object.fromEntries(
      entriesOf(value, path).map(([key, entry]) => [key, shape(entry, inside(path, key))]),
    );
}

/** An object with these members, of which it makes a copy. Others are left out. */
export function object<Value>(shapes: Shapes<Value>): Shape<Value> {
  return (value, path) => {
    entriesOf(value, path);
    const members = Object.entries<Shape<unknown>>(shapes).map(([key, shape]) => [
      key,
      shape(Reflect.get(Object(value), key), inside(path, key)),
    ]);
    return Object.fromEntries(members.filter(([, member]) => member !== undefined));
  };
}

/** Like `object`, for what people write: any other member is taken for a mistake. */
export function closedObject<Value>(shapes: Shapes<Value>): Shape<Value> {
  return (value, path) => {
    for (const [key] of entriesOf(value, path)) {
      if (Object.hasOwn(shapes, key)) continue;
      const reason = `is unknown. The keys are ${Object.keys(shapes).join(", ")}`;
      throw new InputError(reason, { path: inside(path, key) });
    }
    return object(shapes)(value, path);
  };
}
