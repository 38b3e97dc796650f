// Splits nested state into JSON and named tensors, and puts it together again.

import { Tensor } from "@x/core";
import { describe, isPlainObject } from "@x/core/internal";

/** Nested state as JSON. Every object is a tag, so no key of a user's can be taken for one. */
export type Outline =
  | null
  | boolean
  | number
  | string
  | Outline[]
  | { entries: [string, Outline][] }
  | { tensor: string }
  | { number: string }
  | { bigint: string }
  | { undefined: true };

const MAX_DEPTH = 100;

/** The state of a module, optimizer, scheduler, loader or generator. Any other value is its own state. */
export function stateOf(value: unknown): unknown {
  const { stateDict, getState } = Object(value);
  const read = stateDict ?? getState;
  return typeof read === "function" ? read.call(value) : value;
}

/** The outline of `state`, and its tensors under the dotted paths that lead to them. */
export function takeApart(op: string, state: unknown): [Outline, Map<string, Tensor>] {
  const tensors = new Map<string, Tensor>();
  function outline(given: unknown, path: readonly string[]): Outline {
    if (path.length > MAX_DEPTH)
      throw new RangeError(`${op}: ${describe(path[0])} holds itself, or is nested too deeply`);
    const value = stateOf(given);
    if (value instanceof Tensor) {
      let name = path.join(".");
      while (tensors.has(name) || name === "__metadata__") name += "'";
      tensors.set(name, value);
      return { tensor: name };
    }
    if (value === undefined) return { undefined: true };
    if (value === null || typeof value === "string" || typeof value === "boolean") return value;
    if (typeof value === "bigint") return { bigint: String(value) };
    if (Object.is(value, -0)) return { number: "-0" };
    if (typeof value === "number") return Number.isFinite(value) ? value : { number: String(value) };
    if (Array.isArray(value)) return Array.from(value, (item, index) => outline(item, [...path, String(index)]));
    if (isPlainObject(value)) {
      return { entries: Object.entries(value).map(([key, item]) => [key, outline(item, [...path, key])]) };
    }
    throw new TypeError(`${op}: cannot save ${describe(value)} at ${describe(path.join("."))}`);
  }
  return [outline(state, []), tensors];
}

/** The state that `takeApart` was given. */
export function putTogether(outline: Outline, tensors: ReadonlyMap<string, Tensor>): unknown {
  if (typeof outline !== "object" || outline === null) return outline;
  if (Array.isArray(outline)) return outline.map((item) => putTogether(item, tensors));
  if ("entries" in outline)
    return Object.fromEntries(outline.entries.map(([key, item]) => [key, putTogether(item, tensors)]));
  if ("number" in outline) return Number(outline.number);
  if ("bigint" in outline) return BigInt(outline.bigint);
  if ("undefined" in outline) return undefined;
  if (tensors.has(outline.tensor)) return tensors.get(outline.tensor);
  throw new Error(`it lacks the tensor ${describe(outline.tensor)}`);
}

/** A copy of some state that later training does not change. */
export function snapshot<State>(op: string, state: unknown): State {
  const [outline, tensors] = takeApart(op, state);
  return putTogether(outline, new Map([...tensors].map(([name, value]) => [name, value.detach().clone()]))) as State;
}
