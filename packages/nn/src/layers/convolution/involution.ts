import type { Tensor } from "@x/core";
import {
  checkInteger,
  checkPositive,
  checkRange,
  defineSignature,
  formatShape,
  involve,
  readOptions,
  sameShape,
  windowCounts,
} from "@x/core/internal";
import { padWithZeros } from "../../functional/indexing/padding.js";
import { avgPool2d } from "../../functional/pooling/pooling.js";
import { withBatch } from "../../functional/spatial.js";
import { Module } from "../../module/module.js";
import { PARAMETER_DEFAULTS, type ParameterOptions } from "../../module/parameter.js";
import { Conv2d } from "./convolution.js";

/** The options of `Involution2d`. */
export interface Involution2dOptions extends ParameterOptions {
  /** Zeros at each border. It normally has to be dilation · (kernelSize − 1) / 2. Default 0. */
  padding?: number;
  /** Default 1. */
  stride?: number;
  /** The number of runs of consecutive channels, each of which has filters of its own. Default 1. */
  groups?: number;
  /** The distance between taps. Default 1. */
  dilation?: number;
  /** The filters are made from inChannels / reductionRatio features. Default 1. */
  reductionRatio?: number;
}

const DEFAULTS = { padding: 0, stride: 1, groups: 1, dilation: 1, reductionRatio: 1, ...PARAMETER_DEFAULTS };

/**
 * Filters [N, C, H, W] with a kernel that differs by position and is shared by channels, the reverse of a convolution.
 * The kernels are span(reduce(x averaged over stride × stride)), and the output is [N, C, H ÷ stride, W ÷ stride].
 *
 * From "Involution: Inverting the Inherence of Convolution for Visual Recognition".
 */
export class Involution2d extends Module {
  /** @internal */
  static readonly signature = defineSignature<Involution2d>({
    positional: ["inChannels", "kernelSize"],
    options: ["stride", "padding", "dilation", "groups"],
    derived: (layer) => ({ inChannels: layer.reduce.inChannels, reductionRatio: layer.#reductionRatio }),
  });

  readonly kernelSize: number;
  readonly padding: number;
  readonly stride: number;
  readonly groups: number;
  readonly dilation: number;
  readonly reduce: Conv2d;
  readonly span: Conv2d;
  readonly #reductionRatio: number;

  constructor(inChannels: number, kernelSize: number, options?: Involution2dOptions) {
    super();
    const op = new.target.name;
    const { padding, stride, groups, dilation, reductionRatio, ...placement } = readOptions(op, options, DEFAULTS);
    this.kernelSize = checkInteger(op, "kernelSize", kernelSize, 1);
    this.padding = checkInteger(op, "padding", padding, 0);
    this.stride = checkInteger(op, "stride", stride, 1);
    this.groups = checkInteger(op, "groups", groups, 1);
    this.dilation = checkInteger(op, "dilation", dilation, 1);
    if (checkInteger(op, "inChannels", inChannels, 1) % groups !== 0) {
      throw new RangeError(`${op}: ${groups} groups do not divide ${inChannels} channels`);
    }
    checkRange(op, "reductionRatio", checkPositive(op, "reductionRatio", reductionRatio), 0, inChannels);
    this.#reductionRatio = reductionRatio;
    const features = Math.floor(inChannels / reductionRatio);
    this.reduce = new Conv2d(inChannels, features, 1, placement);
    this.span = new Conv2d(features, groups * kernelSize ** 2, 1, placement);
  }

  forward(input: Tensor): Tensor {
    const op = "Involution2d";
    const sizes = [this.kernelSize, this.padding, this.stride, this.dilation];
    const [kernelSize, padding, stride, dilation] = sizes.map((size) => [size, size]);
    const window = { kernelSize, padding, stride, dilation };
    return withBatch(op, input, 2, (batch) => {
      const patches = windowCounts(op, batch.shape, kernelSize, window);
      const positions = batch.shape.slice(2).map((size) => Math.floor(size / this.stride));
      if (!sameShape(patches, positions)) {
        const grids = `${formatShape(patches)} patches for ${formatShape(positions)} kernels`;
        throw new RangeError(
          `${op}: got ${grids}; padding should be dilation · (kernelSize − 1) / 2, and stride should divide the size`,
        );
      }
      const filters = this.span.forward(this.reduce.forward(this.stride > 1 ? avgPool2d(batch, stride) : batch));
      return involve(padWithZeros(batch, window), filters, window);
    });
  }

  protected override printedOptions(): Record<string, unknown> {
    const { kernelSize, padding, stride, groups, dilation } = this;
    return { kernelSize, padding, stride, groups, dilation };
  }
}
