import type { Shape, Tensor } from "@x/core";
import { checkInteger, checkRange, defineSignature, readOptions } from "@x/core/internal";
import {
  checkGroups,
  groupNorm,
  layerNorm,
  readNormalizedShape,
  rmsNorm,
} from "../../functional/normalization/normalization.js";
import type { Sizes } from "../../functional/spatial.js";
import { ones_, zeros_ } from "../../module/init.js";
import { Module } from "../../module/module.js";
import { PARAMETER_DEFAULTS, type Parameter, type ParameterOptions, zeroParameter } from "../../module/parameter.js";

/** The learned scale and shift that follow a normalisation. */
export abstract class NormBase extends Module {
  /** Starts as ones. */
  weight: Parameter | null;
  /** Starts as zeros. */
  bias: Parameter | null;

  constructor(shape: Shape, affine: boolean, settings: ParameterOptions & { bias: boolean }) {
    super();
    this.weight = affine ? ones_(zeroParameter(shape, settings)) : null;
    this.bias = affine && settings.bias ? zeroParameter(shape, settings) : null;
  }

  /** Sets the weight to ones and the bias to zeros. */
  resetParameters(): void {
    if (this.weight) ones_(this.weight);
    if (this.bias) zeros_(this.bias);
  }
}

/** The options of `RMSNorm`. */
export interface RMSNormOptions extends ParameterOptions {
  /** Added under the root. Default 1e-5 for `LayerNorm`, and the machine epsilon for `RMSNorm`. */
  eps?: number;
  /** Whether to learn a scale for each element. Default true. */
  elementwiseAffine?: boolean;
}

/** The options of `LayerNorm`. */
export interface LayerNormOptions extends RMSNormOptions {
  /** Whether to learn a shift beside the scale. Default true. */
  bias?: boolean;
}

/** The options of `GroupNorm`. */
export interface GroupNormOptions extends ParameterOptions {
  /** Added to the variance. Default 1e-5. */
  eps?: number;
  /** Whether to learn a scale for each channel. Default true. */
  affine?: boolean;
  /** Whether to learn a shift beside the scale. Default true. */
  bias?: boolean;
}

/** The defaults of `GroupNormOptions`. */
export const CHANNEL_NORM_DEFAULTS = { eps: 1e-5, affine: true, bias: true, ...PARAMETER_DEFAULTS } as const;

/** Gives each sample mean 0 and variance 1 over its last dimensions, then scales and shifts it. */
export class LayerNorm extends NormBase {
  /** @internal */
  static readonly signature = defineSignature<LayerNorm>({
    positional: ["normalizedShape"],
    options: ["eps"],
    derived: ({ weight, bias }) => ({ elementwiseAffine: weight !== null, bias: bias !== null }),
  });

  readonly normalizedShape: Shape;
  eps: number;

  constructor(normalizedShape: Sizes, options?: LayerNormOptions) {
    const op = new.target.name;
    const settings = readOptions(op, options, {
      eps: 1e-5,
      elementwiseAffine: true,
      bias: true,
      ...PARAMETER_DEFAULTS,
    });
    const shape = readNormalizedShape(op, normalizedShape);
    super(shape, settings.elementwiseAffine, settings);
    this.normalizedShape = shape;
    this.eps = checkRange(op, "eps", settings.eps, 0);
  }

  forward(input: Tensor): Tensor {
    return layerNorm(input, this.normalizedShape, { weight: this.weight, bias: this.bias, eps: this.eps });
  }

  protected override printedOptions(): Record<string, unknown> {
    return { normalizedShape: this.normalizedShape, eps: this.eps };
  }
}

/** Divides each sample by its root mean square over its last dimensions, then scales it. It has no bias. */
export class RMSNorm extends NormBase {
  /** @internal */
  static readonly signature = defineSignature<RMSNorm>({
    positional: ["normalizedShape"],
    options: ["eps"],
    derived: ({ weight }) => ({ elementwiseAffine: weight !== null }),
  });

  readonly normalizedShape: Shape;
  eps: number | undefined;

  constructor(normalizedShape: Sizes, options?: RMSNormOptions) {
    const op = new.target.name;
    const settings = readOptions(op, options, { eps: undefined, elementwiseAffine: true, ...PARAMETER_DEFAULTS });
    const shape = readNormalizedShape(op, normalizedShape);
    super(shape, settings.elementwiseAffine, { ...settings, bias: false });
    this.normalizedShape = shape;
    this.eps = settings.eps === undefined ? undefined : checkRange(op, "eps", settings.eps, 0);
  }

  forward(input: Tensor): Tensor {
    return rmsNorm(input, this.normalizedShape, { weight: this.weight, eps: this.eps });
  }

  protected override printedOptions(): Record<string, unknown> {
    return { normalizedShape: this.normalizedShape, eps: this.eps };
  }
}

/** Gives each group of channels in each sample mean 0 and variance 1, then scales and shifts each channel. */
export class GroupNorm extends NormBase {
  /** @internal */
  static readonly signature = defineSignature<GroupNorm>({
    positional: ["numGroups", "numChannels"],
    options: ["eps"],
    derived: ({ weight, bias }) => ({ affine: weight !== null, bias: bias !== null }),
  });

  readonly numGroups: number;
  readonly numChannels: number;
  eps: number;

  constructor(numGroups: number, numChannels: number, options?: GroupNormOptions) {
    const op = new.target.name;
    const settings = readOptions(op, options, CHANNEL_NORM_DEFAULTS);
    checkGroups(op, numGroups, checkInteger(op, "numChannels", numChannels, 1));
    super([numChannels], settings.affine, settings);
    this.numGroups = numGroups;
    this.numChannels = numChannels;
    this.eps = checkRange(op, "eps", settings.eps, 0);
  }

  forward(input: Tensor): Tensor {
    return groupNorm(input, this.numGroups, { weight: this.weight, bias: this.bias, eps: this.eps });
  }

  protected override printedOptions(): Record<string, unknown> {
    return { numGroups: this.numGroups, numChannels: this.numChannels, eps: this.eps };
  }
}
