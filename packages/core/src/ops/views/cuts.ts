// The views that show a part of their input.

import { apply } from "../../dispatch/apply.js";
import type { Op, SeveralGrads } from "../../dispatch/op.js";
import { defineOp } from "../../dispatch/op.js";
import { placePartOp } from "../../dispatch/parts.js";
import type { Shape } from "../../tensor/shape.js";
import { contiguousStrides } from "../../tensor/shape.js";
import type { Layout } from "../../tensor/strides.js";
import type { Tensor } from "../../tensor/tensor.js";
import { filledLike } from "../creation/fill.js";
import { cat, stack } from "../indexing/join.js";

/** A view of one part. Cutting a contiguous layout in the same way tells where its gradient belongs. */
function partOp<Attributes>(
  name: string,
  cut: (layout: Layout, attributes: Attributes) => Layout,
): Op<[input: Tensor], Attributes> {
  return defineOp<[input: Tensor], Attributes>({
    name,
    view: (input, attributes) => [cut(input, attributes)],
    gradient([grad], { edges: [{ shape }] }, attributes) {
      const whole = { shape, strides: contiguousStrides(shape), offset: 0 };
      return apply(placePartOp, [grad], { part: cut(whole, attributes), whole });
    },
  });
}

interface Slice {
  dim: number;
  start: number;
  length: number;
  step: number;
}

function cutSlice({ shape, strides, offset }: Layout, { dim, start, length, step }: Slice): Layout {
  return {
    shape: shape.with(dim, length),
    strides: strides.with(dim, strides[dim] * (length > 1 ? step : 1)),
    offset: offset + (length > 0 ? start * strides[dim] : 0),
  };
}

function cutEntry({ shape, strides, offset }: Layout, { dim, index }: { dim: number; index: number }): Layout {
  return { shape: shape.toSpliced(dim, 1), strides: strides.toSpliced(dim, 1), offset: offset + index * strides[dim] };
}

/** Evenly spaced positions along a dimension. */
export const sliceOp = partOp("slice", cutSlice);

/** One position along a dimension, without that dimension. */
export const selectOp = partOp("select", cutEntry);

/** Windows along a dimension. */
export const unfoldOp = partOp<{ dim: number; size: number; step: number }>(
  "unfold",
  ({ shape, strides, offset }, { dim, size, step }) => {
    const windows = Math.floor((shape[dim] - size) / step) + 1;
    return {
      shape: [...shape.with(dim, windows), size],
      strides: [...strides.with(dim, strides[dim] * (windows > 1 ? step : 1)), strides[dim]],
      offset,
    };
  },
);

/** The diagonal of two dimensions that lies `shift` above the main one. */
export const diagonalOp = partOp<{ rows: number; columns: number; shift: number }>(
  "diagonal",
  ({ shape, strides, offset }, { rows, columns, shift }) => {
    const row = Math.max(0, -shift);
    const column = Math.max(0, shift);
    const length = Math.max(0, Math.min(shape[rows] - row, shape[columns] - column));
    const isKept = (_: number, dim: number): boolean => dim !== rows && dim !== columns;
    return {
      shape: [...shape.filter(isKept), length],
      strides: [...strides.filter(isKept), strides[rows] + strides[columns]],
      offset: offset + (length > 0 ? row * strides[rows] + column * strides[columns] : 0),
    };
  },
);

/** The gradients of all pieces, with zeros for those that nothing used. */
function completed(grads: SeveralGrads, shapeOf: (index: number) => Shape): Tensor[] {
  const zero = filledLike(grads.find((grad) => grad !== null) as Tensor, 0, []);
  return grads.map((grad, index) => grad ?? zero.expand(shapeOf(index)));
}

/** Consecutive pieces along a dimension. They share one node, so that their gradients are joined once. */
export const splitOp = defineOp<[input: Tensor], { dim: number; sizes: readonly number[] }, SeveralGrads>({
  name: "split",
  view(input, { dim, sizes }) {
    let end = 0;
    return sizes.map((length) => {
      end += length;
      return cutSlice(input, { dim, start: end - length, length, step: 1 });
    });
  },
  gradient: (grads, { edges: [{ shape }] }, { dim, sizes }) => [
    cat(
      completed(grads, (index) => shape.with(dim, sizes[index])),
      dim,
    ),
  ],
});

/** Each position along a dimension, in one node as well. */
export const unbindOp = defineOp<[input: Tensor], { dim: number }, SeveralGrads>({
  name: "unbind",
  view: (input, { dim }) => Array.from({ length: input.shape[dim] }, (_, index) => cutEntry(input, { dim, index })),
  gradient: (grads, { edges: [{ shape }] }, { dim }) => [
    stack(
      completed(grads, () => shape.toSpliced(dim, 1)),
      dim,
    ),
  ],
});
