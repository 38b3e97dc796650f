import { type Tensor, tensor } from "@x/core";
import { checkFloating, checkInteger, convolution, defineSignature, formatShape, readOptions } from "@x/core/internal";
import { checkRank } from "../../checks.js";
import { pad } from "../../functional/indexing/padding.js";
import { concatDownsample2d } from "../../functional/pooling/downsample.js";
import { Module } from "../../module/module.js";
import { PlainModule } from "../../module/plain.js";

/**
 * Moves each s×s block of [N, C, H, W] into the channels, losing nothing:
 * out[n, (a·s + b)·C + c, i, j] = x[n, c, i·s + a, j·s + b].
 *
 * From "YOLO9000: Better, Faster, Stronger".
 */
export class ConcatDownsample2d extends PlainModule {
  /** @internal */
  static override readonly signature = defineSignature<ConcatDownsample2d>({ positional: ["scaleFactor"] });

  readonly scaleFactor: number;

  constructor(scaleFactor: number, options?: Record<string, never>) {
    super(options);
    this.scaleFactor = checkInteger(new.target.name, "scaleFactor", scaleFactor, 1);
  }

  forward(input: Tensor): Tensor {
    return concatDownsample2d(input, this.scaleFactor);
  }

  protected override printedOptions(): Record<string, unknown> {
    return { scaleFactor: this.scaleFactor };
  }
}

/** The options of `BlurPool2d`. */
export interface BlurPool2dOptions {
  /** The side of the filter, at least 2. Default 3. */
  kernelSize?: number;
  /** Default 2. */
  stride?: number;
}

/** A row of Pascal's triangle, scaled to sum to 1. */
function binomialRow(length: number): number[] {
  let row = [1];
  while (row.length < length) row = [0, ...row].map((left, index) => (left + (row[index] ?? 0)) / 2);
  return row;
}

/**
 * Subsamples [N, C, H, W] without aliasing. It reflects (kernelSize + stride − 2) ÷ 2 cells at each border, and filters
 * each channel with b·bᵀ, where b is a row of binomial coefficients scaled to sum to 1.
 *
 * From "Making Convolutional Networks Shift-Invariant Again".
 */
export class BlurPool2d extends Module {
  /** @internal */
  static readonly signature = defineSignature<BlurPool2d>({
    positional: ["channels"],
    options: ["kernelSize", "stride"],
  });

  readonly channels: number;
  readonly kernelSize: number;
  readonly stride: number;
  declare private filter: Tensor;

  constructor(channels: number, options?: BlurPool2dOptions) {
    super();
    const op = new.target.name;
    const { kernelSize, stride } = readOptions(op, options, { kernelSize: 3, stride: 2 });
    this.channels = checkInteger(op, "channels", channels, 1);
    this.kernelSize = checkInteger(op, "kernelSize", kernelSize, 2);
    this.stride = checkInteger(op, "stride", stride, 1);
    const row = tensor(binomialRow(kernelSize), { dtype: "float64" });
    this.registerBuffer("filter", row.outer(row).repeat([channels, 1, 1, 1]), { persistent: false });
  }

  forward(input: Tensor): Tensor {
    const [op, { channels, kernelSize, stride }] = ["BlurPool2d", this];
    if (checkRank(op, "the input", checkFloating(op, input), 4).shape[1] !== channels) {
      throw new RangeError(`${op}: expected ${channels} channels, got the shape ${formatShape(input.shape)}`);
    }
    const border = Math.floor((kernelSize + stride - 2) / 2);
    const padded = pad(input, [border, border, border, border], { mode: "reflect" });
    const geometry = { stride: [stride, stride], padding: [0, 0], dilation: [1, 1], groups: channels };
    return convolution(op, padded, this.filter.to(input.dtype), null, geometry);
  }

  protected override printedOptions(): Record<string, unknown> {
    return { channels: this.channels, kernelSize: this.kernelSize, stride: this.stride };
  }
}
