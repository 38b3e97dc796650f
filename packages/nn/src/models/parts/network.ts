import type { Tensor } from "@x/core";
import { checkInteger, checkTensor, formatShape, readOptions } from "@x/core/internal";
import { type Layer, Module } from "../../module/module.js";
import { IMAGE_CHANNELS, spatialMean } from "./layers.js";

/** The options of the dense networks. */
export interface ModelOptions {
  /** The number of scores that the network gives. Each network states its default. */
  numClasses?: number;
}

/** The number of classes that `options` asks for. */
export function readNumClasses(op: string, options: ModelOptions | undefined, usual: number): number {
  return checkInteger(op, "numClasses", readOptions(op, options, { numClasses: usual }).numClasses, 1);
}

/** A whole network, whose last layer, the head, gives one score for each class. */
export abstract class Network extends Module {
  #numClasses: number;

  constructor(numClasses: number) {
    super();
    this.#numClasses = numClasses;
  }

  /** @internal */
  protected override constructorArguments(): unknown[] {
    return [this.#numClasses];
  }

  /** The number of scores that the head gives. */
  get numClasses(): number {
    return this.#numClasses;
  }

  /** Puts a new head in the place of the present one, and returns it. */
  protected abstract renewHead(numClasses: number): Module;

  /**
   * Gives the network an untrained head for `numClasses` classes, with the old one's dtype, device and mode. The new
   * head is not frozen. Build the optimizer afterwards, since the head's parameters are new.
   */
  replaceHead(numClasses: number): this {
    checkInteger("replaceHead", "numClasses", numClasses, 1);
    const { dtype, device } = this.parameters().at(-1) as Tensor;
    this.renewHead(numClasses).to({ dtype, device }).train(this.training);
    this.#numClasses = numClasses;
    return this;
  }
}

/** A network that maps images [N, 3, H, W] to scores. */
export abstract class ImageNetwork extends Network {
  /** The scores of images whose shape has been checked. */
  protected abstract score(images: Tensor): Tensor;

  forward(images: Tensor): Tensor {
    const op = this.constructor.name;
    const { shape } = checkTensor(op, images, "the input");
    if (shape.length === 4 && shape[1] === IMAGE_CHANNELS) return this.score(images);
    throw new RangeError(`${op}: expected images [N, ${IMAGE_CHANNELS}, H, W], got the shape ${formatShape(shape)}`);
  }
}

/** `features`, their spatial mean, and `head`. */
export class FeatureNetwork extends ImageNetwork {
  /** Maps images to [N, C, H′, W′]. */
  readonly features: Layer;
  /** Maps [N, C] to scores. */
  head: Layer;
  readonly #makeHead: (numClasses: number) => Layer;

  constructor(features: Layer, makeHead: (numClasses: number) => Layer, numClasses: number) {
    super(numClasses);
    this.features = features;
    this.head = makeHead(numClasses);
    this.#makeHead = makeHead;
  }

  /** @internal */
  protected override constructorArguments(): unknown[] {
    return [this.features, this.#makeHead, this.numClasses];
  }

  protected renewHead(numClasses: number): Module {
    this.head = this.#makeHead(numClasses);
    return this.head;
  }

  protected score(images: Tensor): Tensor {
    return this.head.forward(spatialMean(this.features.forward(images)));
  }
}

/** A `FeatureNetwork` whose head has the state key `classifier`. */
export class ClassifierNetwork extends FeatureNetwork {
  static override readonly stateKeys: Readonly<Record<string, string>> = { head: "classifier" };

  /** Another name for `head`. */
  get classifier(): Layer {
    return this.head;
  }

  set classifier(head: Layer) {
    this.head = head;
  }
}
