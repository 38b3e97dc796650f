import type { Tensor } from "@x/core";
import { checkChoice, checkRange, defineSignature, readOptions } from "@x/core/internal";
import { PATCH_EPS, patchConvolution } from "../../functional/convolution/patch-convolution.js";
import { pad, padWidths } from "../../functional/indexing/padding.js";
import { type Sizes, withBatch } from "../../functional/spatial.js";
import { CONV_DEFAULTS, type ConvOptions, PADDING_MODES, type PaddingMode } from "./convolution.js";
import { ConvBase } from "./convolution-base.js";

/** The options of `NormConv2d`. */
export interface NormConv2dOptions extends ConvOptions {
  /** Added to the variance of each patch. Default 1e-14. */
  eps?: number;
}

/** The options of `Add2d`. */
export interface Add2dOptions extends NormConv2dOptions {
  /** Whether to normalise each patch first, as `NormConv2d` does. Default false. */
  normalizeSlices?: boolean;
}

const DEFAULTS = { ...CONV_DEFAULTS, eps: PATCH_EPS };

/** A layer with the state and geometry of `Conv2d`, in which patches meet filters in another way. */
abstract class PatchConv extends ConvBase {
  /** @internal */
  static readonly signature = defineSignature<PatchConv>({
    positional: ["inChannels", "outChannels", "kernelSize"],
    options: ["stride", "padding", "dilation", "groups", "paddingMode", "eps"],
    derived: ({ bias }) => ({ bias: bias !== null }),
  });

  readonly paddingMode: PaddingMode;
  readonly eps: number;

  constructor(inChannels: number, outChannels: number, kernelSize: Sizes, options?: NormConv2dOptions) {
    const op = new.target.name;
    const settings = readOptions(op, options, DEFAULTS);
    super(inChannels, outChannels, kernelSize, { ...settings, rank: 2, transposed: false });
    this.paddingMode = checkChoice(op, "paddingMode", settings.paddingMode, PADDING_MODES);
    this.eps = checkRange(op, "eps", settings.eps, 0);
  }

  protected match(input: Tensor, how: { isDistance: boolean; isNormalized: boolean }): Tensor {
    const [op, { weight, bias, stride, dilation, groups, eps, paddingMode: mode }] = [this.constructor.name, this];
    const widths = padWidths(this.geometry.padding, this.geometry.paddingAfter);
    const padding = mode === "zeros" ? this.padding : 0;
    return withBatch(op, input, 2, (batch) => {
      const padded = mode === "zeros" ? batch : pad(batch, widths, { mode });
      return patchConvolution(op, padded, weight, { bias, stride, padding, dilation, groups }, { ...how, eps });
    });
  }

  protected override printedOptions(): Record<string, unknown> {
    const paddingMode = this.paddingMode === "zeros" ? undefined : this.paddingMode;
    return { ...super.printedOptions(), paddingMode, eps: this.eps };
  }
}

/**
 * A convolution of [N, C, H, W] in which each patch u, all that one filter sees at one position, is first turned into
 * (u − mean) / √(variance + eps).
 *
 * From "Normalized Convolutional Neural Network".
 */
export class NormConv2d extends PatchConv {
  forward(input: Tensor): Tensor {
    return this.match(input, { isDistance: false, isNormalized: true });
  }
}

/**
 * bias − Σ|u − filter| for each patch u of [N, C, H, W]. Its gradient is the true one, not the paper's surrogate.
 *
 * From "AdderNet: Do We Really Need Multiplications in Deep Learning?".
 */
export class Add2d extends PatchConv {
  /** @internal */
  static override readonly signature = defineSignature<Add2d>({
    positional: ["inChannels", "outChannels", "kernelSize"],
    options: ["normalizeSlices"],
    derived: (layer) => PatchConv.signature.argumentsOf(layer),
  });

  readonly normalizeSlices: boolean;

  constructor(inChannels: number, outChannels: number, kernelSize: Sizes, options?: Add2dOptions) {
    const { normalizeSlices, ...rest } = readOptions(new.target.name, options, { ...DEFAULTS, normalizeSlices: false });
    super(inChannels, outChannels, kernelSize, rest);
    this.normalizeSlices = normalizeSlices;
  }

  forward(input: Tensor): Tensor {
    return this.match(input, { isDistance: true, isNormalized: this.normalizeSlices });
  }

  protected override printedOptions(): Record<string, unknown> {
    return { ...super.printedOptions(), normalizeSlices: this.normalizeSlices };
  }
}
