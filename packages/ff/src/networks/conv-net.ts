import { noGrad, type Tensor } from "@x/core";
import { checkFloating, defineSignature, formatShape, sameShape } from "@x/core/internal";
import { checkImageSize } from "../checks.js";
import { ConvLayer } from "../layers/conv-layer.js";
import { MonoForwardConv2d } from "../layers/mono-forward-conv.js";
import { Network } from "./network.js";

/** A stack of `FFConv2d` or `MonoForwardConv2d` layers. It needs no negatives, and its last layer predicts. */
export class FFConvNet extends Network<ConvLayer> {
  /** @internal */
  static readonly signature = defineSignature<FFConvNet>({ positional: ["layers", "imageSize"] });

  /** [height, width] */
  readonly imageSize: readonly number[];
  /** The number of values in an image. */
  readonly inFeatures: number;
  readonly outputClasses: number;

  constructor(layers: readonly ConvLayer[], imageSize: readonly number[]) {
    super(layers, ConvLayer);
    const classes = (layer: ConvLayer): number => layer.outputClasses;
    this.checkChain("classes", classes, classes);
    this.checkChain(
      "channels",
      (layer) => layer.outChannels,
      (layer) => layer.inChannels,
    );
    const smallest = 2 ** layers.filter((layer) => layer.pool).length;
    this.imageSize = checkImageSize("FFConvNet", "imageSize", imageSize, smallest);
    this.#checkSizes();
    this.inFeatures = layers[0].inChannels * imageSize[0] * imageSize[1];
    this.outputClasses = layers[0].outputClasses;
  }

  #checkSizes(): void {
    let size = this.imageSize;
    for (const [index, layer] of this.layers.entries()) {
      if (layer instanceof MonoForwardConv2d && !sameShape(layer.inputSize, size)) {
        const [expected, given] = [layer.inputSize, size].map(formatShape);
        throw new RangeError(`FFConvNet: layer ${index} expects a size of ${expected}, but gets ${given}`);
      }
      if (layer.pool) size = size.map((length) => Math.floor(length / 2));
    }
  }

  #images(op: string, x: Tensor): Tensor {
    const [batch, ...given] = checkFloating(op, x).shape;
    const shape = [this.layers[0].inChannels, ...this.imageSize];
    if (sameShape(given, shape) || sameShape(given, [this.inFeatures])) return x.reshape([batch, ...shape]);
    throw new RangeError(
      `${op}: expected [batch, ${shape.join(", ")}], whole or flattened, got ${formatShape(x.shape)}`,
    );
  }

  /** The class scores, [batch, outputClasses], for images that are whole or flattened. */
  logits(x: Tensor): Tensor {
    return this.runThrough(this.layers, this.#images("logits", x))[this.layers.length - 1][0];
  }

  /** The best class of each image. */
  forward(x: Tensor): Tensor {
    return noGrad(() => this.logits(x).argmax(1));
  }

  /** Makes one step in each layer, in a single pass. Returns each layer's loss before its step. */
  runTrain(x: Tensor, labels: Tensor): number[] {
    return this.trainThrough(this.layers, this.#images("runTrain", x), labels);
  }
}
