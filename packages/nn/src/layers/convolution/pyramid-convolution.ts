import { cat, type Tensor } from "@x/core";
import { checkInteger, checkIntegers, defineSignature, expandSizes, readOptions } from "@x/core/internal";
import type { Sizes } from "../../functional/spatial.js";
import { Module } from "../../module/module.js";
import { CONV_DEFAULTS, Conv2d, type ConvOptions } from "./convolution.js";

/** The options of `PyConv2d`. Those of `Conv2d` go to every level. */
export interface PyConv2dOptions extends Omit<ConvOptions, "groups" | "padding"> {
  /** The number of convolutions. Default 2. */
  numLevels?: number;
  /** The padding of level 0. Level i gets i · dilation more. Default 0. */
  padding?: Sizes;
  /** The groups of each level. Default: 1 for level 0, and min(2^(i + 1), its output channels) for level i. */
  groups?: readonly number[] | null;
}

/** Halves the channels into one share for each level, with the smaller shares first. */
function shareChannels(op: string, outChannels: number, numLevels: number): number[] {
  const power = 2 ** Math.floor(Math.log2(numLevels));
  const halved = 2 * (numLevels - power);
  const finest = halved > 0 ? 2 * power : power;
  if (outChannels % finest !== 0) {
    throw new RangeError(`${op}: ${numLevels} levels need a multiple of ${finest} output channels, got ${outChannels}`);
  }
  return Array.from({ length: numLevels }, (_, level) => outChannels / (level < halved ? 2 * power : power));
}

/**
 * Joins along the channels the outputs of several convolutions, of which level i has a kernel of kernelSize + 2i.
 *
 * From "Pyramidal Convolution: Rethinking Convolutional Neural Networks for Visual Recognition".
 */
export class PyConv2d extends Module {
  /** @internal */
  static readonly signature = defineSignature<PyConv2d>({
    positional: ["inChannels", "outChannels", "kernelSize"],
    derived: ({ levels }) => ({
      ...Conv2d.signature.argumentsOf(levels[0]),
      outChannels: levels.reduce((count, level) => count + level.outChannels, 0),
      numLevels: levels.length,
      groups: levels.map((level) => level.groups),
    }),
  });

  /** The convolutions, under the state keys `0`, `1`, … */
  readonly levels: readonly Conv2d[];

  constructor(inChannels: number, outChannels: number, kernelSize: Sizes, options?: PyConv2dOptions) {
    super();
    const op = new.target.name;
    const { numLevels, groups, ...shared } = readOptions(op, options, { ...CONV_DEFAULTS, numLevels: 2, groups: null });
    checkInteger(op, "outChannels", outChannels, 1);
    const shares = shareChannels(op, outChannels, checkInteger(op, "numLevels", numLevels, 1));
    if (groups !== null && checkIntegers(op, "groups", groups, 1).length !== numLevels) {
      throw new RangeError(`${op}: groups needs one entry for each of the ${numLevels} levels, got ${groups.length}`);
    }
    const sizes = expandSizes(op, "kernelSize", kernelSize, 2, 1);
    const padding = expandSizes(op, "padding", shared.padding, 2, 0);
    const dilation = expandSizes(op, "dilation", shared.dilation, 2, 1);
    this.levels = shares.map((channels, level) => {
      const widened = sizes.map((size) => size + 2 * level);
      return new Conv2d(inChannels, channels, widened, {
        ...shared,
        padding: padding.map((width, dim) => width + level * dilation[dim]),
        groups: groups?.[level] ?? (level === 0 ? 1 : Math.min(2 ** (level + 1), channels)),
      });
    });
    for (const [level, conv] of this.levels.entries()) this.addModule(String(level), conv);
  }

  forward(input: Tensor): Tensor {
    const outputs = this.levels.map((conv) => conv.forward(input));
    return cat(outputs, -3);
  }

  protected override printedOptions(): Record<string, unknown> {
    return { numLevels: this.levels.length };
  }
}
