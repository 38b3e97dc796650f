// Decides which stored tensors are trained, which are only saved, and which are constants of the graph.

import { noGrad, type Tensor } from "@x/core";
import type { Analysis } from "./analysis.js";
import type { Dialect } from "./node-reader.js";
import type { Program } from "./program.js";

/** An initializer that is part of the module's state. */
export interface StateEntry {
  readonly slot: number;
  readonly key: string;
  readonly tensor: Tensor;
  readonly isTrained: boolean;
}

function runningStatistics({ steps }: Program): Set<number> {
  const norms = steps.filter(({ opType }) => opType === "BatchNormalization");
  // PyTorch's exporter stores equal tensors once, and passes them on through Identity.
  const copies = new Map(steps.filter(({ opType }) => opType === "Identity").map((step) => [step.outputs[0], step]));
  const slots = norms.flatMap(({ inputs }) => inputs.slice(3).map(({ slot }) => slot));
  return new Set(slots.map((slot) => copies.get(slot)?.inputs[0].slot ?? slot));
}

/** A mask of infinities would turn into NaN under weight decay. */
function hasOnlyFiniteValues(tensor: Tensor): boolean {
  return tensor.numel() === 0 || noGrad(() => [tensor.amin(), tensor.amax()].every((x) => Number.isFinite(x.item())));
}

/** PyTorch stores the numbers in a model's code, such as attention's scale, as initializers of no submodule. */
function isPyTorchLiteral(name: string, tensor: Tensor): boolean {
  return tensor.ndim === 0 ? !name.includes(".") : tensor.numel() === 1 && /^val_\d+$/.test(name);
}

/** Sorts `tensors`, which are those of `program.stored`, into state and constants. */
export function sortStored(
  program: Program,
  { forSettings }: Analysis,
  tensors: readonly Tensor[],
  { isFromPyTorch }: Dialect,
): { state: StateEntry[]; constants: Map<number, Tensor> } {
  const statistics = runningStatistics(program);
  const state = new Map<string, StateEntry>();
  const constants = new Map<number, Tensor>();
  for (const [index, { slot, name }] of program.stored.entries()) {
    const tensor = tensors[index];
    if (name === undefined || !tensor.isFloatingPoint() || forSettings.has(slot)) {
      constants.set(slot, tensor);
      continue;
    }
    const isLiteral = isFromPyTorch && isPyTorchLiteral(name, tensor);
    // The two branches of an If may each have an initializer of one name.
    const key = state.has(name) ? `${name}#${slot}` : name;
    state.set(key, {
      slot,
      key,
      tensor,
      isTrained: !isLiteral && !statistics.has(slot) && hasOnlyFiniteValues(tensor),
    });
  }
  return { state: [...state.values()], constants };
}
