// Activations that flatten or shrink the values near or below a bound.

import type { Tensor } from "@x/core";
import { checkFloating, checkNumber, checkRange, checkTensor, inFullPrecision } from "@x/core/internal";
import { optionReader } from "../../options.js";
import { type InplaceOptions, read } from "./activation-options.js";

/** The options of `hardshrink` and `softshrink`. */
export interface ShrinkOptions {
  /** Values up to this size become 0. Default 0.5. */
  lambd?: number;
}

/** The readers that each function shares with its layer. */
export const readShrink = {
  hard: optionReader<ShrinkOptions>({ lambd: 0.5 }),
  soft: optionReader<ShrinkOptions>({ lambd: 0.5 }, (op, { lambd }) => checkRange(op, "lambd", lambd, 0)),
};

/** 0 where |x| ≤ lambd, and x elsewhere. */
export function hardshrink(input: Tensor, options?: ShrinkOptions): Tensor {
  const { lambd } = readShrink.hard("hardshrink", options);
  return checkFloating("hardshrink", input).maskedFill(input.detach().abs().le(lambd), 0);
}

/** 0 where |x| ≤ lambd, and elsewhere x moved toward 0 by lambd. */
export function softshrink(input: Tensor, options?: ShrinkOptions): Tensor {
  const { lambd } = readShrink.soft("softshrink", options);
  return checkFloating("softshrink", input).sub(input.clamp({ min: -lambd, max: lambd }));
}

/** x − tanh(x). */
export function tanhshrink(input: Tensor): Tensor {
  const curve = checkTensor("tanhshrink", input, "the input");
  return curve.isFloatingPoint() ? inFullPrecision(curve, (x) => x.sub(x.tanh())) : curve.sub(curve.tanh());
}

/** x above `threshold`, and `value` elsewhere. */
export function threshold(input: Tensor, threshold: number, value: number, options?: InplaceOptions): Tensor {
  const op = "threshold";
  const isLow = checkTensor(op, input, "the input").le(checkNumber(op, "threshold", threshold));
  return input[read.inplace(op, options).inplace ? "maskedFill_" : "maskedFill"](
    isLow,
    checkNumber(op, "value", value),
  );
}
