// Arguments and results are tensors in arrays and plain objects. A graph knows only the list of those tensors.

import { describe, isPlainObject } from "../../checks/options.js";
import { Tensor } from "../../tensor/tensor.js";

const MAX_DEPTH = 32;

/** Where the tensors lie in a nested value, and what else it holds. */
export type Nesting =
  | { readonly kind: "tensor" }
  | { readonly kind: "plain"; readonly value: unknown }
  | { readonly kind: "array"; readonly items: readonly Nesting[] }
  | { readonly kind: "object"; readonly entries: readonly (readonly [string, Nesting])[] };

/** Appends the tensors in `nested` to `tensors`, and gives their places. `subject` begins an error's message. */
export function takeTensors(subject: string, nested: unknown, tensors: Tensor[], depth: number = 0): Nesting {
  if (nested instanceof Tensor) {
    tensors.push(nested);
    return { kind: "tensor" };
  }
  if (nested === null || !["object", "function"].includes(typeof nested)) return { kind: "plain", value: nested };
  if (depth === MAX_DEPTH) throw new RangeError(`${subject} is nested more than ${MAX_DEPTH} deep, or holds itself`);
  const take = (item: unknown): Nesting => takeTensors(subject, item, tensors, depth + 1);
  if (Array.isArray(nested)) return { kind: "array", items: Array.from(nested, take) };
  if (isPlainObject(nested)) {
    return { kind: "object", entries: Object.entries(nested).map(([key, item]) => [key, take(item)]) };
  }
  throw new TypeError(`${subject} must be made of tensors, arrays and plain objects, got ${describe(nested)}`);
}

/** Builds the nested value again, around other tensors. */
export function placeTensors(nesting: Nesting, tensors: readonly Tensor[]): unknown {
  if (nesting.kind === "tensor") return tensors[0];
  let next = 0;
  function build(part: Nesting): unknown {
    switch (part.kind) {
      case "tensor":
        return tensors[next++];
      case "plain":
        return part.value;
      case "array":
        return part.items.map(build);
      case "object":
        return Object.fromEntries(part.entries.map(([key, item]) => [key, build(item)]));
    }
  }
  return build(nesting);
}
