import type { Tensor } from "@x/core";
import { checkNumber, checkTensor, defineSignature, readOptions } from "@x/core/internal";
import { Module } from "../../module/module.js";
import { PlainModule } from "../../module/plain.js";

/** Converts to float32. */
export class ToFloat extends PlainModule {
  forward(input: Tensor): Tensor {
    return checkTensor("ToFloat", input, "the input").to("float32");
  }
}

/** Converts to int64, rounding toward zero. */
export class ToLong extends PlainModule {
  forward(input: Tensor): Tensor {
    return checkTensor("ToLong", input, "the input").to("int64");
  }
}

/** The options of `ToBinaryLabel`. */
export interface ToBinaryLabelOptions {
  /** Default 0. */
  threshold?: number;
}

/** The int64 label 1 where a score is above the threshold, and otherwise 0. */
export class ToBinaryLabel extends Module {
  /** @internal */
  static readonly signature = defineSignature<ToBinaryLabel>({ options: ["threshold"] });

  readonly threshold: number;

  constructor(options?: ToBinaryLabelOptions) {
    super();
    const op = new.target.name;
    this.threshold = checkNumber(op, "threshold", readOptions(op, options, { threshold: 0 }).threshold);
  }

  forward(scores: Tensor): Tensor {
    return checkTensor("ToBinaryLabel", scores, "the input").gt(this.threshold).to("int64");
  }

  protected override printedOptions(): Record<string, unknown> {
    return { threshold: this.threshold };
  }
}

/** The int64 position of the highest score along the last dimension. */
export class ToCategoricalLabel extends PlainModule {
  forward(scores: Tensor): Tensor {
    return checkTensor("ToCategoricalLabel", scores, "the input").argmax(-1);
  }
}
