import { readOptions } from "../../checks/options.js";
import { checkFinite, checkInteger, checkRange } from "../../checks/values.js";
import { range } from "../../ops/creation/fill.js";
import { where } from "../../ops/elementwise/where.js";
import type { RandomOptions } from "../../ops/random/draw.js";
import type { Generator } from "../../tensor/generator.js";
import type { Shape } from "../../tensor/shape.js";
import { formatShape } from "../../tensor/shape.js";
import type { Tensor } from "../../tensor/tensor.js";
import { readImageSize } from "../images/options.js";
import { resize } from "../images/resize.js";
import { checkGenerator } from "../weighted-sampler.js";
import type { BoxShapes } from "./boxes.js";
import { drawBoxes, insideBoxes, resizeBoxes } from "./boxes.js";
import type { Transform } from "./transform.js";
import { checkImages, checkInterval, drawForEach, inUnitRange } from "./transform.js";
/** `[height, width]`, or one number for a square. */
export type ImageSize = number | readonly number[];

function checkFitsIn(op: string, size: Shape, available: Shape): void {
  if (size.every((side, dim) => side <= available[dim])) return;
  throw new RangeError(`${op}: a crop of ${formatShape(size)} does not fit images of ${formatShape(available)}`);
}

/** Stretches images to a size, bilinearly with antialiasing. */
export class Resize implements Transform {
  readonly size: Shape;

  constructor(size: ImageSize) {
    this.size = readImageSize("Resize", size);
  }

  forward(images: Tensor): Tensor {
    return inUnitRange(checkImages("Resize", images), (unit) => resize(unit, this.size[0], this.size[1]).contiguous());
  }
}

/** Keeps the middle of each image. */
export class CenterCrop implements Transform {
  readonly size: Shape;

  constructor(size: ImageSize) {
    this.size = readImageSize("CenterCrop", size);
  }

  forward(images: Tensor): Tensor {
    checkFitsIn("CenterCrop", this.size, checkImages("CenterCrop", images).shape.slice(2));
    const crop = (batch: Tensor, side: number, axis: number): Tensor =>
      batch.narrow(axis + 2, (batch.shape[axis + 2] - side) >> 1, side);
    return this.size.reduce(crop, images).clone();
  }
}

/** Keeps a random part of each image, after adding a black border of `padding` pixels, by default none. */
export class RandomCrop implements Transform {
  readonly size: Shape;
  readonly padding: number;
  readonly #generator: Generator | undefined;

  constructor(size: ImageSize, options?: RandomOptions & { padding?: number }) {
    const op = "RandomCrop";
    const { padding, generator } = readOptions(op, options, { padding: 0, generator: undefined });
    this.size = readImageSize(op, size);
    this.padding = checkInteger(op, "padding", padding, 0);
    this.#generator = checkGenerator(op, generator);
  }

  forward(images: Tensor): Tensor {
    const padded = checkImages("RandomCrop", images)
      .shape.slice(2)
      .map((side) => side + 2 * this.padding);
    checkFitsIn("RandomCrop", this.size, padded);
    return this.size.reduce((batch, side, axis) => {
      const dim = axis + 2;
      const start = drawForEach(batch, [0, padded[axis] - side + 1], this.#generator)
        .floor_()
        .to("int64");
      const positions = start.add(range(batch, side).view(axis === 0 ? [side, 1] : [side])).sub_(this.padding);
      const inside = positions.clamp({ min: 0, max: batch.shape[dim] - 1 });
      return batch.gather(dim, inside.expand(batch.shape.with(dim, side))).maskedFill(inside.ne(positions), 0);
    }, images);
  }
}

/** The options of `RandomResizedCrop`. */
export interface RandomResizedCropOptions extends RandomOptions {
  /** The least and the most of an image's area to keep. Default [0.08, 1]. */
  scale?: readonly number[];
  /** The least and the most width over height. Default [3/4, 4/3]. */
  ratio?: readonly number[];
}

/** Keeps a part of random size and shape of each image, and stretches it to `size`. */
export class RandomResizedCrop implements Transform {
  readonly size: Shape;
  readonly #shapes: BoxShapes;
  readonly #generator: Generator | undefined;

  constructor(size: ImageSize, options?: RandomResizedCropOptions) {
    const op = "RandomResizedCrop";
    const { scale, ratio, generator } = readOptions(op, options, {
      scale: [0.08, 1],
      ratio: [3 / 4, 4 / 3],
      generator: undefined,
    });
    this.size = readImageSize(op, size);
    this.#shapes = { scale: checkInterval(op, "scale", scale, 1), ratio: checkInterval(op, "ratio", ratio) };
    this.#generator = checkGenerator(op, generator);
  }

  forward(images: Tensor): Tensor {
    const boxes = drawBoxes(checkImages("RandomResizedCrop", images), this.#shapes, this.#generator);
    return inUnitRange(images, (unit) => resizeBoxes(unit, boxes, this.size));
  }
}

/** The options of a transform that happens to some images. */
export interface ChanceOptions extends RandomOptions {
  /** The probability for each image. Default 0.5. */
  p?: number;
}

abstract class RandomFlip implements Transform {
  readonly p: number;
  readonly #op: string;
  readonly #dim: number;
  readonly #generator: Generator | undefined;

  constructor(op: string, dim: number, options: ChanceOptions | undefined) {
    const { p, generator } = readOptions(op, options, { p: 0.5, generator: undefined });
    this.p = checkRange(op, "p", p, 0, 1);
    this.#op = op;
    this.#dim = dim;
    this.#generator = checkGenerator(op, generator);
  }

  forward(images: Tensor): Tensor {
    const isChosen = drawForEach(checkImages(this.#op, images), [0, 1], this.#generator).lt(this.p);
    return where(isChosen, images.flip(this.#dim), images);
  }
}

/** Mirrors some images left to right. */
export class RandomHorizontalFlip extends RandomFlip {
  constructor(options?: ChanceOptions) {
    super("RandomHorizontalFlip", 3, options);
  }
}

/** Turns some images upside down. */
export class RandomVerticalFlip extends RandomFlip {
  constructor(options?: ChanceOptions) {
    super("RandomVerticalFlip", 2, options);
  }
}

/** The options of `RandomErasing`. */
export interface RandomErasingOptions extends ChanceOptions {
  /** The least and the most of an image's area to erase. Default [0.02, 0.33]. */
  scale?: readonly number[];
  /** The least and the most width over height. Default [0.3, 3.3]. */
  ratio?: readonly number[];
  /** What the box is filled with, in the images' own levels. Default 0. */
  value?: number;
}

/** Fills a random box in some images. */
export class RandomErasing implements Transform {
  readonly p: number;
  readonly value: number;
  readonly #shapes: BoxShapes;
  readonly #generator: Generator | undefined;

  constructor(options?: RandomErasingOptions) {
    const op = "RandomErasing";
    const defaults = { p: 0.5, scale: [0.02, 0.33], ratio: [0.3, 3.3], value: 0, generator: undefined };
    const { p, scale, ratio, value, generator } = readOptions(op, options, defaults);
    this.p = checkRange(op, "p", p, 0, 1);
    this.value = checkFinite(op, "value", value);
    this.#shapes = { scale: checkInterval(op, "scale", scale, 1), ratio: checkInterval(op, "ratio", ratio) };
    this.#generator = checkGenerator(op, generator);
  }

  forward(images: Tensor): Tensor {
    const isChosen = drawForEach(checkImages("RandomErasing", images), [0, 1], this.#generator).lt(this.p);
    const isErased = insideBoxes(images, drawBoxes(images, this.#shapes, this.#generator)).logicalAnd(isChosen);
    return images.maskedFill(isErased, this.value);
  }
}
