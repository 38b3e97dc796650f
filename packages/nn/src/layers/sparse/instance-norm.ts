import {
  accumulatorType,
  checkInteger,
  checkSparse,
  commonDType,
  defineSignature,
  readOptions,
} from "@x/core/internal";
import { type SparseTensor, sparseBroadcast, sparseGlobalAvgPool } from "@x/core/sparse";
import { ones_, zeros_ } from "../../module/init.js";
import { Module } from "../../module/module.js";
import { PARAMETER_DEFAULTS, type Parameter, type ParameterOptions, zeroParameter } from "../../module/parameter.js";

const EPS = 1e-8;

/** Standardises each channel over the sites of each sample, in training and in evaluation alike. */
export class SparseInstanceNorm extends Module {
  /** @internal */
  static readonly signature = defineSignature<SparseInstanceNorm>({ positional: ["channels"] });

  readonly channels: number;
  /** [1, channels] */
  weight: Parameter;
  /** [1, channels] */
  bias: Parameter;

  constructor(channels: number, options?: ParameterOptions) {
    super();
    const op = new.target.name;
    const settings = readOptions(op, options, PARAMETER_DEFAULTS);
    this.channels = checkInteger(op, "channels", channels, 1);
    this.weight = ones_(zeroParameter([1, channels], settings));
    this.bias = zeroParameter([1, channels], settings);
  }

  /** Sets the weight to ones and the bias to zeros. */
  resetParameters(): void {
    ones_(this.weight);
    zeros_(this.bias);
  }

  forward(input: SparseTensor): SparseTensor {
    const op = this.constructor.name;
    const { features, channels } = checkSparse(op, input);
    if (channels !== this.channels) throw new RangeError(`${op}: expected ${this.channels} channels, got ${channels}`);
    commonDType(op, features, this.weight);
    // EPS is 0 in float16.
    const wide = input.to(accumulatorType(features.dtype));
    const centred = sparseBroadcast(wide, sparseGlobalAvgPool(wide).neg(), { mode: "add" });
    const variance = sparseGlobalAvgPool(centred.withFeatures(centred.features.square()));
    const scaled = sparseBroadcast(centred, variance.add(EPS).rsqrt().mul(this.weight), { mode: "mul" });
    return input.withFeatures(scaled.features.add(this.bias).to(features.dtype));
  }

  protected override printedOptions(): Record<string, unknown> {
    return { channels: this.channels };
  }
}
