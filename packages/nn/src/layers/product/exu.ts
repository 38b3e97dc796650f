import type { Tensor } from "@x/core";
import { checkInteger, checkTensor, defineSignature, formatShape, linear, readOptions } from "@x/core/internal";
import { truncNormal_, zeros_ } from "../../module/init.js";
import { Module } from "../../module/module.js";
import { PARAMETER_DEFAULTS, type Parameter, zeroParameter } from "../../module/parameter.js";
import type { LinearOptions } from "./linear.js";

/**
 * The exp-centred unit, (x + bias) · exp(weight)ᵀ, which fits sharp jumps.
 *
 * Agarwal et al., "Neural Additive Models: Interpretable Machine Learning with Neural Nets" (arXiv:2004.13912).
 */
export class ExU extends Module {
  /** @internal */
  static readonly signature = defineSignature<ExU>({
    positional: ["inFeatures", "outFeatures"],
    derived: ({ bias }) => ({ bias: bias !== null }),
  });

  readonly inFeatures: number;
  readonly outFeatures: number;
  /** [outFeatures, inFeatures] */
  weight: Parameter;
  /** [inFeatures] */
  bias: Parameter | null;

  constructor(inFeatures: number, outFeatures: number, options?: LinearOptions) {
    super();
    const op = new.target.name;
    const settings = readOptions(op, options, { bias: true, ...PARAMETER_DEFAULTS });
    this.inFeatures = checkInteger(op, "inFeatures", inFeatures, 1);
    this.outFeatures = checkInteger(op, "outFeatures", outFeatures, 1);
    this.weight = zeroParameter([outFeatures, inFeatures], settings);
    this.bias = settings.bias ? zeroParameter([inFeatures], settings) : null;
    this.resetParameters();
  }

  /** Draws the weight from N(4, 0.5²) cut to [2.5, 5.5], and zeroes the bias. */
  resetParameters(): void {
    truncNormal_(this.weight, { mean: 4, std: 0.5, a: 2.5, b: 5.5 });
    if (this.bias) zeros_(this.bias);
  }

  forward(input: Tensor): Tensor {
    const { shape } = checkTensor("ExU", input, "the input");
    if (shape.at(-1) !== this.inFeatures) {
      throw new RangeError(`ExU: expected an input of […, ${this.inFeatures}], got ${formatShape(shape)}`);
    }
    return linear(this.bias ? input.add(this.bias) : input, this.weight.exp());
  }

  protected override printedOptions(): Record<string, unknown> {
    return { inFeatures: this.inFeatures, outFeatures: this.outFeatures, bias: this.bias !== null };
  }
}
