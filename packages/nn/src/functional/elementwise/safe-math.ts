import type { Tensor } from "@x/core";
import { checkTensor } from "@x/core/internal";
import { optionReader } from "../../options.js";

/** The options of `safeExp` and `SafeExp`. */
export interface SafeExpOptions {
  /** The largest exponent. Default 20. */
  max?: number;
}

/** The options of `safeLog` and `SafeLog`. */
export interface SafeLogOptions {
  /** The smallest argument. Default 1e-8. */
  min?: number;
}

/** The readers that each function shares with its layer. */
export const read = {
  exp: optionReader<SafeExpOptions>({ max: 20 }),
  log: optionReader<SafeLogOptions>({ min: 1e-8 }),
};

/** exp(min(x, max)), which stays finite. */
export function safeExp(input: Tensor, options?: SafeExpOptions): Tensor {
  return checkTensor("safeExp", input, "the input").clamp(read.exp("safeExp", options)).exp();
}

/** ln(max(x, min)), which stays finite. */
export function safeLog(input: Tensor, options?: SafeLogOptions): Tensor {
  return checkTensor("safeLog", input, "the input").clamp(read.log("safeLog", options)).log();
}

/** base^exponent, but 0 with a gradient of 0 wherever base is at most `threshold`, where the slope may be infinite. */
export function safePower(base: Tensor, exponent: number, threshold: number = 0): Tensor {
  const vanishes = base.le(threshold);
  return base.maskedFill(vanishes, 1).pow(exponent).maskedFill(vanishes, 0);
}
