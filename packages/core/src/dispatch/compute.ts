// Gets the values of an operation's outputs, and leaves the graph to `apply`.

import { sameShape } from "../tensor/shape.js";
import { extent } from "../tensor/strides.js";
import { alias, allocate, Tensor } from "../tensor/tensor.js";
import { canFuse } from "./fusion.js";
import { withGradMode } from "./grad-mode.js";
import type { AnyOp, Input } from "./op.js";
import { copyKernel, copyOf } from "./operands.js";
import { withTemporaries } from "./temporaries.js";

function firstTensor(inputs: readonly Input[]): Tensor {
  return (inputs[0] instanceof Tensor ? inputs[0] : inputs.find((input) => input instanceof Tensor)) as Tensor;
}

/** Whether a call would go to `run`, and not to `decompose`. */
export function hasKernelFor(op: AnyOp, inputs: readonly Input[], attributes: unknown): boolean {
  if (op.kernel === undefined) return op.run !== undefined;
  return canFuse(op.kernel, firstTensor(inputs)) && op.suits?.(inputs, attributes) !== false;
}

function computeDecomposed(op: AnyOp, inputs: readonly Input[], attributes: unknown): Tensor[] {
  const decompose = (): readonly Tensor[] => op.decompose?.(inputs, attributes) ?? [];
  const outputs = op.isForeign ? withGradMode(false, decompose) : withTemporaries(decompose);
  // They may be views of intermediate values, which the graph must not follow.
  return outputs.map((output) => alias(output));
}

/** The tensors that a call changes by its own definition. */
export function writtenBy(op: AnyOp, inputs: readonly Input[]): Tensor[] {
  return (op.writes ?? []).map((position) => inputs[position]).filter((input) => input instanceof Tensor);
}

/** New outputs, outside the graph. */
export function compute(op: AnyOp, inputs: readonly Input[], attributes: unknown): Tensor[] {
  if (!hasKernelFor(op, inputs, attributes)) return computeDecomposed(op, inputs, attributes);
  const types = op.infer?.(inputs, attributes) ?? [];
  const outputs = new Array<Tensor>(types.length);
  for (let index = 0; index < types.length; index++) {
    const { shape, dtype, backend } = types[index];
    outputs[index] = allocate(shape, dtype, backend ?? firstTensor(inputs).storage.backend);
  }
  op.run?.(outputs, inputs, attributes);
  if (op.writes) for (const tensor of writtenBy(op, inputs)) tensor.storage.version++;
  return outputs;
}

/** `input`, or a copy of it if writing to `target` would change it before it is read. */
function apartFrom(target: Tensor, input: Input, mayCoincide: boolean): Input {
  if (!(input instanceof Tensor) || input.storage !== target.storage) return input;
  const coincides =
    input.offset === target.offset && sameShape(input.shape, target.shape) && sameShape(input.strides, target.strides);
  const isDisjoint = input.offset >= target.offset + extent(target) || target.offset >= input.offset + extent(input);
  return (coincides && mayCoincide) || isDisjoint ? input : copyOf(input);
}

/** Writes the one output to `target`, which is also the first input, and may have any strides. */
export function computeInto(target: Tensor, op: AnyOp, inputs: readonly Input[], attributes: unknown): void {
  if (hasKernelFor(op, inputs, attributes)) {
    const apart = inputs.map((input, index) => apartFrom(target, input, index === 0 || op.isElementwise === true));
    op.run?.([target], apart, attributes);
  } else {
    copyKernel(target, computeDecomposed(op, inputs, attributes)[0]);
  }
  target.storage.version++;
}
