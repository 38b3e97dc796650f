// Brings tensors into the form that a kernel takes. These are for an op's `run`: autograd knows nothing of them.

import type { DType } from "../device/dtype.js";
import { accumulatorType } from "../device/dtype.js";
import type { Shape } from "../tensor/shape.js";
import { contiguousStrides } from "../tensor/shape.js";
import type { Tensor } from "../tensor/tensor.js";
import { alias, allocateLike } from "../tensor/tensor.js";
import { declareKernel } from "./kernel.js";

/** Writes a tensor or a number to `out`, broadcasting and converting it. */
export const copyKernel = declareKernel("copy", "out: out", "source: operand");

/** Writes start, start + step, … to a contiguous tensor. */
export const sequenceKernel = declareKernel("sequence", "out: out", "start: number", "step: number");

/** A contiguous copy. */
export function copyOf(x: Tensor, dtype: DType = x.dtype): Tensor {
  const copy = allocateLike(x, x.shape, dtype);
  copyKernel(copy, x);
  return copy;
}

/** `x` in the dtype that kernels accumulate it in. */
export function widened(x: Tensor): Tensor {
  const dtype = accumulatorType(x.dtype);
  return dtype === x.dtype ? x : copyOf(x, dtype);
}

/** `x` widened and contiguous. */
export function dense(x: Tensor): Tensor;
export function dense(x: Tensor | null): Tensor | null;
export function dense(x: Tensor | null): Tensor | null {
  return x && (x.isContiguous() ? widened(x) : copyOf(x, accumulatorType(x.dtype)));
}

/** The elements of `x`, contiguous and under `shape`. */
export function packed(x: Tensor, shape: Shape = x.shape): Tensor {
  return alias(x.isContiguous() ? x : copyOf(x), shape, contiguousStrides(shape));
}

/** Lets `fill` write the contiguous `out` in the dtype that kernels accumulate it in, and rounds once. */
export function fillWidened(out: Tensor, fill: (wide: Tensor) => void): void {
  const dtype = accumulatorType(out.dtype);
  const wide = dtype === out.dtype ? out : allocateLike(out, out.shape, dtype);
  fill(wide);
  if (wide === out) return;
  copyKernel(out, wide);
  wide.dispose();
}

/** Lets `add` add to `sums` in the dtype that kernels accumulate it in, and rounds once. */
export function addWidened(sums: Tensor, add: (wide: Tensor) => void): void {
  const wide = widened(sums);
  add(wide);
  if (wide === sums) return;
  copyKernel(sums, wide);
  wide.dispose();
}
