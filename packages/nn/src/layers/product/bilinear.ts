import type { Tensor } from "@x/core";
import { checkInteger, defineSignature, readOptions } from "@x/core/internal";
import { bilinear } from "../../functional/product/bilinear.js";
import { Module } from "../../module/module.js";
import { PARAMETER_DEFAULTS, type Parameter, zeroParameter } from "../../module/parameter.js";
import { resetAffine } from "./affine.js";
import type { LinearOptions } from "./linear.js";

/** input1ᵀ · weight[k] · input2 + bias[k] for each output k, over the last dimensions. */
export class Bilinear extends Module {
  /** @internal */
  static readonly signature = defineSignature<Bilinear>({
    positional: ["in1Features", "in2Features", "outFeatures"],
    derived: ({ bias }) => ({ bias: bias !== null }),
  });

  readonly in1Features: number;
  readonly in2Features: number;
  readonly outFeatures: number;
  /** [outFeatures, in1Features, in2Features] */
  weight: Parameter;
  /** [outFeatures] */
  bias: Parameter | null;

  constructor(in1Features: number, in2Features: number, outFeatures: number, options?: LinearOptions) {
    super();
    const op = new.target.name;
    const settings = readOptions(op, options, { bias: true, ...PARAMETER_DEFAULTS });
    this.in1Features = checkInteger(op, "in1Features", in1Features, 1);
    this.in2Features = checkInteger(op, "in2Features", in2Features, 0);
    this.outFeatures = checkInteger(op, "outFeatures", outFeatures, 0);
    this.weight = zeroParameter([outFeatures, in1Features, in2Features], settings);
    this.bias = settings.bias ? zeroParameter([outFeatures], settings) : null;
    resetAffine(this.weight, this.bias, in1Features);
  }

  /** Draws the weight and the bias again, uniformly from ±1/√in1Features. */
  resetParameters(): void {
    resetAffine(this.weight, this.bias, this.in1Features);
  }

  forward(input1: Tensor, input2: Tensor): Tensor {
    return bilinear(input1, input2, this.weight, { bias: this.bias });
  }

  protected override printedOptions(): Record<string, unknown> {
    const { in1Features, in2Features, outFeatures } = this;
    return { in1Features, in2Features, outFeatures, bias: this.bias !== null };
  }
}
