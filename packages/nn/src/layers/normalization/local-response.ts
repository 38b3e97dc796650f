import type { Tensor } from "@x/core";
import { checkInteger, defineSignature } from "@x/core/internal";
import {
  type LocalResponseOptions,
  localResponseNorm,
  readLocalResponse,
} from "../../functional/normalization/local-response.js";
import { DescribedModule } from "../../module/described.js";

/** Divides [N, C, …] by (k + alpha · m)^beta, where m is the mean square of the `size` nearest channels. */
export class LocalResponseNorm extends DescribedModule {
  /** @internal */
  static readonly signature = defineSignature<LocalResponseNorm>({
    positional: ["size"],
    options: ["alpha", "beta", "k"],
  });

  readonly size: number;
  declare alpha: number;
  declare beta: number;
  declare k: number;

  constructor(size: number, options?: LocalResponseOptions) {
    super();
    this.size = checkInteger(new.target.name, "size", size, 1);
    Object.assign(this, readLocalResponse(new.target.name, options));
  }

  forward(input: Tensor): Tensor {
    return localResponseNorm(input, this.size, { alpha: this.alpha, beta: this.beta, k: this.k });
  }
}
