import type { Tensor } from "@x/core";
import { checkNumber, defineSignature } from "@x/core/internal";
import { type InplaceOptions, read } from "../../functional/elementwise/activation-options.js";
import * as functions from "../../functional/elementwise/thresholds.js";
import { DescribedModule } from "../../module/described.js";
import { layerOf } from "../../module/wrappers.js";

/** 0 where |x| ≤ lambd, and x elsewhere. */
export class Hardshrink extends layerOf(functions.hardshrink, functions.readShrink.hard) {}
/** 0 where |x| ≤ lambd, and elsewhere x moved toward 0 by lambd. */
export class Softshrink extends layerOf(functions.softshrink, functions.readShrink.soft) {}
/** x − tanh(x). */
export class Tanhshrink extends layerOf(functions.tanhshrink, read.nothing) {}

/** x above `threshold`, and `value` elsewhere. */
export class Threshold extends DescribedModule {
  /** @internal */
  static readonly signature = defineSignature<Threshold>({ positional: ["threshold", "value"], options: ["inplace"] });

  threshold: number;
  value: number;
  inplace: boolean;

  constructor(threshold: number, value: number, options?: InplaceOptions) {
    super();
    const op = new.target.name;
    this.threshold = checkNumber(op, "threshold", threshold);
    this.value = checkNumber(op, "value", value);
    this.inplace = read.inplace(op, options).inplace;
  }

  forward(input: Tensor): Tensor {
    return functions.threshold(input, this.threshold, this.value, { inplace: this.inplace });
  }
}
