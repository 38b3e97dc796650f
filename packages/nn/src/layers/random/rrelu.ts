import type { Generator, Tensor } from "@x/core";
import { defineSignature, readOptions } from "@x/core/internal";
import { checkSlopes, RRELU_DEFAULTS, type RReLUOptions, rrelu } from "../../functional/random/noisy-activations.js";
import { DescribedModule } from "../../module/described.js";

/** `LeakyReLU` with a random slope for each element in training, and with the mean slope after. */
export class RReLU extends DescribedModule {
  /** @internal */
  static readonly signature = defineSignature<RReLU>({ options: ["lower", "upper", "inplace"] });

  declare lower: number;
  declare upper: number;
  declare inplace: boolean;
  declare generator: Generator | undefined;

  constructor(options?: RReLUOptions) {
    super();
    Object.assign(this, readOptions(new.target.name, options, RRELU_DEFAULTS));
    checkSlopes(new.target.name, this);
  }

  forward(input: Tensor): Tensor {
    const { lower, upper, inplace, generator, training } = this;
    return rrelu(input, { lower, upper, inplace, generator, training });
  }
}
