import { accumulatorType } from "../../device/dtype.js";
import { launch } from "../../dispatch/kernel.js";
import { type Generator, nextDraw } from "../../tensor/generator.js";
import { allocateLike, type Tensor } from "../../tensor/tensor.js";
import { copyInto } from "../elementwise/copy.js";

/** The option of every random operation. */
export interface RandomOptions {
  /** Default: the generator that `manualSeed` seeds. */
  generator?: Generator;
}

const SIGNIFICAND_BITS: Record<string, number> = { float16: 11, bfloat16: 8, float32: 24, float64: 53 };

/**
 * Fills a new contiguous tensor from a distribution: uniform on [a, b), normal with mean a and deviation b, or the
 * integers in [a, b).
 */
export function draw(
  kind: "uniform" | "normal" | "randint",
  target: Tensor,
  a: number,
  b: number,
  generator?: Generator,
): Tensor {
  const dtype = kind === "randint" ? "int64" : accumulatorType(target.dtype);
  const wide = dtype === target.dtype ? target : allocateLike(target, target.shape, dtype);
  // With more random bits than the dtype keeps, a uniform value could round up to the excluded bound.
  launch(kind, wide, [...nextDraw(kind, generator), a, b, SIGNIFICAND_BITS[target.dtype] ?? 53]);
  if (wide !== target) copyInto(target, wide);
  return target;
}
