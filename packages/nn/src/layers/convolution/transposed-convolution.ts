import type { Shape, Tensor } from "@x/core";
import { defineSignature, expandSizes, formatShape, readOptions, transposedConvolution } from "@x/core/internal";
import { type ConvTransposeGeometry, GEOMETRY_DEFAULTS } from "../../functional/convolution/convolution.js";
import { type Sizes, withBatch } from "../../functional/spatial.js";
import { PARAMETER_DEFAULTS, type ParameterOptions } from "../../module/parameter.js";
import { ConvBase, unlessAll } from "./convolution-base.js";

/** The options of `ConvTranspose1d`, `ConvTranspose2d` and `ConvTranspose3d`. */
export interface ConvTransposeOptions extends ConvTransposeGeometry, ParameterOptions {
  /** Whether to learn a bias. Default true. */
  bias?: boolean;
}

const DEFAULTS = { ...GEOMETRY_DEFAULTS, outputPadding: 0, bias: true, ...PARAMETER_DEFAULTS } as const;

abstract class ConvTranspose extends ConvBase {
  /** @internal */
  static readonly signature = defineSignature<ConvTranspose>({
    positional: ["inChannels", "outChannels", "kernelSize"],
    options: ["stride", "padding", "dilation", "groups", "outputPadding"],
    derived: ({ bias }) => ({ bias: bias !== null }),
  });

  readonly outputPadding: Shape;

  constructor(
    rank: number,
    inChannels: number,
    outChannels: number,
    kernelSize: Sizes,
    options?: ConvTransposeOptions,
  ) {
    const op = new.target.name;
    const settings = readOptions(op, options, DEFAULTS);
    const padding = expandSizes(op, "padding", settings.padding, rank, 0);
    super(inChannels, outChannels, kernelSize, { ...settings, padding, rank, transposed: true });
    this.outputPadding = expandSizes(op, "outputPadding", settings.outputPadding, rank, 0);
  }

  #paddingToReach(op: string, batch: Tensor, outputSize: Shape): Shape {
    const { kernelSize, stride, dilation, geometry } = this;
    const spatial = Array.isArray(outputSize) ? outputSize.slice(-kernelSize.length) : outputSize;
    const smallest = kernelSize.map(
      (taps, dim) =>
        (batch.shape[dim + 2] - 1) * stride[dim] - 2 * geometry.padding[dim] + dilation[dim] * (taps - 1) + 1,
    );
    const extra = expandSizes(op, "outputSize", spatial, kernelSize.length, 1).map((size, dim) => size - smallest[dim]);
    if (extra.every((size, dim) => size >= 0 && size < stride[dim])) return extra;
    const largest = smallest.map((size, dim) => size + stride[dim] - 1);
    throw new RangeError(`${op}: outputSize must lie between ${formatShape(smallest)} and ${formatShape(largest)}`);
  }

  /** `outputSize` chooses among the sizes that a strided convolution maps to the input's, in place of `outputPadding`. */
  forward(input: Tensor, options?: { outputSize?: Shape }): Tensor {
    const op = this.constructor.name;
    const { outputSize } = readOptions(op, options, { outputSize: undefined });
    return withBatch(op, input, this.kernelSize.length, (batch) => {
      const outputPadding = outputSize ? this.#paddingToReach(op, batch, outputSize) : this.outputPadding;
      return transposedConvolution(op, batch, this.weight, this.bias, { ...this.geometry, outputPadding });
    });
  }

  protected override printedOptions(): Record<string, unknown> {
    return { ...super.printedOptions(), outputPadding: unlessAll(this.outputPadding, 0) };
  }
}

/** The adjoint of a convolution, which enlarges [N, C, L]. */
export class ConvTranspose1d extends ConvTranspose {
  constructor(inChannels: number, outChannels: number, kernelSize: Sizes, options?: ConvTransposeOptions) {
    super(1, inChannels, outChannels, kernelSize, options);
  }
}

/** The adjoint of a convolution, which enlarges [N, C, H, W]. */
export class ConvTranspose2d extends ConvTranspose {
  constructor(inChannels: number, outChannels: number, kernelSize: Sizes, options?: ConvTransposeOptions) {
    super(2, inChannels, outChannels, kernelSize, options);
  }
}

/** The adjoint of a convolution, which enlarges [N, C, D, H, W]. */
export class ConvTranspose3d extends ConvTranspose {
  constructor(inChannels: number, outChannels: number, kernelSize: Sizes, options?: ConvTransposeOptions) {
    super(3, inChannels, outChannels, kernelSize, options);
  }
}
