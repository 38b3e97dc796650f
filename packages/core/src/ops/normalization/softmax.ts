import { apply } from "../../dispatch/apply.js";
import { declareKernel } from "../../dispatch/kernel.js";
import type { Op } from "../../dispatch/op.js";
import { defineOp } from "../../dispatch/op.js";
import { normalizeDim } from "../../tensor/shape.js";
import type { Tensor } from "../../tensor/tensor.js";
import { checkFloating } from "../../tensor/tensor.js";
import { inFullPrecision } from "../elementwise/precision.js";
import type { ReduceOptions } from "../reduction/dims.js";
import type { Along, ScanOptions } from "../reduction/lines.js";
import { alongLines, readScanInput } from "../reduction/lines.js";

/** `slope` is the gradient, from the result and the gradient of that. */
function softmaxOpOf(
  name: "softmax" | "logSoftmax",
  slope: (grad: Tensor, output: Tensor, along: ReduceOptions) => Tensor,
): Op<[input: Tensor], Along> {
  const gradientKernel = declareKernel(`${name}Gradient`, "out: out", "grad: tensor", "output: tensor");
  const gradientOp = defineOp<[grad: Tensor, output: Tensor], Along>({
    name: `${name}Gradient`,
    kernel: gradientKernel,
    ...alongLines(gradientKernel),
    decompose: ([grad, output], { dim }) => [
      inFullPrecision(grad, (wide) => slope(wide, output.to(wide.dtype), { dim, keepdim: true })),
    ],
    gradient: "decomposed",
  });
  return defineOp<[input: Tensor], Along>({
    name,
    ...alongLines(declareKernel(name, "out: out", "input: tensor")),
    saves: () => ({ outputs: [true] }),
    gradient: ([grad], { outputs: [output] }, along) => apply(gradientOp, [grad, output], along),
  });
}

const softmaxOp = softmaxOpOf("softmax", (grad, y, along) => y.mul(grad.sub(grad.mul(y).sum(along))));
const logSoftmaxOp = softmaxOpOf("logSoftmax", (grad, y, along) => grad.sub(y.exp().mul(grad.sum(along))));

function normalize(op: Op<[input: Tensor], Along>, x: Tensor, dim: number, options?: ScanOptions): Tensor {
  const input = checkFloating(op.name, readScanInput(op.name, x, options));
  return apply(op, [input], { dim: normalizeDim(op.name, dim, x.ndim) })[0];
}

/** e^x / Σ e^x along `dim`, without overflow. */
export function softmax(this: Tensor, dim: number, options?: ScanOptions): Tensor {
  return normalize(softmaxOp, this, dim, options);
}

/** The logarithm of `softmax`, without overflow. */
export function logSoftmax(this: Tensor, dim: number, options?: ScanOptions): Tensor {
  return normalize(logSoftmaxOp, this, dim, options);
}
