import type { Tensor } from "@x/core";
import { checkFloating } from "@x/core/internal";
import { optionReader } from "../../options.js";
import { type InplaceOptions, read } from "./activation-options.js";

/** The options of `nlRelu` and `NLReLU`. */
export interface NLReLUOptions extends InplaceOptions {
  /** The factor β. Default 1. */
  beta?: number;
}

/** x/2 · clamp(x + 2, 0, 2). */
export function hardMish(input: Tensor, options?: InplaceOptions): Tensor {
  const { inplace } = read.inplace("hardMish", options);
  const gate = checkFloating("hardMish", input).add(2).clamp({ min: 0, max: 2 }).mul(0.5);
  return inplace ? input.mul_(gate) : input.mul(gate);
}

/** The reader that `nlRelu` shares with its layer. */
export const readNLReLU = optionReader<NLReLUOptions>({ beta: 1, inplace: false });

/** ln(1 + β · relu(x)). */
export function nlRelu(input: Tensor, options?: NLReLUOptions): Tensor {
  const { beta, inplace } = readNLReLU("nlRelu", options);
  const output = checkFloating("nlRelu", input).relu().mul(beta).log1p();
  return inplace ? input.copy_(output) : output;
}
