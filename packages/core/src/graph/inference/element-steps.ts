// The float32 element operations that can run inside another kernel, and the kernel that runs a chain of them.

import { declareKernel } from "../../dispatch/kernel.js";
import { defineOp } from "../../dispatch/op.js";
import type { Shape } from "../../tensor/shape.js";
import type { Tensor } from "../../tensor/tensor.js";
import type { Node } from "../graph.js";
import { isValue } from "../graph.js";

/** In the order of the addon's table in `element_steps.simd.cpp`. */
const ELEMENT_STEPS = [
  ...["add", "sub", "mul", "div", "maximum", "minimum", "clamp", "hardtanh", "leakyRelu", "relu", "neg", "abs"],
  ...["square", "sqrt", "rsqrt", "exp", "sigmoid", "tanh", "gelu", "geluTanh", "silu", "mish", "hardsigmoid"],
  "hardswish",
];

const KERNEL_NAMES: Readonly<Record<string, string>> = { clampMin: "maximum", clampMax: "minimum" };

/** The code of the step that does what `node` does, if there is one. */
export function stepCodeOf({ op, inputs, outputs }: Node): number | undefined {
  const code = ELEMENT_STEPS.indexOf(KERNEL_NAMES[op.name] ?? op.name);
  const isFloat32 = [...inputs, ...outputs].every((item) => (isValue(item) ? item.dtype === "float32" : true));
  return op.isElementwise && code >= 0 && isFloat32 ? code : undefined;
}

/** The attributes of `elementChainOp`. */
export interface Chain {
  readonly shape: Shape;
  readonly codes: readonly number[];
  /** For each step, a bit for each place at which it takes the running value. At the others it takes the next inputs. */
  readonly masks: readonly number[];
}

const chainKernel = declareKernel("elementChain", "out: out", "codes: ints", "masks: ints", "operands: tensor...");

/** Runs steps on a value that starts as the first input. An input may be broadcast over leading dimensions only. */
export const elementChainOp = defineOp<readonly Tensor[], Chain>({
  name: "elementChain",
  infer: (_, { shape }) => [{ shape, dtype: "float32" }],
  run: ([out], operands, { codes, masks }) => chainKernel(out, codes, masks, ...operands),
  gradient: "constant",
});
