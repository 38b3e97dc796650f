import { readOptions } from "../../checks/options.js";
import { checkInteger, checkPositive } from "../../checks/values.js";
import { isFloating } from "../../device/dtype.js";
import { range } from "../../ops/creation/fill.js";
import { where } from "../../ops/elementwise/where.js";
import { checkIndexRange } from "../../ops/indexing/range-checks.js";
import type { RandomOptions } from "../../ops/random/draw.js";
import { randBeta } from "../../ops/random/gamma.js";
import type { Generator } from "../../tensor/generator.js";
import { countElements, formatShape, sameShape } from "../../tensor/shape.js";
import type { Tensor } from "../../tensor/tensor.js";
import { checkTensor } from "../../tensor/tensor.js";
import { checkGenerator } from "../weighted-sampler.js";
import { insideBoxes, placeBoxes } from "./boxes.js";
import { checkImages, inUnitRange, toUnit } from "./transform.js";

/** The options of `MixUp` and `CutMix`. */
export interface MixingOptions extends RandomOptions {
  /** The share of each image that is kept is drawn from Beta(alpha, alpha). Default 1. */
  alpha?: number;
}

/** Mixes each image of a batch with the one before it, and their classes in the same proportion. */
abstract class Mixing {
  readonly numClasses: number;
  readonly alpha: number;
  protected readonly generator: Generator | undefined;
  readonly #op: string;

  constructor(op: string, numClasses: number, options: MixingOptions | undefined) {
    const { alpha, generator } = readOptions(op, options, { alpha: 1, generator: undefined });
    this.numClasses = checkInteger(op, "numClasses", numClasses, 1);
    this.alpha = checkPositive(op, "alpha", alpha);
    this.generator = checkGenerator(op, generator);
    this.#op = op;
  }

  /** The mixed images, and the share of each that is still its own, given the share [N, 1, 1, 1] that was drawn. */
  protected abstract mix(images: Tensor, partners: Tensor, share: Tensor): [mixed: Tensor, kept: Tensor];

  #probabilities(targets: Tensor, count: number): Tensor {
    const op = this.#op;
    const { shape, dtype } = checkTensor(op, targets, "the targets");
    if (isFloating(dtype) && sameShape(shape, [count, this.numClasses])) return targets;
    if (dtype !== "int64" || !sameShape(shape, [count])) {
      throw new TypeError(
        `${op}: expected int64 classes [${count}] or probabilities [${count}, ${this.numClasses}], got ${dtype} ${formatShape(shape)}`,
      );
    }
    return checkIndexRange(op, "the target", targets, this.numClasses)
      .unsqueeze(1)
      .eq(range(targets, this.numClasses))
      .to("float32");
  }

  /** Takes classes [N] or probabilities, and gives probabilities [N, numClasses], which `crossEntropy` accepts. */
  forward(images: Tensor, targets: Tensor): [images: Tensor, targets: Tensor] {
    const [count] = checkImages(this.#op, images).shape;
    const own = this.#probabilities(targets, count);
    const share = randBeta(this.alpha, this.alpha, {
      shape: [count, 1, 1, 1],
      generator: this.generator,
      device: images.device,
    });
    const [mixed, kept] = this.mix(images, images.roll(1, 0), share);
    return [mixed, own.roll(1, 0).lerp(own, kept.view([count, 1]).to(own))];
  }
}

/** Blends two images (Zhang et al., 2018). */
export class MixUp extends Mixing {
  constructor(numClasses: number, options?: MixingOptions) {
    super("MixUp", numClasses, options);
  }

  protected mix(images: Tensor, partners: Tensor, share: Tensor): [Tensor, Tensor] {
    return [inUnitRange(images, (unit) => toUnit(partners).lerp(unit, share)), share];
  }
}

/** Pastes a box of one image into another (Yun et al., 2019). */
export class CutMix extends Mixing {
  constructor(numClasses: number, options?: MixingOptions) {
    super("CutMix", numClasses, options);
  }

  protected mix(images: Tensor, partners: Tensor, share: Tensor): [Tensor, Tensor] {
    const side = share.neg().add_(1).sqrt_();
    const [height, width] = images.shape.slice(2).map((length) => side.mul(length).round());
    const isPasted = insideBoxes(images, placeBoxes(images, height, width, this.generator));
    // Rounding the box changes its area.
    return [
      where(isPasted, partners, images),
      height
        .mul(width)
        .div_(-countElements(images.shape.slice(2)))
        .add_(1),
    ];
  }
}
