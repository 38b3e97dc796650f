import type { Tensor } from "@x/core";
import { checkFloating, defineSignature, formatShape, readOptions, sameShape } from "@x/core/internal";
import { Linear } from "@x/nn";
import { checkImageSize } from "../checks.js";
import { CONV_DEFAULTS, ConvLayer, type ConvLayerOptions } from "./conv-layer.js";
import { REBUILT_RATE } from "./local-layer.js";

/**
 * `FFConv2d` with Mono-Forward's scores: a projection of the whole output. It sees where each feature lies, and learns
 * in fewer epochs, but takes inputs of one size only.
 */
export class MonoForwardConv2d extends ConvLayer {
  /** @internal */
  static readonly signature = defineSignature<MonoForwardConv2d>({
    positional: ["inChannels", "outChannels", "inputSize", "outputClasses", "lr"],
    options: ["activationFn", "pool"],
    derived: () => ({ lr: REBUILT_RATE }),
  });

  /** The [height, width] of the layer's input. */
  readonly inputSize: readonly number[];
  /** Maps the flattened output to class scores. */
  readonly projection: Linear;

  constructor(
    inChannels: number,
    outChannels: number,
    inputSize: readonly number[],
    outputClasses: number,
    lr: number,
    options?: ConvLayerOptions,
  ) {
    const op = new.target.name;
    const settings = readOptions(op, options, CONV_DEFAULTS);
    super(inChannels, outChannels, outputClasses, settings);
    const { pool, dtype, device } = settings;
    const stride = pool ? 2 : 1;
    this.inputSize = checkImageSize(op, "inputSize", inputSize, stride);
    const features = this.inputSize.reduce((count, size) => count * Math.floor(size / stride), outChannels);
    this.projection = new Linear(features, outputClasses, { dtype, device });
    this.createOptimizer(lr, settings.optimizer);
  }

  override resetParameters(): void {
    super.resetParameters();
    this.projection.resetParameters();
  }

  goodness(x: Tensor): [goodness: Tensor, output: Tensor] {
    if (!sameShape(checkFloating("goodness", x).shape.slice(2), this.inputSize)) {
      const expected = `[batch, ${this.inChannels}, ${this.inputSize.join(", ")}]`;
      throw new RangeError(`MonoForwardConv2d: expected ${expected}, got ${formatShape(x.shape)}`);
    }
    const output = this.forward(x.detach());
    return [this.projection.forward(output.flatten(1)), output.detach()];
  }
}
