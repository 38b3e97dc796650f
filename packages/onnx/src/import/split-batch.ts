// Runs a model whose file fixes its batch size on a batch of any other size.

import { cat, type Tensor } from "@x/core";
import { describe, formatShape } from "@x/core/internal";
import type { OnnxInput } from "./declarations.js";

/** The first size of all the inputs, or null if it is free in all. */
export function fixedBatchSize(inputs: readonly OnnxInput[]): number | null {
  const sizes = inputs.map(({ shape }) => (typeof shape?.[0] === "number" ? shape[0] : null));
  const odd = inputs.find((_, index) => sizes[index] !== sizes[0] || sizes[index] === 0);
  if (!odd) return sizes[0] ?? null;
  throw new RangeError(`splitBatch needs every input to begin with the batch, which ${describe(odd.name)} does not`);
}

/** Calls `run` on parts of `size` samples, and joins the results. */
export function runInParts(op: string, inputs: Tensor[], size: number, run: (part: Tensor[]) => Tensor[]): Tensor[] {
  const total = inputs[0].shape[0];
  if (!total || total % size !== 0 || inputs.some(({ shape }) => shape[0] !== total)) {
    const shapes = inputs.map(({ shape }) => formatShape(shape)).join(", ");
    throw new RangeError(`${op}: the inputs must share a batch size that is a multiple of ${size}, got ${shapes}`);
  }
  const parts = inputs.map((input) => input.split(size));
  const results = parts[0].map((_, index) => run(parts.map((pieces) => pieces[index])));
  return results[0].map(({ shape }, position) => {
    if (shape[0] === size) return cat(results.map((outputs) => outputs[position]));
    throw new RangeError(`${op}: splitBatch needs every output to begin with the batch, got ${formatShape(shape)}`);
  });
}
