import { noGrad, type Tensor } from "@x/core";
import { checkIntegers, defineSignature, formatShape, readOptions } from "@x/core/internal";
import { checkRows } from "../checks.js";
import type { FFLinear } from "../layers/linear.js";
import { DENSE_DEFAULTS, DenseNetwork, type DenseNetworkOptions } from "./dense-network.js";

/** The options of `FFNet`. */
export interface FFNetOptions extends DenseNetworkOptions {
  /** The layers `[start, stop)` whose goodness `forward` sums. Default: all. */
  layerRange?: readonly [start: number, stop: number];
}

/** The Forward-Forward network (Hinton, 2022). It reads a sample with a one-hot label appended, and judges the pair. */
export class FFNet extends DenseNetwork {
  /** @internal */
  static readonly signature = defineSignature<FFNet>({
    positional: ["layers"],
    options: ["maximize", "outputClasses", "labelScale", "layerRange"],
  });

  /** The layers `[start, stop)` whose goodness `forward` sums. */
  readonly layerRange: readonly [start: number, stop: number];

  constructor(layers: readonly FFLinear[], options?: FFNetOptions) {
    const settings = readOptions("FFNet", options, { layerRange: undefined, ...DENSE_DEFAULTS });
    super(layers, settings);
    const range = checkIntegers("FFNet", "layerRange", settings.layerRange ?? [0, layers.length], 0);
    const [start, stop] = range;
    if (range.length !== 2 || start >= stop || stop > layers.length) {
      const rule = `[start, stop] with start < stop ≤ ${layers.length}`;
      throw new RangeError(`FFNet: layerRange must be ${rule}, got ${formatShape(range)}`);
    }
    this.layerRange = [start, stop];
  }

  /** The goodness of each row, summed over the layers in `layerRange`. */
  forward(x: Tensor): Tensor {
    const [start, stop] = this.layerRange;
    const results = this.runThrough(this.layers.slice(0, stop), this.scaled("FFNet", x));
    return results
      .slice(start)
      .map(([goodness]) => goodness)
      .reduce((total, goodness) => total.add(goodness));
  }

  /** @internal `forward` for groups of one-hot `labels` that all go with the same `samples`, outside the graph. */
  judgeGroups(samples: Tensor, labels: Tensor): Tensor {
    checkRows("TryAllClasses", "the samples", samples, this.inFeatures - labels.shape[1]);
    const [start, stop] = this.layerRange;
    return noGrad(() => {
      let drive = this.driveShared(samples, labels);
      const scores = this.layers.slice(0, stop).map((layer, index) => {
        const activity = layer.respond(drive);
        for (const term of drive.terms) term.release();
        if (index + 1 < stop) drive = this.driveNext(index, activity);
        else activity.release?.();
        return layer.score(activity.meanSquare);
      });
      return scores.slice(start).reduce((total, goodness) => total.add(goodness));
    });
  }
}
