import type { Shape, Tensor } from "@x/core";
import { bareDim, checkInteger, checkIntegers, checkTensor, defineSignature } from "@x/core/internal";
import { type InterpolateOptions, interpolate, readInterpolateOptions } from "../../functional/indexing/interpolate.js";
import { Module } from "../../module/module.js";
import { layerOf } from "../../module/wrappers.js";
import { optionReader } from "../../options.js";

/** Returns its input. */
export class Identity extends Module {
  /** @internal */
  static readonly signature = defineSignature();

  forward(input: Tensor): Tensor {
    return input;
  }
}

/** The options of `Flatten`. */
export interface FlattenOptions {
  /** Default 1, which keeps the batch. */
  startDim?: number;
  /** Default -1. */
  endDim?: number;
}

/** Joins the dimensions from `startDim` to `endDim` into one. */
export class Flatten extends layerOf(
  (input, options) => checkTensor("Flatten", input, "the input").flatten(options),
  optionReader<FlattenOptions>({ startDim: 1, endDim: -1 }),
) {
  constructor(options?: number | FlattenOptions) {
    super(bareDim<FlattenOptions>(options, "startDim"));
  }
}

/** Splits one dimension into several. One of their sizes may be -1. */
export class Unflatten extends Module {
  /** @internal */
  static readonly signature = defineSignature<Unflatten>({ positional: ["dim", "unflattenedSize"] });

  readonly dim: number;
  readonly unflattenedSize: Shape;

  constructor(dim: number, unflattenedSize: Shape) {
    super();
    this.dim = checkInteger("Unflatten", "dim", dim);
    this.unflattenedSize = checkIntegers("Unflatten", "unflattenedSize", unflattenedSize, -1);
  }

  forward(input: Tensor): Tensor {
    return checkTensor("Unflatten", input, "the input").unflatten(this.dim, this.unflattenedSize);
  }

  protected override printedOptions(): Record<string, unknown> {
    return { dim: this.dim, unflattenedSize: this.unflattenedSize };
  }
}

/** Resizes the spatial dimensions of [N, C, …], as `interpolate` does. */
export class Upsample extends Module {
  /** @internal */
  static readonly signature = defineSignature<Upsample>({ derived: (layer) => layer.#options });

  readonly #options: InterpolateOptions;

  constructor(options: InterpolateOptions) {
    super();
    this.#options = readInterpolateOptions("Upsample", options);
  }

  forward(input: Tensor): Tensor {
    return interpolate(input, this.#options);
  }

  protected override printedOptions(): Record<string, unknown> {
    return Object.fromEntries(Object.entries(this.#options).filter(([, value]) => value !== false));
  }
}
