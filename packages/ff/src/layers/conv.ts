import type { Tensor } from "@x/core";
import { checkFloating, defineSignature, readOptions } from "@x/core/internal";
import { type Activity, activateRelu, isPlainRelu } from "../step/activity.js";
import { CONV_DEFAULTS, ConvLayer, type ConvLayerOptions } from "./conv-layer.js";
import { REBUILT_RATE } from "./local-layer.js";

/**
 * Batch norm, a 3×3 convolution and an activation, trained without negatives. The channels are split evenly among the
 * classes, and a class's goodness is the mean square of its channels.
 */
export class FFConv2d extends ConvLayer {
  /** @internal */
  static readonly signature = defineSignature<FFConv2d>({
    positional: ["inChannels", "outChannels", "outputClasses", "lr"],
    options: ["activationFn", "pool"],
    derived: () => ({ lr: REBUILT_RATE }),
  });

  constructor(inChannels: number, outChannels: number, outputClasses: number, lr: number, options?: ConvLayerOptions) {
    const op = new.target.name;
    const settings = readOptions(op, options, CONV_DEFAULTS);
    super(inChannels, outChannels, outputClasses, settings);
    if (outChannels % outputClasses !== 0) {
      throw new RangeError(`${op}: ${outChannels} channels cannot be split evenly among ${outputClasses} classes`);
    }
    this.createOptimizer(lr, settings.optimizer);
  }

  goodness(x: Tensor): [goodness: Tensor, output: Tensor] {
    const sums = this.convolve(checkFloating("goodness", x).detach());
    const { output, meanSquare } = this.#activate(sums);
    return [meanSquare.view([x.shape[0], this.outputClasses]), this.pooled(output.reshape(sums.shape))];
  }

  /** The activity with one row for each class of each image. */
  #activate(sums: Tensor): Activity {
    const [images, channels, height, width] = sums.shape;
    const byClass = [images * this.outputClasses, (channels / this.outputClasses) * height * width];
    if (isPlainRelu(this.activationFn)) {
      return activateRelu({ rows: byClass[0], products: [sums.reshape(byClass)], bias: null, beta: 1, previous: null });
    }
    const output = this.activationFn.forward(sums).reshape(byClass);
    return { output: output.detach(), meanSquare: output.square().mean(1) };
  }
}
