import { checkChoice } from "@x/core/internal";
import { optionReader } from "../../options.js";

/** The option of functions that can overwrite their input. */
export interface InplaceOptions {
  /** Overwrites and returns the input, and stays differentiable. Default false. */
  inplace?: boolean;
}

/** The options of `leakyRelu`. */
export interface LeakyReluOptions extends InplaceOptions {
  /** Default 0.01. */
  negativeSlope?: number;
}

/** The options of `elu` and `celu`. */
export interface EluOptions extends InplaceOptions {
  /** The function tends to −alpha. Default 1. */
  alpha?: number;
}

/** The options of `gelu`. */
export interface GeluOptions {
  /** Default `"none"`. */
  approximate?: "none" | "tanh";
}

/** The options of `softplus`. */
export interface SoftplusOptions {
  /** The sharpness of the bend. Default 1. */
  beta?: number;
  /** The function is the identity where beta·x exceeds this. Default 20. */
  threshold?: number;
}

/** The options of `hardtanh`. */
export interface HardtanhOptions extends InplaceOptions {
  /** Default -1. */
  minVal?: number;
  /** Default 1. */
  maxVal?: number;
}

function checkNotZero(op: string, name: string, value: number): void {
  if (value === 0) throw new RangeError(`${op}: ${name} must not be 0`);
}

/** The readers that each activation shares with its layer. */
export const read = {
  nothing: optionReader<Record<never, never>>({}),
  inplace: optionReader<InplaceOptions>({ inplace: false }),
  leakyRelu: optionReader<LeakyReluOptions>({ negativeSlope: 0.01, inplace: false }),
  elu: optionReader<EluOptions>({ alpha: 1, inplace: false }),
  celu: optionReader<EluOptions>({ alpha: 1, inplace: false }, (op, { alpha }) => checkNotZero(op, "alpha", alpha)),
  gelu: optionReader<GeluOptions>({ approximate: "none" }, (op, { approximate }) =>
    checkChoice(op, "approximate", approximate, ["none", "tanh"]),
  ),
  softplus: optionReader<SoftplusOptions>({ beta: 1, threshold: 20 }, (op, { beta }) => checkNotZero(op, "beta", beta)),
  hardtanh: optionReader<HardtanhOptions>({ minVal: -1, maxVal: 1, inplace: false }, (op, { minVal, maxVal }) => {
    if (!(minVal <= maxVal)) throw new RangeError(`${op}: minVal must not exceed maxVal, got ${minVal} and ${maxVal}`);
  }),
};
