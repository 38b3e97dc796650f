import { apply } from "../../dispatch/apply.js";
import { declareKernel } from "../../dispatch/kernel.js";
import type { Op, TensorType } from "../../dispatch/op.js";
import { defineOp } from "../../dispatch/op.js";
import { dense, fillWidened } from "../../dispatch/operands.js";
import { checkShape, formatShape, type Shape } from "../../tensor/shape.js";
import { checkFloating, type Tensor } from "../../tensor/tensor.js";
import { type WindowOptions, windowCounts } from "../convolution/window.js";
import type { ValuesAndIndices } from "../indexing/selection.js";

/** The geometry of a pooling of any rank. */
export interface PoolOptions extends Omit<WindowOptions, "paddingAfter"> {
  kernelSize: Shape;
}

interface Geometry extends PoolOptions {
  /** The spatial sizes of the result. */
  size: Shape;
}

type Averaging = Geometry & { countIncludePad: boolean };

const WINDOW = ["kernelSize: ints", "stride: ints", "padding: ints", "dilation: ints"] as const;
const maxKernel = declareKernel("maxPool", "out: out", "indices: out", "input: tensor", ...WINDOW);
const maxGradientKernel = declareKernel("maxPoolGradient", "out: out", "grad: tensor", "indices: tensor");

const windowOf = ({ kernelSize, stride, padding, dilation }: Geometry) =>
  [kernelSize, stride, padding, dilation] as const;

function pooledType({ shape, dtype }: Tensor, size: Shape): TensorType {
  return { shape: [shape[0], shape[1], ...size], dtype };
}

/** Averaging and its adjoint, each of which is the gradient of the other. */
function averagingOp(name: string, adjoint: () => Op<[input: Tensor], Averaging>): Op<[input: Tensor], Averaging> {
  const kernel = declareKernel(name, "out: out", "input: tensor", ...WINDOW, "countPadding: flag");
  return defineOp({
    name,
    infer: ([input], { size }) => [pooledType(input, size)],
    run: ([out], [input], geometry) =>
      fillWidened(out, (wide) => kernel(wide, dense(input), ...windowOf(geometry), geometry.countIncludePad)),
    gradient: ([grad], { edges: [{ shape }] }, geometry) =>
      apply(adjoint(), [grad], { ...geometry, size: shape.slice(2) }),
  });
}

const averagePoolOp: Op<[input: Tensor], Averaging> = averagingOp("averagePool", () => averagePoolGradientOp);
const averagePoolGradientOp = averagingOp("averagePoolGradient", () => averagePoolOp);

const maxPoolGradientOp = defineOp<[grad: Tensor, indices: Tensor], { size: Shape }>({
  name: "maxPoolGradient",
  infer: ([grad], { size }) => [pooledType(grad, size)],
  run: ([out], [grad, indices]) => fillWidened(out, (wide) => maxGradientKernel(wide, dense(grad), indices)),
  saves: () => ({ inputs: [false, true] }),
  gradient: ([grad], { inputs: [, indices] }) => [grad.flatten(2).gather(2, indices.flatten(2)).view(indices.shape)],
});

const maxPoolOp = defineOp<[input: Tensor], Geometry>({
  name: "maxPool",
  infer: ([input], { size }) => [pooledType(input, size), { ...pooledType(input, size), dtype: "int32" }],
  run: ([out, indices], [input], geometry) =>
    fillWidened(out, (wide) => maxKernel(wide, indices, dense(input), ...windowOf(geometry))),
  saves: () => ({ outputs: [false, true] }),
  gradient: ([grad], { outputs: [, indices], edges: [{ shape }] }) =>
    apply(maxPoolGradientOp, [grad, indices], { size: shape.slice(2) }),
});

function readGeometry(op: string, input: Tensor, options: PoolOptions): Geometry {
  const { kernelSize, padding } = options;
  const size = windowCounts(op, checkFloating(op, input).shape, kernelSize, options);
  if (padding.some((width, dim) => width > kernelSize[dim] / 2)) {
    throw new RangeError(
      `${op}: padding ${formatShape(padding)} is more than half of the window ${formatShape(kernelSize)}`,
    );
  }
  checkShape(op, pooledType(input, size).shape);
  return { ...options, size };
}

/** The mean of each window of [batch, channels, …], with gradients. `op` names errors. */
export function averagePool(
  op: string,
  input: Tensor,
  options: Omit<PoolOptions, "dilation"> & { countIncludePad: boolean },
): Tensor {
  const geometry = readGeometry(op, input, { ...options, dilation: options.kernelSize.map(() => 1) });
  return apply(averagePoolOp, [input], { ...geometry, countIncludePad: options.countIncludePad })[0];
}

/** The first largest value of each window, with gradients, and its int32 position in its flattened channel. */
export function maxPool(op: string, input: Tensor, options: PoolOptions): ValuesAndIndices {
  const [values, indices] = apply(maxPoolOp, [input], readGeometry(op, input, options));
  return { values, indices };
}
