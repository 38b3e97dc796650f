import type { Tensor } from "@x/core";
import {
  checkInteger,
  checkTensor,
  countElements,
  defineSignature,
  formatShape,
  readOptions,
  sameShape,
} from "@x/core/internal";
import { Module } from "../../module/module.js";
import { PARAMETER_DEFAULTS, type Parameter, zeroParameter } from "../../module/parameter.js";
import { resetAffine } from "./affine.js";
import type { LinearOptions } from "./linear.js";

/** n separate linear layers: y[…, i, :] = x[…, i, :] · weight[i] + bias[i]. */
export class NLinear extends Module {
  /** @internal */
  static readonly signature = defineSignature<NLinear>({
    positional: ["n", "inFeatures", "outFeatures"],
    derived: ({ bias }) => ({ bias: bias !== null }),
  });

  readonly n: number;
  readonly inFeatures: number;
  readonly outFeatures: number;
  /** [n, inFeatures, outFeatures] */
  weight: Parameter;
  /** [n, outFeatures] */
  bias: Parameter | null;

  constructor(n: number, inFeatures: number, outFeatures: number, options?: LinearOptions) {
    super();
    const op = new.target.name;
    const settings = readOptions(op, options, { bias: true, ...PARAMETER_DEFAULTS });
    this.n = checkInteger(op, "n", n, 1);
    this.inFeatures = checkInteger(op, "inFeatures", inFeatures, 1);
    this.outFeatures = checkInteger(op, "outFeatures", outFeatures, 1);
    this.weight = zeroParameter([n, inFeatures, outFeatures], settings);
    this.bias = settings.bias ? zeroParameter([n, outFeatures], settings) : null;
    this.resetParameters();
  }

  /** Draws the weight and the bias again, uniformly from ±1/√inFeatures. */
  resetParameters(): void {
    resetAffine(this.weight, this.bias, this.inFeatures);
  }

  forward(input: Tensor): Tensor {
    const { n, inFeatures, outFeatures } = this;
    const { shape } = checkTensor("NLinear", input, "the input");
    if (!sameShape(shape.slice(-2), [n, inFeatures])) {
      throw new RangeError(`NLinear: expected an input of […, ${n}, ${inFeatures}], got ${formatShape(shape)}`);
    }
    const leading = shape.slice(0, -2);
    const byLayer = input.reshape([countElements(leading), n, inFeatures]).transpose(0, 1);
    const products = byLayer.bmm(this.weight).transpose(0, 1);
    return (this.bias ? products.add(this.bias) : products.contiguous()).reshape([...leading, n, outFeatures]);
  }

  protected override printedOptions(): Record<string, unknown> {
    return { n: this.n, inFeatures: this.inFeatures, outFeatures: this.outFeatures, bias: this.bias !== null };
  }
}
