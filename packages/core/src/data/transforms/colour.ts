import { readOptions } from "../../checks/options.js";
import { checkChoice, checkFinite, checkPositive } from "../../checks/values.js";
import { tensor } from "../../ops/creation/from-data.js";
import { where } from "../../ops/elementwise/where.js";
import type { RandomOptions } from "../../ops/random/draw.js";
import type { Generator } from "../../tensor/generator.js";
import type { Tensor } from "../../tensor/tensor.js";
import { toGrey } from "../images/reader.js";
import { checkGenerator } from "../weighted-sampler.js";
import type { Transform } from "./transform.js";
import { checkImages, drawForEach, inUnitRange, toUnit } from "./transform.js";
/** The options of `ColorJitter`. Each is 0 by default, for no change. */
export interface ColorJitterOptions extends RandomOptions {
  /** Multiplies the levels by a factor from 1 − brightness to 1 + brightness. */
  brightness?: number;
  /** Likewise for their distance from the image's mean grey. */
  contrast?: number;
  /** Likewise for their distance from the pixel's own grey. */
  saturation?: number;
  /** Turns the hue by up to this share of the colour wheel, at most 0.5, in either direction. */
  hue?: number;
}

/** Turns the hue of RGB images by a share of the wheel, and keeps saturation and value. */
function turnHue(images: Tensor, turn: Tensor): Tensor {
  const [red, green, blue] = images.split(1, 1);
  const value = images.amax({ dim: 1, keepdim: true });
  const chroma = value.sub(images.amin({ dim: 1, keepdim: true }));
  const divisor = chroma.maskedFill(chroma.eq(0), 1);
  const from = (ahead: Tensor, behind: Tensor, sector: number): Tensor => ahead.sub(behind).div_(divisor).add_(sector);
  const sixths = where(
    red.eq(value),
    from(green, blue, 0),
    where(green.eq(value), from(blue, red, 2), from(red, green, 4)),
  );
  const phases = tensor([5, 3, 1], { shape: [3, 1, 1], device: images.device })
    .add(sixths.add(turn, { alpha: 6 }))
    .remainder(6);
  return value.sub(chroma.mul(phases.minimum(phases.neg().add_(4)).clamp({ min: 0, max: 1 })));
}

/** Changes the brightness, contrast, saturation and hue of each image at random, in that order. */
export class ColorJitter implements Transform {
  readonly #settings: Required<Omit<ColorJitterOptions, "generator">>;
  readonly #generator: Generator | undefined;

  constructor(options?: ColorJitterOptions) {
    const op = "ColorJitter";
    const { generator, ...settings } = readOptions(op, options, {
      brightness: 0,
      contrast: 0,
      saturation: 0,
      hue: 0,
      generator: undefined,
    });
    for (const [name, value] of Object.entries(settings))
      checkFinite(op, name, value, 0, name === "hue" ? 0.5 : Infinity);
    this.#settings = settings;
    this.#generator = checkGenerator(op, generator);
  }

  forward(images: Tensor): Tensor {
    const { brightness, contrast, saturation, hue } = this.#settings;
    const isColour =
      checkChoice("ColorJitter", "the number of channels", checkImages("ColorJitter", images).shape[1], [1, 3]) === 3;
    const greyOf = (unit: Tensor): Tensor => (isColour ? toGrey(unit) : unit);
    const blend = (unit: Tensor, anchor: Tensor | number, amount: number): Tensor => {
      const factor = drawForEach(images, [Math.max(0, 1 - amount), 1 + amount], this.#generator);
      return unit.sub(anchor).mul(factor).add(anchor).clamp({ min: 0, max: 1 });
    };
    return inUnitRange(images, (given) => {
      let unit = given;
      if (brightness > 0) unit = blend(unit, 0, brightness);
      if (contrast > 0) unit = blend(unit, greyOf(unit).mean({ dim: [2, 3], keepdim: true }), contrast);
      if (saturation > 0 && isColour) unit = blend(unit, toGrey(unit), saturation);
      return hue > 0 && isColour ? turnHue(unit, drawForEach(images, [-hue, hue], this.#generator)) : unit;
    });
  }
}

/** Subtracts a mean and divides by a deviation, one of each for all channels or for every one. uint8 is first divided by 255. */
export class Normalize implements Transform {
  readonly mean: readonly number[];
  readonly std: readonly number[];

  constructor(mean: number | readonly number[], std: number | readonly number[]) {
    this.mean = [mean].flat().map((value) => checkFinite("Normalize", "each mean", value));
    this.std = [std].flat().map((value) => checkPositive("Normalize", "each std", value));
  }

  forward(images: Tensor): Tensor {
    const unit = toUnit(checkImages("Normalize", images));
    const [mean, std] = [this.mean, this.std].map((values) => {
      if (values.length === 1 || values.length === images.shape[1]) {
        return tensor(values, { shape: [values.length, 1, 1], dtype: unit.dtype, device: unit.device });
      }
      throw new RangeError(`Normalize: ${values.length} values do not fit images of ${images.shape[1]} channels`);
    });
    return unit.sub(mean).div(std);
  }
}
