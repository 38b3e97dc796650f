// The names of an exported model's inputs, outputs and initializers.

import type { Tensor } from "@x/core";
import { describe, isSameView, type Nesting } from "@x/core/internal";
import { Module, Parameter } from "@x/nn";

/** For each tensor, the keys of the objects that it lies in. */
function keysAround(nesting: Nesting): string[][] {
  if (nesting.kind === "tensor") return [[]];
  if (nesting.kind === "array") return nesting.items.flatMap(keysAround);
  if (nesting.kind === "plain") return [];
  return nesting.entries.flatMap(([key, item]) => keysAround(item).map((keys) => [key, ...keys]));
}

/** The names that an option gives, or else a tensor's key in an object, or else `stem` and a number. */
export function readNames(
  op: string,
  stem: "input" | "output",
  given: readonly string[] | undefined,
  nesting: Nesting,
): string[] {
  const bases = keysAround(nesting).map((keys) => keys.join(".") || stem);
  if (given === undefined) {
    return bases.map((base, index) => (bases.indexOf(base) === bases.lastIndexOf(base) ? base : `${base}_${index}`));
  }
  if (!Array.isArray(given) || !given.every((name) => typeof name === "string" && name !== "")) {
    throw new TypeError(`${op}: ${stem}Names must be an array of names, got ${describe(given)}`);
  }
  if (given.length === bases.length) return [...given];
  throw new RangeError(`${op}: ${stem}Names has ${given.length} names for ${bases.length} tensors`);
}

/** The state of a model, by which its tensors are named. */
export class StateNames {
  readonly #entries: [string, Tensor][];
  readonly #anonymous: [string, Tensor][] = [];

  constructor(model: unknown) {
    this.#entries = model instanceof Module ? Object.entries(model.stateDict()) : [];
  }

  /** The keys of the state. */
  get keys(): string[] {
    return this.#entries.map(([key]) => key);
  }

  /** The key of `tensor`. A parameter that a function closes over has none, and gets a number. */
  nameOf(tensor: Tensor): string | undefined {
    const known = [...this.#entries, ...this.#anonymous].find(([, entry]) => isSameView(entry, tensor));
    if (known || !(tensor instanceof Parameter)) return known?.[0];
    const name = `parameters.${this.#entries.length + this.#anonymous.length}`;
    this.#anonymous.push([name, tensor]);
    return name;
  }
}

/** Throws unless each of the graph's names stands for one value. */
export function checkDistinct(op: string, names: readonly string[]): void {
  const seen = new Set<string>();
  for (const name of names) {
    if (seen.has(name)) {
      throw new RangeError(
        `${op}: two of the inputs, outputs and weights are named ${describe(name)}; set inputNames and outputNames`,
      );
    }
    seen.add(name);
  }
}
