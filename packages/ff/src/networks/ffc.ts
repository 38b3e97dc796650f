import { cat, noGrad, type Tensor } from "@x/core";
import { checkFinite, defineSignature, readOptions } from "@x/core/internal";
import { Linear } from "@x/nn";
import { crossEntropy } from "@x/nn/functional";
import { Adam, type Optimizer } from "@x/nn/optim";
import { checkLabels } from "../checks.js";
import type { FFLinear } from "../layers/linear.js";
import { REBUILT_RATE } from "../layers/local-layer.js";
import { descend } from "../step/descend.js";
import { DENSE_DEFAULTS, DenseNetwork, type DenseNetworkOptions } from "./dense-network.js";

/** The options of `FFC`. */
export type FFCOptions = DenseNetworkOptions;

/** FF+C: Forward-Forward layers with a linear classifier over their activations, which predicts in one pass. */
export class FFC extends DenseNetwork {
  /** @internal */
  static readonly signature = defineSignature<FFC>({
    positional: ["layers", "classifierLr"],
    options: ["maximize", "outputClasses", "labelScale"],
    derived: () => ({ classifierLr: REBUILT_RATE }),
  });

  /** Maps all layers' activations, side by side, to class scores. */
  readonly classifier: Linear;
  #optimizer: Adam | null;

  constructor(layers: readonly FFLinear[], classifierLr: number, options?: FFCOptions) {
    super(layers, readOptions("FFC", options, DENSE_DEFAULTS));
    const features = layers.reduce((count, layer) => count + layer.outFeatures, 0);
    const { dtype, device } = layers[0].weight;
    this.classifier = new Linear(features, this.outputClasses, { dtype, device });
    this.#optimizer = new Adam(this.classifier.parameters(), {
      lr: checkFinite("FFC", "classifierLr", classifierLr, 0),
    });
  }

  #features(op: string, x: Tensor): Tensor {
    const results = noGrad(() => this.runThrough(this.layers, this.scaled(op, x)));
    return cat(
      results.map(([, output]) => output),
      1,
    );
  }

  /** The class scores, [batch, outputClasses], for rows whose label part is all zeros. */
  logits(x: Tensor): Tensor {
    return this.classifier.forward(this.#features("logits", x));
  }

  /** The best class of each row. */
  forward(x: Tensor): Tensor {
    return noGrad(() => this.logits(x).argmax(1));
  }

  /** Makes one Adam step on the classifier alone, and returns its cross entropy before the step. */
  trainClassifier(x: Tensor, labels: Tensor): number {
    const op = "trainClassifier";
    if (!this.#optimizer) throw new Error(`${op}: the classifier has no optimizer, since stripDown() was called`);
    const features = this.#features(op, x);
    checkLabels(op, "labels", labels, this.outputClasses, x.shape[0]);
    if (x.shape[0] === 0) throw new RangeError(`${op}: the batch is empty`);
    return descend(this.#optimizer, [], () => crossEntropy(this.classifier.forward(features), labels)).item();
  }

  override stripDown(): void {
    super.stripDown();
    this.#optimizer = null;
  }

  /** @internal */
  override optimizers(): Record<string, Optimizer> {
    return { ...super.optimizers(), ...(this.#optimizer && { classifier: this.#optimizer }) };
  }
}
