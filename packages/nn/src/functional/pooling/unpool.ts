import type { Shape, Tensor } from "@x/core";
import {
  checkIntegers,
  checkShape,
  countElements,
  expandSizes,
  filledLike,
  formatShape,
  readOptions,
} from "@x/core/internal";
import { checkIndices, checkRank, checkShapeIs } from "../../checks.js";
import type { Sizes } from "../spatial.js";

/** The window of the max pooling that is undone. */
export interface MaxUnpoolOptions {
  /** Default: the size of the window. */
  stride?: Sizes;
  /** Default 0. */
  padding?: Sizes;
}

/** The size of an unpooling's result. */
export interface UnpooledSize {
  /** The spatial sizes, or the whole shape, of what was pooled. Default: the smallest that gives this input. */
  outputSize?: Shape;
}

/** Checked options of max unpooling. */
export type UnpoolWindow = Readonly<Record<"kernelSize" | "stride" | "padding", Shape>>;

/** Fills in and checks the window of max unpooling over `rank` dimensions. */
export function readUnpool(op: string, rank: number, kernelSize: Sizes, options?: MaxUnpoolOptions): UnpoolWindow {
  const { stride, padding } = readOptions(op, options, { stride: undefined, padding: 0 });
  return {
    kernelSize: expandSizes(op, "kernelSize", kernelSize, rank, 1),
    stride: expandSizes(op, "stride", stride ?? kernelSize, rank, 1),
    padding: expandSizes(op, "padding", padding, rank, 0),
  };
}

function unpooledSpace(op: string, input: Tensor, { kernelSize, stride, padding }: UnpoolWindow, given?: Shape): Shape {
  const rank = kernelSize.length;
  const usual = input.shape
    .slice(-rank)
    .map((size, dim) => (size - 1) * stride[dim] + kernelSize[dim] - 2 * padding[dim]);
  if (given === undefined) return usual;
  const space = checkIntegers(op, "outputSize", given, 0).slice(-rank);
  const isNear = space.every((size, dim) => Math.abs(size - usual[dim]) < stride[dim]);
  if (isNear && given.length >= rank && given.length <= rank + 2) return space;
  throw new RangeError(`${op}: outputSize ${formatShape(given)} is not within a stride of ${formatShape(usual)}`);
}

/** Max unpooling of a batch or of one sample. */
export function runUnpool(
  op: string,
  input: Tensor,
  indices: Tensor,
  window: UnpoolWindow,
  outputSize?: Shape,
): Tensor {
  const rank = window.kernelSize.length;
  const leading = checkRank(op, "the input", input, rank + 1, rank + 2).shape.slice(0, -rank);
  const space = checkShape(op, unpooledSpace(op, input, window, outputSize));
  const positions = checkIndices(
    op,
    "indices",
    checkShapeIs(op, "indices", indices, input.shape),
    countElements(space),
  );
  return filledLike(input, 0, checkShape(op, [...leading, countElements(space)]))
    .scatter(-1, positions.flatten(-rank), input.flatten(-rank))
    .view([...leading, ...space]);
}

function maxUnpoolOf(rank: number) {
  const op = `maxUnpool${rank}d`;
  return (input: Tensor, indices: Tensor, kernelSize: Sizes, options?: MaxUnpoolOptions & UnpooledSize): Tensor => {
    const { outputSize, ...window } = readOptions(op, options, {
      stride: undefined,
      padding: 0,
      outputSize: undefined,
    });
    return runUnpool(op, input, indices, readUnpool(op, rank, kernelSize, window), outputSize);
  };
}

/** Puts the maxima of `maxPool1d` back at their `indices`, among zeros. */
export const maxUnpool1d = maxUnpoolOf(1);
/** Puts the maxima of `maxPool2d` back at their `indices`, among zeros. */
export const maxUnpool2d = maxUnpoolOf(2);
/** Puts the maxima of `maxPool3d` back at their `indices`, among zeros. */
export const maxUnpool3d = maxUnpoolOf(3);
