function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(a[i] !== b[j])));
    row = next;
  }
  return row[b.length];
}

/** The entry of `known` that `name` was most likely meant to be. */
export function nearestName(name: string, known: readonly string[]): string | undefined {
  const distances = known.map((entry) => editDistance(name.slice(0, 64).toLowerCase(), entry.toLowerCase()));
  return known[distances.indexOf(Math.min(...distances))];
}

/** A short description of a wrong value, for error messages. */
export function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, 80));
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  return Array.isArray(value) ? "an array" : `an instance of ${value.constructor?.name ?? "Object"}`;
}

/** Whether `value` is an object literal rather than an array or an instance. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** One default for every option; `undefined` where an option has none. */
export type Defaults<Options> = { [Key in keyof Required<Options>]: Options[Key] | undefined };

/** `Options` in which those that have a default are always present. */
export type WithDefaults<Options, Given> = {
  [Key in keyof Required<Options>]: undefined extends Given[Key & keyof Given]
    ? Options[Key] | undefined
    : Exclude<Options[Key], undefined>;
};

/** Fills in `defaults`, which must list every option. An unknown option throws and names the nearest known one. */
export function readOptions<Options extends object, const Given extends Defaults<Options>>(
  op: string,
  options: Options | undefined,
  defaults: Given,
): WithDefaults<Options, Given> {
  if (options === undefined) return defaults as WithDefaults<Options, Given>;
  if (!isPlainObject(options)) throw new TypeError(`${op}: expected an options object, got ${describe(options)}`);
  const merged: Record<string, unknown> = { ...defaults };
  for (const key of Object.keys(options)) {
    if (!Object.hasOwn(defaults, key)) {
      const nearest = nearestName(key, Object.keys(defaults));
      throw new TypeError(`${op}: unknown option ${describe(key)}${nearest ? `; did you mean "${nearest}"?` : ""}`);
    }
    const value = options[key];
    // "false" and 0 would otherwise pass for flags without a word.
    if (typeof merged[key] === "boolean" && value !== undefined && typeof value !== "boolean") {
      throw new TypeError(`${op}: ${key} must be true or false, got ${describe(value)}`);
    }
    if (value !== undefined) merged[key] = value;
  }
  return merged as WithDefaults<Options, Given>;
}

/** Reads `x.sum(1)` and `x.sum([0, 1])` as `{ dim }`, or as the option `key`. */
export function bareDim<Options extends object>(
  options: Options | number | readonly number[] | undefined,
  key: string = "dim",
): Options | undefined {
  return (typeof options === "number" || Array.isArray(options) ? { [key]: options } : options) as Options | undefined;
}
