import type { Shape, Tensor } from "@x/core";
import { bareDim, checkInteger, checkIntegers, checkTensor, defineSignature, readOptions } from "@x/core/internal";
import { Module } from "../../module/module.js";
import { PlainModule } from "../../module/plain.js";

/** The options of `Squeeze`. */
export interface SqueezeOptions {
  /** The dimension to drop if its size is 1. Default: all of size 1. */
  dim?: number | null;
}

/** Drops dimensions of size 1. */
export class Squeeze extends Module {
  /** @internal */
  static readonly signature = defineSignature<Squeeze>({ options: ["dim"] });

  readonly dim: number | null;

  constructor(options?: number | SqueezeOptions) {
    super();
    const op = new.target.name;
    const { dim } = readOptions(op, bareDim<SqueezeOptions>(options), { dim: null });
    this.dim = dim === null ? null : checkInteger(op, "dim", dim);
  }

  forward(input: Tensor): Tensor {
    return checkTensor("Squeeze", input, "the input").squeeze(this.dim ?? undefined);
  }

  protected override printedOptions(): Record<string, unknown> {
    return { dim: this.dim };
  }
}

/** Gives the same memory another shape, in which one size may be −1. */
export class View extends PlainModule {
  /** @internal */
  static override readonly signature = defineSignature<View>({ positional: ["shape"] });

  readonly shape: Shape;

  constructor(shape: Shape, options?: Record<string, never>) {
    super(options);
    this.shape = checkIntegers(new.target.name, "shape", shape, -1);
  }

  forward(input: Tensor): Tensor {
    return checkTensor("View", input, "the input").view(this.shape);
  }

  protected override printedOptions(): Record<string, unknown> {
    return { shape: this.shape };
  }
}
