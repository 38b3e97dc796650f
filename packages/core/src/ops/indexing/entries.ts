// Whole entries along one dimension, chosen by a vector of positions.

import { readOptions } from "../../checks/options.js";
import { checkIntegers, checkNumber } from "../../checks/values.js";
import { apply } from "../../dispatch/apply.js";
import { applyInPlace } from "../../dispatch/in-place.js";
import { declareKernel } from "../../dispatch/kernel.js";
import { defineOp } from "../../dispatch/op.js";
import { copyKernel, packed } from "../../dispatch/operands.js";
import { addEntries } from "../../dispatch/parts.js";
import { aroundDim, normalizeDim } from "../../tensor/shape.js";
import type { Tensor } from "../../tensor/tensor.js";
import { alias } from "../../tensor/tensor.js";
import { asTensorLike, filledLike } from "../creation/fill.js";
import { tensor } from "../creation/from-data.js";
import type { AddOptions } from "../elementwise/arithmetic.js";
import type { Along } from "../reduction/lines.js";
import { checkEntries, checkPositions, entriesShape, gatherKernel } from "./positions.js";

const indexSelectKernel = declareKernel("indexSelect", "out: out", "source: tensor", "index: tensor");

const indexSelectOp = defineOp<[input: Tensor, index: Tensor], Along>({
  name: "indexSelect",
  infer: ([input, index], { dim }) => [{ shape: entriesShape(input, dim, index), dtype: input.dtype }],
  run([out], [input, index], { dim }) {
    const positions = packed(index, [index.numel()]);
    if (input.isContiguous()) {
      indexSelectKernel(packed(out, aroundDim(out.shape, dim)), packed(input, aroundDim(input.shape, dim)), positions);
    } else {
      // A few entries of a large view must not cost a copy of all of it.
      const strides = out.shape.map((_, other) => Number(other === dim));
      gatherKernel(out, input, alias(positions, out.shape, strides), dim);
    }
  },
  saves: () => ({ inputs: [false, true] }),
  gradient: ([grad], { inputs: [, index], edges: [{ shape }] }, { dim }) => [
    filledLike(grad, 0, shape).indexAdd_(dim, index, grad),
  ],
});

type IndexAddInputs = [input: Tensor, index: Tensor, source: Tensor];

const indexAddOp = defineOp<IndexAddInputs, Along>({
  name: "indexAdd",
  infer: ([{ shape, dtype }]) => [{ shape, dtype }],
  run([out], [input, index, source], { dim }) {
    if (out !== input) copyKernel(out, input);
    const sums = packed(out, aroundDim(out.shape, dim));
    addEntries(sums, packed(source, aroundDim(source.shape, dim)), packed(index, [index.numel()]));
    if (sums.storage !== out.storage) copyKernel(out, packed(sums, out.shape));
  },
  saves: (needs) => ({ inputs: [false, needs[2]] }),
  gradient: ([grad], { inputs: [, index] }, { dim }, needs) => [grad, null, needs[2] && grad.indexSelect(dim, index)],
});

/** The entries along `dim` at the positions in the vector `index`, which may repeat. */
export function indexSelect(this: Tensor, dim: number, index: Tensor | readonly number[]): Tensor {
  const op = "indexSelect";
  const along = { dim: normalizeDim(op, dim, this.ndim) };
  const positions = Array.isArray(index)
    ? tensor(checkIntegers(op, "the index", index), { dtype: "int64", device: this.device })
    : index;
  return apply(indexSelectOp, [this, checkPositions(op, this, positions as Tensor)], along)[0];
}

function readIndexAdd(
  op: string,
  [target, index, source]: IndexAddInputs,
  dim: number,
  options?: AddOptions,
): [IndexAddInputs, Along] {
  const alpha = checkNumber(op, "alpha", readOptions(op, options, { alpha: 1 }).alpha);
  const at = normalizeDim(op, dim, target.ndim);
  const positions = checkPositions(op, target, index);
  checkEntries(op, target, at, positions, source);
  return [[target, positions, alpha === 1 ? source : source.mul(asTensorLike(alpha, source))], { dim: at }];
}

/** A copy with `alpha · source` added to the entries along `dim` at the vector `index`. Repeats accumulate. */
export function indexAdd(this: Tensor, dim: number, index: Tensor, source: Tensor, options?: AddOptions): Tensor {
  return apply(indexAddOp, ...readIndexAdd("indexAdd", [this, index, source], dim, options))[0];
}

/** `indexAdd`, in place. */
export function indexAdd_(this: Tensor, dim: number, index: Tensor, source: Tensor, options?: AddOptions): Tensor {
  return applyInPlace("indexAdd_", this, indexAddOp, ...readIndexAdd("indexAdd_", [this, index, source], dim, options));
}
