import type { Generator, Tensor } from "@x/core";
import { checkRange, defineSignature, readOptions } from "@x/core/internal";
import {
  alphaDropout,
  DROPOUT_DEFAULTS,
  type DropoutCallOptions,
  type DropoutOptions,
  dropout,
  dropout1d,
  dropout2d,
  dropout3d,
  featureAlphaDropout,
} from "../../functional/random/dropout.js";
import { Module } from "../../module/module.js";

abstract class DropoutBase extends Module {
  /** @internal */
  static readonly signature = defineSignature<DropoutBase>({ options: ["p", "inplace"] });

  p: number;
  inplace: boolean;
  readonly #generator: Generator | undefined;

  constructor(options?: DropoutOptions) {
    super();
    const { p, inplace, generator } = readOptions(new.target.name, options, DROPOUT_DEFAULTS);
    this.p = checkRange(new.target.name, "p", p, 0, 1);
    this.inplace = inplace;
    this.#generator = generator;
  }

  /** @internal */
  protected override constructorArguments(): unknown[] {
    return [{ p: this.p, inplace: this.inplace, generator: this.#generator }];
  }

  protected callOptions(): DropoutCallOptions {
    return { p: this.p, inplace: this.inplace, training: this.training, generator: this.#generator };
  }

  protected override printedOptions(): Record<string, unknown> {
    return { p: this.p, inplace: this.inplace || undefined };
  }
}

/** In training, zeroes each element with probability `p` and scales the rest by 1 / (1 − p). */
export class Dropout extends DropoutBase {
  forward(input: Tensor): Tensor {
    return dropout(input, this.callOptions());
  }
}

/** `Dropout` of whole channels of [N, C, L]. */
export class Dropout1d extends DropoutBase {
  forward(input: Tensor): Tensor {
    return dropout1d(input, this.callOptions());
  }
}

/** `Dropout` of whole channels of [N, C, H, W]. */
export class Dropout2d extends DropoutBase {
  forward(input: Tensor): Tensor {
    return dropout2d(input, this.callOptions());
  }
}

/** `Dropout` of whole channels of [N, C, D, H, W]. */
export class Dropout3d extends DropoutBase {
  forward(input: Tensor): Tensor {
    return dropout3d(input, this.callOptions());
  }
}

/** The `Dropout` for `SELU`, which keeps mean 0 and variance 1. */
export class AlphaDropout extends DropoutBase {
  forward(input: Tensor): Tensor {
    return alphaDropout(input, this.callOptions());
  }
}

/** `AlphaDropout` of whole channels of [N, C, …]. */
export class FeatureAlphaDropout extends DropoutBase {
  forward(input: Tensor): Tensor {
    return featureAlphaDropout(input, this.callOptions());
  }
}
