// Element-wise functions as layers, to transform features or targets.
import type { Tensor } from "@x/core";
import { checkNumber, checkTensor, defineSignature, readOptions } from "@x/core/internal";
import { read as shared } from "../../functional/elementwise/activation-options.js";
import { read, safeExp, safeLog } from "../../functional/elementwise/safe-math.js";
import { type Layer, Module } from "../../module/module.js";
import { layerOf, type WrapperClass } from "../../module/wrappers.js";

type Method = "asinh" | "sinh" | "sin" | "exp" | "expm1" | "log" | "log1p";

function layerOfMethod(method: Method): WrapperClass<Layer, Record<never, never>> {
  return layerOf((input) => checkTensor(method, input, "the input")[method](), shared.nothing);
}

/** The inverse hyperbolic sine, ln(x + √(x² + 1)). */
export class Asinh extends layerOfMethod("asinh") {}
/** The hyperbolic sine, (eˣ − e⁻ˣ) / 2. */
export class Sinh extends layerOfMethod("sinh") {}
/** The sine, sin(x). */
export class Sin extends layerOfMethod("sin") {}
/** The exponential, eˣ. */
export class Exp extends layerOfMethod("exp") {}
/** eˣ − 1, accurate near 0. */
export class Expm1 extends layerOfMethod("expm1") {}
/** The natural logarithm, ln(x). */
export class Log extends layerOfMethod("log") {}
/** ln(1 + x), accurate near 0. */
export class Log1p extends layerOfMethod("log1p") {}
/** exp(min(x, max)), which stays finite. */
export class SafeExp extends layerOf(safeExp, read.exp) {}
/** ln(max(x, min)), which stays finite. */
export class SafeLog extends layerOf(safeLog, read.log) {}

/** The options of `Clamp`. */
export interface ClampLayerOptions {
  /** The lower bound, or null for none. Default −1. */
  min?: number | null;
  /** The upper bound, or null for none. Default 1. */
  max?: number | null;
}

/** min(max(x, min), max). */
export class Clamp extends Module {
  /** @internal */
  static readonly signature = defineSignature<Clamp>({ options: ["min", "max"] });

  readonly min: number | null;
  readonly max: number | null;

  constructor(options?: ClampLayerOptions) {
    super();
    const op = new.target.name;
    const { min, max } = readOptions(op, options, { min: -1, max: 1 });
    if (min === null && max === null) throw new TypeError(`${op}: min and max cannot both be null`);
    this.min = min === null ? null : checkNumber(op, "min", min);
    this.max = max === null ? null : checkNumber(op, "max", max);
  }

  forward(input: Tensor): Tensor {
    return checkTensor("Clamp", input, "the input").clamp({ min: this.min, max: this.max });
  }

  protected override printedOptions(): Record<string, unknown> {
    return { min: this.min, max: this.max };
  }
}
