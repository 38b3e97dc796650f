import { accumulatorType } from "../../device/dtype.js";
import { kernel } from "../../dispatch/kernel.js";
import { record } from "../../dispatch/record.js";
import { denseOperand } from "../../ops/product/gemm.js";
import { allocateLike, type Tensor } from "../../tensor/tensor.js";
import type { Pattern, PatternArguments } from "./pattern.js";

const multiplyKernel = kernel<[...PatternArguments, values: Tensor | null, dense: Tensor]>("sparseTimesDense");
const sampleKernel = kernel<[...PatternArguments, left: Tensor, right: Tensor]>("sampledProduct");

function multiply(pattern: Pattern, values: Tensor | null, dense: Tensor): Tensor {
  const output = allocateLike(dense, [pattern.rows, dense.shape[1]], accumulatorType(dense.dtype));
  multiplyKernel(output, ...pattern.arguments, values && denseOperand(values), denseOperand(dense));
  return output;
}

/** left · rightᵀ at the entries of `pattern` only. */
function sampledProduct(pattern: Pattern, left: Tensor, right: Tensor): Tensor {
  const output = allocateLike(left, [pattern.entries], accumulatorType(left.dtype));
  sampleKernel(output, ...pattern.arguments, denseOperand(left), denseOperand(right));
  return output;
}

/** The matrix with `values` at `pattern`, or ones if null, times a dense matrix, with gradients for both. */
export function timesDense(op: string, pattern: Pattern, values: Tensor | null, dense: Tensor): Tensor {
  const transposedTimes = (grad: Tensor): Tensor => {
    const { pattern: transposed, order } = pattern.transposed;
    return multiply(transposed, values?.indexSelect(0, order) ?? null, grad);
  };
  return record(multiply(pattern, values, dense).to(dense.dtype), {
    name: op,
    inputs: [values, dense],
    saved: [dense.requiresGrad && values, values?.requiresGrad && dense],
    backward: (grad, needs) => [needs[0] && sampledProduct(pattern, grad, dense), needs[1] && transposedTimes(grad)],
  });
}
