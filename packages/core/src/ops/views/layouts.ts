// The views that show all of their input.

import { defineOp } from "../../dispatch/op.js";
import type { Shape } from "../../tensor/shape.js";
import { reshapeStrides } from "../../tensor/strides.js";
import type { Tensor } from "../../tensor/tensor.js";

/** The same elements under a shape that their strides allow. */
export const reshapeOp = defineOp<[input: Tensor], { shape: Shape }>({
  name: "reshape",
  view: (input, { shape }) => [{ shape, strides: reshapeStrides(input, shape) as Shape, offset: input.offset }],
  gradient: ([grad], { edges: [input] }) => [grad.reshape(input.shape)],
});

/** Repeats dimensions of size 1, and may add leading ones. */
export const expandOp = defineOp<[input: Tensor], { shape: Shape }>({
  name: "expand",
  view(input, { shape }) {
    const added = shape.length - input.shape.length;
    const strides = shape.map((size, dim) => (input.shape[dim - added] === size ? input.strides[dim - added] : 0));
    return [{ shape, strides, offset: input.offset }];
  },
  gradient: (grads) => grads,
});

/** The dimensions in another order. */
export const permuteOp = defineOp<[input: Tensor], { order: readonly number[] }>({
  name: "permute",
  view: ({ shape, strides, offset }, { order }) => [
    { shape: order.map((dim) => shape[dim]), strides: order.map((dim) => strides[dim]), offset },
  ],
  gradient: ([grad], _, { order }) => [grad.permute(order.map((_, dim) => order.indexOf(dim)))],
});
