// biome-ignore-all lint/suspicious/noImportCycles: `apply` follows views, whose gradients are ops that it applies.
// Copies between a tensor and any strided part of it. These three are the gradients of views and of writes to views,
// and of each other.

import { sameShape } from "../tensor/shape.js";
import type { Layout } from "../tensor/strides.js";
import { extent, isRowMajor, mayOverlap } from "../tensor/strides.js";
import type { Tensor } from "../tensor/tensor.js";
import { alias, allocateLike } from "../tensor/tensor.js";
import { apply } from "./apply.js";
import { declareKernel } from "./kernel.js";
import type { Op } from "./op.js";
import { defineOp } from "./op.js";
import { addWidened, copyKernel, packed, sequenceKernel, widened } from "./operands.js";

/** Where a part lies in a whole, both as layouts over one stretch of memory. */
export interface Placement {
  readonly part: Layout;
  readonly whole: Layout;
}

const indexAddKernel = declareKernel("indexAdd", "out: out", "source: tensor", "index: tensor");

/** Adds each of [outer, count, inner] entries to the entry of `sums` that `index` names. */
export function addEntries(sums: Tensor, source: Tensor, index: Tensor): void {
  addWidened(sums, (wide) => indexAddKernel(wide, widened(source), index));
}

function through(memory: Tensor, { shape, strides, offset }: Layout): Tensor {
  return alias(memory, shape, strides, memory.offset + offset);
}

/** Lets `fill` write to memory that is laid out as `whole`, and leaves those elements in the contiguous `out`. */
function fillWhole(out: Tensor, whole: Layout, fill: (memory: Tensor) => void): void {
  const memory = isRowMajor(whole) ? packed(out, [out.numel()]) : allocateLike(out, [extent(whole)]);
  fill(memory);
  if (memory.storage !== out.storage) copyKernel(out, through(memory, whole));
}

function addOverlapping(memory: Tensor, part: Layout, values: Tensor): void {
  const positions = allocateLike(memory, memory.shape, "int64");
  sequenceKernel(positions, 0, 1);
  const count = values.numel();
  addEntries(
    packed(memory, [1, memory.numel(), 1]),
    packed(values, [1, count, 1]),
    packed(through(positions, part), [count]),
  );
}

/** A copy of a part of the input. */
export const readPartOp: Op<[whole: Tensor], Placement> = defineOp({
  name: "view",
  infer: ([{ dtype }], { part }) => [{ shape: part.shape, dtype }],
  run([out], [values], { part, whole }) {
    const isLaidOut = sameShape(values.strides, whole.strides);
    const memory = isLaidOut ? values : allocateLike(values, [extent(whole)]);
    if (!isLaidOut) copyKernel(through(memory, whole), values);
    copyKernel(out, through(memory, part));
  },
  gradient: ([grad], _, placement) => apply(placePartOp, [grad], placement),
});

/** Zeros, with the input as a part of them. Where the part overlaps itself, its elements add up. */
export const placePartOp: Op<[part: Tensor], Placement> = defineOp({
  name: "placePart",
  infer: ([{ dtype }], { whole }) => [{ shape: whole.shape, dtype }],
  run: ([out], [values], { part, whole }) =>
    fillWhole(out, whole, (memory) => {
      copyKernel(memory, 0);
      if (values.numel() === 0) return;
      if (mayOverlap(part)) addOverlapping(memory, part, values);
      else copyKernel(through(memory, part), values);
    }),
  gradient: ([grad], _, placement) => apply(readPartOp, [grad], placement),
});

/** The first input, with a part of it replaced by the second. */
export const replacePartOp: Op<[whole: Tensor, part: Tensor | number], Placement> = defineOp({
  name: "replacePart",
  infer: ([{ shape, dtype }]) => [{ shape, dtype }],
  run: ([out], [values, replacement], { part, whole }) =>
    fillWhole(out, whole, (memory) => {
      copyKernel(through(memory, whole), values);
      copyKernel(through(memory, part), replacement);
    }),
  gradient: ([grad], _, placement, needs) => [
    needs[0] && apply(replacePartOp, [grad, 0], placement)[0],
    needs[1] && apply(readPartOp, [grad], placement)[0],
  ],
});
