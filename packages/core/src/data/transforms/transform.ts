import { describe } from "../../checks/options.js";
import { checkFunction } from "../../checks/values.js";
import { typeLike } from "../../ops/creation/fill.js";
import { draw } from "../../ops/random/draw.js";
import { formatShape } from "../../tensor/shape.js";
import type { Tensor } from "../../tensor/tensor.js";
import { checkTensor } from "../../tensor/tensor.js";
import "../../methods/install.js";
import type { Generator } from "../../tensor/generator.js";
/** Changes a batch of images [N, C, H, W]: uint8, or floats from 0 to 1. Each image gets random numbers of its own. */
export interface Transform {
  forward(images: Tensor): Tensor;
}

/** Returns `images`, or throws unless it is a batch that a transform takes. */
export function checkImages(op: string, images: unknown): Tensor {
  const batch = checkTensor(op, images, "the images");
  if (batch.ndim === 4 && (batch.dtype === "uint8" || batch.isFloatingPoint()) && !batch.shape.includes(0, 1))
    return batch;
  throw new TypeError(
    `${op}: expected uint8 or float images [N, C, H, W], got ${batch.dtype} ${formatShape(batch.shape)}`,
  );
}

/** Images as floats from 0 to 1. */
export function toUnit(images: Tensor): Tensor {
  return images.dtype === "uint8" ? images.to("float32").div_(255) : images;
}

/** Runs `body` on images from 0 to 1, and gives its result in their own dtype. */
export function inUnitRange(images: Tensor, body: (unit: Tensor) => Tensor): Tensor {
  const result = body(toUnit(images));
  return images.dtype === "uint8"
    ? result.mul(255).round().clamp_({ min: 0, max: 255 }).to("uint8")
    : result.to(images.dtype);
}

/** For each image, a float32 [N, 1, 1, 1] drawn uniformly from [low, high). */
export function drawForEach(images: Tensor, [low, high]: readonly number[], generator: Generator | undefined): Tensor {
  return draw("uniform", typeLike(images, [images.shape[0], 1, 1, 1], "float32"), low, high, generator);
}

/** Returns a copy of `value`, or throws unless it is two positive numbers in order, of at most `max`. */
export function checkInterval(op: string, name: string, value: unknown, max: number = Number.MAX_VALUE): number[] {
  const isPair = Array.isArray(value) && value.length === 2 && value.every((end) => typeof end === "number");
  if (isPair && value[0] > 0 && value[0] <= value[1] && value[1] <= max) return [...value];
  throw new RangeError(
    `${op}: ${name} must be [low, high] with 0 < low ≤ high${max === 1 ? " ≤ 1" : ""}, got ${describe(value)}`,
  );
}

/** Applies transforms one after another. */
export class Compose implements Transform {
  readonly transforms: readonly Transform[];

  constructor(...transforms: Transform[]) {
    for (const transform of transforms) checkFunction("Compose", "the forward of each transform", transform?.forward);
    this.transforms = transforms;
  }

  forward(images: Tensor): Tensor {
    return this.transforms.reduce((batch, transform) => transform.forward(batch), images);
  }
}
