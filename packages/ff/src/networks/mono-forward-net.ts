import { noGrad, type Tensor } from "@x/core";
import { checkIntegers, defineSignature, readOptions } from "@x/core/internal";
import { checkRows } from "../checks.js";
import { MONO_FORWARD_DEFAULTS, MonoForwardLayer, type MonoForwardLayerOptions } from "../layers/mono-forward.js";
import { Network } from "./network.js";

/** The options of `MonoForwardNet.fromDimensions`. */
export interface MonoForwardDimensionOptions extends MonoForwardLayerOptions {
  /** Default 0.001. */
  lr?: number;
}

/** A stack of `MonoForwardLayer`s. It needs no negatives, and predicts in one pass by the sum of their scores. */
export class MonoForwardNet extends Network<MonoForwardLayer> {
  /** @internal */
  static readonly signature = defineSignature<MonoForwardNet>({ positional: ["layers"] });

  /** The width of a sample. */
  readonly inFeatures: number;
  readonly outputClasses: number;

  constructor(layers: readonly MonoForwardLayer[]) {
    super(layers, MonoForwardLayer);
    const classes = (layer: MonoForwardLayer): number => layer.outputClasses;
    this.checkChain("classes", classes, classes);
    this.checkChain(
      "outputs",
      (layer) => layer.outFeatures,
      (layer) => layer.inFeatures,
    );
    this.inFeatures = layers[0].inFeatures;
    this.outputClasses = layers[0].outputClasses;
  }

  /** Builds the network and its layers from `[input, …hidden, classes]`. */
  static fromDimensions(dimensions: readonly number[], options?: MonoForwardDimensionOptions): MonoForwardNet {
    const op = "MonoForwardNet.fromDimensions";
    const sizes = checkIntegers(op, "dimensions", dimensions, 1);
    if (sizes.length < 3) throw new RangeError(`${op}: expected [input, …hidden, classes], got [${sizes.join(", ")}]`);
    const { lr, ...layerOptions } = readOptions(op, options, { lr: 1e-3, ...MONO_FORWARD_DEFAULTS });
    const classes = sizes[sizes.length - 1];
    return new MonoForwardNet(
      sizes.slice(1, -1).map((units, at) => new MonoForwardLayer(sizes[at], units, classes, lr, layerOptions)),
    );
  }

  /** The class scores, [batch, outputClasses]. */
  logits(x: Tensor): Tensor {
    return this.runThrough(this.layers, checkRows("logits", "the input", x, this.inFeatures))
      .map(([scores]) => scores)
      .reduce((total, scores) => total.add(scores));
  }

  /** The best class of each row. */
  forward(x: Tensor): Tensor {
    return noGrad(() => this.logits(x).argmax(1));
  }

  /** Makes one step in each layer, in a single pass. Returns each layer's loss before its step. */
  runTrain(x: Tensor, labels: Tensor): number[] {
    return this.trainThrough(this.layers, x, labels);
  }
}
