import { arange, ones, type Shape, type Tensor } from "@x/core";
import { averagePool, countElements, formatShape, maxPool, sameShape, windowCounts } from "@x/core/internal";
import type { NodeReader } from "../node-reader.js";
import { type OperatorTable, operator, plain } from "../operator.js";
import { padSpace, reachOf, type Window, WindowAttributes } from "./window.js";

/** A pool over an input of a known shape. */
interface Pool extends Window {
  readonly kernelSize: Shape;
  readonly ceilMode: boolean;
}

function readPool(node: NodeReader): (input: Shape) => Pool {
  const attributes = new WindowAttributes(node);
  const kernelSize = node.required("ints", "kernel_shape");
  // With auto_pad, ONNX's formulas give one size in both modes.
  const ceilMode = node.flag("ceil_mode") && attributes.autoPad === "NOTSET";
  return (input) => ({ ...attributes.over(input, kernelSize), kernelSize, ceilMode });
}

/** Whether the pooling kernels can do the padding themselves. */
function hasPlainPadding({ padding, paddingAfter, kernelSize }: Pool): boolean {
  return sameShape(padding, paddingAfter) && padding.every((width, dim) => width <= kernelSize[dim] / 2);
}

/** The padding at the end with which the last window just fits. */
function paddingToFit(input: Shape, pool: Pool): number[] {
  return windowCounts("pool", input, pool.kernelSize, pool).map(
    (count, dim) =>
      (count - 1) * pool.stride[dim] + reachOf(pool.kernelSize, pool, dim) - input[dim + 2] - pool.padding[dim],
  );
}

/** The windows of a padded input, each flattened into a last dimension. */
function windowsOf(padded: Tensor, pool: Pool): Tensor {
  const { kernelSize, stride, dilation } = pool;
  const windows = kernelSize.reduce(
    (x, _, dim) => x.unfold(dim + 2, reachOf(kernelSize, pool, dim), stride[dim]).slice(-1, { step: dilation[dim] }),
    padded,
  );
  return windows.flatten(padded.ndim);
}

function average(x: Tensor, pool: Pool, countIncludePad: boolean): Tensor {
  if (hasPlainPadding(pool) && pool.dilation.every((step) => step === 1)) {
    return averagePool("AveragePool", x, { ...pool, countIncludePad });
  }
  const after = paddingToFit(x.shape, pool);
  const plane = ones([1, 1, ...x.shape.slice(2)], { dtype: x.dtype, device: x.device });
  const counted = padSpace(plane, pool.padding, pool.paddingAfter, Number(countIncludePad));
  const overhang = after.map((width, dim) => width - pool.paddingAfter[dim]);
  const counts = windowsOf(
    padSpace(
      counted,
      after.map(() => 0),
      overhang,
    ),
    pool,
  ).sum(-1);
  return windowsOf(padSpace(x, pool.padding, after), pool)
    .sum(-1)
    .div(counts);
}

/** The position of each element in `x`, with the spatial dimensions counted in row-major or column-major order. */
function positionsIn({ shape, device }: Tensor, isColumnMajor: boolean): Tensor {
  const positions = arange(countElements(shape), { device });
  if (!isColumnMajor) return positions.reshape(shape);
  const order = [0, 1, ...[...shape.keys()].slice(2).reverse()];
  return positions.reshape(order.map((dim) => shape[dim])).permute(order);
}

function maximum(x: Tensor, pool: Pool, positions: Tensor | null): Tensor[] {
  const floats = x.isFloatingPoint() ? x : x.to("float64");
  const after = hasPlainPadding(pool) ? null : paddingToFit(x.shape, pool);
  const padded = (values: Tensor, filler: number): Tensor =>
    after ? padSpace(values, pool.padding, after, filler) : values;
  const none = pool.padding.map(() => 0);
  const options = after ? { ...pool, padding: none, paddingAfter: none } : pool;
  const { values, indices } = maxPool("MaxPool", padded(floats, -Infinity), options);
  if (!positions) return [values.to(x.dtype)];
  return [values.to(x.dtype), padded(positions, -1).flatten(2).gather(2, indices.flatten(2)).reshape(values.shape)];
}

function overSpace({ shape }: Tensor): { dim: number[]; keepdim: true } {
  if (shape.length < 3) throw new RangeError(`expected at least 3 dimensions, got ${formatShape(shape)}`);
  return { dim: [...shape.keys()].slice(2), keepdim: true };
}

/** Pools. */
export const POOLING: OperatorTable = {
  AveragePool: operator("x", (node) => {
    const poolOver = readPool(node);
    const countIncludePad = node.flag("count_include_pad");
    return ([x]) => average(x, poolOver(x.shape), countIncludePad);
  }),
  MaxPool: operator(
    "x",
    (node) => {
      const poolOver = readPool(node);
      const isColumnMajor = node.flag("storage_order");
      return ([x]) => maximum(x, poolOver(x.shape), node.outputCount > 1 ? positionsIn(x, isColumnMajor) : null);
    },
    2,
  ),
  GlobalAveragePool: plain("x", (x) => x.mean(overSpace(x))),
  GlobalMaxPool: plain("x", (x) => x.amax(overSpace(x))),
};
