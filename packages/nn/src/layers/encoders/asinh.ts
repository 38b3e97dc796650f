import type { Tensor } from "@x/core";
import { defineSignature, readOptions } from "@x/core/internal";
import { Parameter } from "../../module/parameter.js";
import { copyAsRows, type EncoderOptions, NumericalEncoder, type Rows } from "./encoder.js";

/** Encodes a number x as asinh(x · scale), for a scale of [features, outputSize] or [outputSize]. */
export class AsinhNumericalEncoder extends NumericalEncoder {
  /** @internal */
  static readonly signature = defineSignature<AsinhNumericalEncoder>({
    positional: ["scale"],
    derived: ({ scale }) => ({ scale: scale.detach(), learnable: scale.requiresGrad }),
  });

  /** [inputSize, outputSize] */
  scale: Parameter;

  constructor(scale: Rows, options?: EncoderOptions) {
    super();
    const op = new.target.name;
    const { learnable } = readOptions(op, options, { learnable: false });
    this.scale = new Parameter(copyAsRows(op, "scale", scale), { requiresGrad: learnable });
  }

  get inputSize(): number {
    return this.scale.shape[0];
  }

  get outputSize(): number {
    return this.scale.shape[1];
  }

  protected encode(values: Tensor): Tensor {
    return values.mul(this.scale).asinh();
  }

  protected override printedOptions(): Record<string, unknown> {
    return { ...super.printedOptions(), learnable: this.scale.requiresGrad };
  }
}
