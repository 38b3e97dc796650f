import { bareDim, describe, readOptions } from "../../checks/options.js";
import { promoteTypes } from "../../device/dtype.js";
import { canFuse } from "../../dispatch/fusion.js";
import { kernel } from "../../dispatch/kernel.js";
import { record } from "../../dispatch/record.js";
import { countElements, formatShape, normalizeDim, sameShape } from "../../tensor/shape.js";
import { alias, allocateLike, checkTensor, type Tensor } from "../../tensor/tensor.js";
import { copyInto } from "../elementwise/copy.js";
import { packed } from "../reduction/dims.js";

/** The options of `cat` and `stack`. */
export interface JoinOptions {
  /** Default 0. */
  dim?: number;
}

function readArguments(op: string, tensors: readonly Tensor[], options?: number | JoinOptions): number {
  if (!Array.isArray(tensors)) throw new TypeError(`${op}: expected an array of tensors, got ${describe(tensors)}`);
  if (tensors.length === 0) throw new RangeError(`${op}: expected at least one tensor`);
  for (const [index, tensor] of tensors.entries()) checkTensor(op, tensor, `item ${index}`);
  return readOptions(op, bareDim<JoinOptions>(options), { dim: 0 }).dim;
}

const concatenate = kernel<Tensor[]>("concatenate");
/** As many as one kernel call has room for. */
const MAX_JOINED = 128;

function copyParts(output: Tensor, parts: readonly Tensor[], dim: number): void {
  const rows = countElements(output.shape.slice(0, dim));
  const asRows = (x: Tensor): Tensor => packed(x, [rows, x.numel() / rows]);
  // With few rows or short ones, a copy for each part is the faster way.
  const isInterleaved = rows >= 16 && output.numel() >= 16 * rows * parts.length && parts.length <= MAX_JOINED;
  const isPlain = (part: Tensor): boolean => part.dtype === output.dtype && part.isContiguous();
  if (isInterleaved && parts.every(isPlain) && canFuse("concatenate", output)) {
    concatenate(asRows(output), ...parts.map(asRows));
    return;
  }
  let offset = 0;
  for (const part of parts) {
    copyInto(alias(output, part.shape, output.strides, offset), part);
    offset += part.shape[dim] * output.strides[dim];
  }
}

/** Joins tensors along an existing dimension. Their other sizes must agree, and their dtypes are promoted. */
export function cat(tensors: readonly Tensor[], options?: number | JoinOptions): Tensor {
  const requested = readArguments("cat", tensors, options);
  // As in PyTorch, an empty vector joins anything.
  const filled = tensors.filter(({ shape }) => !sameShape(shape, [0]));
  const parts = filled.length > 0 ? filled : tensors;
  const skipped = filled.length > 0 ? tensors.filter(({ shape }) => sameShape(shape, [0])) : [];
  const [first] = parts;
  const dim = normalizeDim("cat", requested, first.ndim);
  for (const { shape } of parts) {
    if (shape.length === 0) throw new RangeError("cat: 0-d tensors have no dimension to join; use stack");
    if (shape.length !== first.ndim || shape.some((size, at) => at !== dim && size !== first.shape[at])) {
      throw new RangeError(
        `cat: sizes differ outside dim ${dim}: ${formatShape(first.shape)} and ${formatShape(shape)}`,
      );
    }
  }
  const sizes = parts.map(({ shape }) => shape[dim]);
  const dtype = tensors.map((tensor) => tensor.dtype).reduce(promoteTypes);
  const output = allocateLike(
    first,
    first.shape.with(
      dim,
      sizes.reduce((sum, size) => sum + size),
    ),
    dtype,
  );
  copyParts(output, parts, dim);
  return record(output, {
    name: "cat",
    inputs: [...parts, ...skipped],
    backward: (grad) => [...grad.split(sizes, dim), ...skipped.map(() => allocateLike(grad, [0]))],
  });
}

/** Joins tensors of one shape along a new dimension. */
export function stack(tensors: readonly Tensor[], options?: number | JoinOptions): Tensor {
  const requested = readArguments("stack", tensors, options);
  const [{ shape }] = tensors;
  const odd = tensors.find((tensor) => !sameShape(tensor.shape, shape));
  if (odd) throw new RangeError(`stack: shapes differ: ${formatShape(shape)} and ${formatShape(odd.shape)}`);
  const dim = normalizeDim("stack", requested, shape.length + 1);
  return cat(
    tensors.map((tensor) => tensor.unsqueeze(dim)),
    dim,
  );
}
