import type { Tensor } from "@x/core";
import { defineSignature } from "@x/core/internal";
import * as indicators from "../functional/loss/indicators.js";
import { PlainModule } from "../module/plain.js";

/** The base of modules that give, for each element, the size against which `RelativeLoss` measures an error. */
export abstract class BaseRelativeIndicator extends PlainModule {
  abstract override forward(prediction: Tensor, target: Tensor): Tensor;
}

/** (|p| + |t|) / 2. */
export class ArithmeticalMeanIndicator extends BaseRelativeIndicator {
  forward(prediction: Tensor, target: Tensor): Tensor {
    return indicators.arithmeticalMeanIndicator(prediction, target);
  }
}

/** |t|. */
export class ClassicalRelativeIndicator extends BaseRelativeIndicator {
  forward(prediction: Tensor, target: Tensor): Tensor {
    return indicators.classicalRelativeIndicator(prediction, target);
  }
}

/** |p|. */
export class ReversedRelativeIndicator extends BaseRelativeIndicator {
  forward(prediction: Tensor, target: Tensor): Tensor {
    return indicators.reversedRelativeIndicator(prediction, target);
  }
}

/** √(|p| |t|). Where that is 0, so is the gradient. */
export class GeometricMeanIndicator extends BaseRelativeIndicator {
  forward(prediction: Tensor, target: Tensor): Tensor {
    return indicators.geometricMeanIndicator(prediction, target);
  }
}

/** max(|p|, |t|). */
export class MaximumMeanIndicator extends BaseRelativeIndicator {
  forward(prediction: Tensor, target: Tensor): Tensor {
    return indicators.maximumMeanIndicator(prediction, target);
  }
}

/** min(|p|, |t|). */
export class MinimumMeanIndicator extends BaseRelativeIndicator {
  forward(prediction: Tensor, target: Tensor): Tensor {
    return indicators.minimumMeanIndicator(prediction, target);
  }
}

/** ((|p|^k + |t|^k) / 2)^(1/k). Where that is 0, so is the gradient. */
export class MomentMeanIndicator extends BaseRelativeIndicator {
  /** @internal */
  static override readonly signature = defineSignature<MomentMeanIndicator>({ options: ["k"] });

  readonly k: number;

  constructor(options?: indicators.MomentMeanOptions) {
    super();
    this.k = indicators.readMomentMeanOptions(new.target.name, options).k;
  }

  forward(prediction: Tensor, target: Tensor): Tensor {
    return indicators.momentMeanIndicator(prediction, target, { k: this.k });
  }

  protected override printedOptions(): Record<string, unknown> {
    return { k: this.k };
  }
}
