import { kernel } from "../../dispatch/kernel.js";
import { allocateLike, type Tensor } from "../../tensor/tensor.js";

/** Writes start, start + step, … to a contiguous tensor. */
export const fillSequence = kernel<[start: number, step: number]>("sequence");

/** 0 … length − 1 as int64, on the device of `like`. */
export function range(like: Tensor, length: number): Tensor {
  const positions = allocateLike(like, [length], "int64");
  fillSequence(positions, 0, 1);
  return positions;
}
