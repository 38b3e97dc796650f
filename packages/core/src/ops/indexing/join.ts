import { bareDim, describe, readOptions } from "../../checks/options.js";
import { promoteTypes } from "../../device/dtype.js";
import { apply } from "../../dispatch/apply.js";
import { canFuse } from "../../dispatch/fusion.js";
import { declareKernel } from "../../dispatch/kernel.js";
import { defineOp } from "../../dispatch/op.js";
import { copyKernel, packed } from "../../dispatch/operands.js";
import { countElements, formatShape, normalizeDim, sameShape } from "../../tensor/shape.js";
import { alias, checkTensor, type Tensor } from "../../tensor/tensor.js";
import type { Along } from "../reduction/lines.js";

/** The options of `cat` and `stack`. */
export interface JoinOptions {
  /** Default 0. */
  dim?: number;
}

/** Returns `tensors`, or throws unless it is an array of at least one tensor. */
export function checkTensors(op: string, tensors: readonly Tensor[]): readonly Tensor[] {
  if (!Array.isArray(tensors)) throw new TypeError(`${op}: expected an array of tensors, got ${describe(tensors)}`);
  if (tensors.length === 0) throw new RangeError(`${op}: expected at least one tensor`);
  for (const [index, tensor] of tensors.entries()) checkTensor(op, tensor, `item ${index}`);
  return tensors;
}

function readArguments(op: string, tensors: readonly Tensor[], options?: number | JoinOptions): number {
  checkTensors(op, tensors);
  return readOptions(op, bareDim<JoinOptions>(options), { dim: 0 }).dim;
}

const concatenateKernel = declareKernel("concatenate", "out: out", "parts: tensor...");
/** As many as one kernel call has room for. */
const MAX_JOINED = 128;

function copyParts(output: Tensor, parts: readonly Tensor[], dim: number): void {
  const rows = countElements(output.shape.slice(0, dim));
  const asRows = (x: Tensor): Tensor => packed(x, [rows, x.numel() / rows]);
  // With few rows or short ones, a copy for each part is the faster way.
  const isInterleaved = rows >= 16 && output.numel() >= 16 * rows * parts.length && parts.length <= MAX_JOINED;
  const isPlain = (part: Tensor): boolean => part.dtype === output.dtype && part.isContiguous();
  if (isInterleaved && parts.every(isPlain) && canFuse(concatenateKernel, output)) {
    concatenateKernel(asRows(output), ...parts.map(asRows));
    return;
  }
  let offset = 0;
  for (const part of parts) {
    copyKernel(alias(output, part.shape, output.strides, offset), part);
    offset += part.shape[dim] * output.strides[dim];
  }
}

/** As in PyTorch, an empty vector joins anything. */
const isEmptyVector = ({ shape }: Tensor): boolean => sameShape(shape, [0]);

const catOp = defineOp<readonly Tensor[], Along & { sizes: readonly number[] }>({
  name: "cat",
  infer(tensors, { dim, sizes }) {
    const { shape } = tensors.find((tensor) => !isEmptyVector(tensor)) ?? tensors[0];
    const total = sizes.reduce((sum, size) => sum + size);
    return [{ shape: shape.with(dim, total), dtype: tensors.map(({ dtype }) => dtype).reduce(promoteTypes) }];
  },
  run: ([out], tensors, { dim }) =>
    copyParts(
      out,
      tensors.filter(({ ndim }) => ndim === out.ndim),
      dim,
    ),
  gradient: ([grad], { edges }, { dim, sizes }, needs) =>
    grad.split(sizes, dim).map((part, at) => needs[at] && (sizes[at] > 0 ? part : part.reshape(edges[at].shape))),
});

/** Joins tensors along an existing dimension. Their other sizes must agree, and their dtypes are promoted. */
export function cat(tensors: readonly Tensor[], options?: number | JoinOptions): Tensor {
  const requested = readArguments("cat", tensors, options);
  const filled = tensors.filter((tensor) => !isEmptyVector(tensor));
  const parts = filled.length > 0 ? filled : tensors;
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
  const sizes = tensors.map((tensor) => (isEmptyVector(tensor) ? 0 : tensor.shape[dim]));
  return apply(catOp, tensors, { dim, sizes })[0];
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
