import { accumulatorType } from "../../device/dtype.js";
import { kernel } from "../../dispatch/kernel.js";
import { record } from "../../dispatch/record.js";
import { checkShape, formatShape, type Shape } from "../../tensor/shape.js";
import { allocateLike, checkFloating, type Tensor } from "../../tensor/tensor.js";
import { type WindowOptions, windowCounts } from "../convolution/window.js";
import type { ValuesAndIndices } from "../indexing/selection.js";
import { denseOperand } from "../product/gemm.js";

/** The geometry of a pooling of any rank. */
export interface PoolOptions extends Omit<WindowOptions, "paddingAfter"> {
  kernelSize: Shape;
}

type Geometry = [kernelSize: Shape, stride: Shape, padding: Shape, dilation: Shape];

const averageKernel = kernel<[input: Tensor, ...Geometry, countPadding: boolean]>("averagePool");
const averageGradientKernel = kernel<[grad: Tensor, ...Geometry, countPadding: boolean]>("averagePoolGradient");
const maxKernel = kernel<[indices: Tensor, input: Tensor, ...Geometry]>("maxPool");
const maxGradientKernel = kernel<[grad: Tensor, indices: Tensor]>("maxPoolGradient");

function prepare(op: string, input: Tensor, options: PoolOptions): [output: Tensor, geometry: Geometry] {
  const { kernelSize, stride, padding, dilation } = options;
  const counts = windowCounts(op, checkFloating(op, input).shape, kernelSize, options);
  if (padding.some((size, dim) => size > kernelSize[dim] / 2)) {
    throw new RangeError(
      `${op}: padding ${formatShape(padding)} is more than half of the window ${formatShape(kernelSize)}`,
    );
  }
  const shape = checkShape(op, [...input.shape.slice(0, 2), ...counts]);
  return [allocateLike(input, shape, accumulatorType(input.dtype)), [kernelSize, stride, padding, dilation]];
}

/** The mean of each window of [batch, channels, …], with gradients. `op` names errors. */
export function averagePool(
  op: string,
  input: Tensor,
  options: Omit<PoolOptions, "dilation"> & { countIncludePad: boolean },
): Tensor {
  const [output, geometry] = prepare(op, input, { ...options, dilation: options.kernelSize.map(() => 1) });
  const [{ shape }, { countIncludePad }] = [input, options];
  averageKernel(output, denseOperand(input), ...geometry, countIncludePad);
  return record(output.to(input.dtype), {
    name: op,
    inputs: [input],
    backward(grad) {
      const result = allocateLike(grad, shape, accumulatorType(grad.dtype));
      averageGradientKernel(result, denseOperand(grad), ...geometry, countIncludePad);
      return [result];
    },
  });
}

/** The first largest value of each window, with gradients, and its int32 position in its flattened channel. */
export function maxPool(op: string, input: Tensor, options: PoolOptions): ValuesAndIndices {
  const [output, geometry] = prepare(op, input, options);
  const [{ shape }, indices] = [input, allocateLike(output, output.shape, "int32")];
  maxKernel(output, indices, denseOperand(input), ...geometry);
  const values = record(output.to(input.dtype), {
    name: op,
    inputs: [input],
    saved: [indices],
    backward(grad) {
      const result = allocateLike(grad, shape, accumulatorType(grad.dtype));
      maxGradientKernel(result, denseOperand(grad), indices);
      return [result];
    },
  });
  return { values, indices };
}
