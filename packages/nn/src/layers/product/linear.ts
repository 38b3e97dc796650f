import type { Tensor } from "@x/core";
import { checkInteger, defineSignature, linear, readOptions } from "@x/core/internal";
import { Module } from "../../module/module.js";
import { PARAMETER_DEFAULTS, type Parameter, type ParameterOptions, zeroParameter } from "../../module/parameter.js";
import { resetAffine } from "./affine.js";

/** The options of `Linear`. */
export interface LinearOptions extends ParameterOptions {
  /** Whether to learn a bias. Default true. */
  bias?: boolean;
}

/** input · weightᵀ + bias, over the last dimension. */
export class Linear extends Module {
  /** @internal */
  static readonly signature = defineSignature<Linear>({
    positional: ["inFeatures", "outFeatures"],
    derived: ({ bias }) => ({ bias: bias !== null }),
  });

  readonly inFeatures: number;
  readonly outFeatures: number;
  /** [outFeatures, inFeatures] */
  weight: Parameter;
  /** [outFeatures] */
  bias: Parameter | null;

  constructor(inFeatures: number, outFeatures: number, options?: LinearOptions) {
    super();
    const op = new.target.name;
    const settings = readOptions(op, options, { bias: true, ...PARAMETER_DEFAULTS });
    this.inFeatures = checkInteger(op, "inFeatures", inFeatures, 0);
    this.outFeatures = checkInteger(op, "outFeatures", outFeatures, 0);
    this.weight = zeroParameter([outFeatures, inFeatures], settings);
    this.bias = settings.bias ? zeroParameter([outFeatures], settings) : null;
    resetAffine(this.weight, this.bias);
  }

  /** Draws the weight and the bias again, uniformly from ±1/√inFeatures. */
  resetParameters(): void {
    resetAffine(this.weight, this.bias);
  }

  forward(input: Tensor): Tensor {
    return linear(input, this.weight, this.bias);
  }

  protected override printedOptions(): Record<string, unknown> {
    return { inFeatures: this.inFeatures, outFeatures: this.outFeatures, bias: this.bias !== null };
  }
}
