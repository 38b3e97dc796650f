import type { Tensor } from "@x/core";
import { checkFloating, checkInteger, inFullPrecision } from "@x/core/internal";
import { checkRank } from "../../checks.js";
import { optionReader } from "../../options.js";
import { pad } from "../indexing/padding.js";

/** The options of `localResponseNorm`. */
export interface LocalResponseOptions {
  /** Default 1e-4. */
  alpha?: number;
  /** Default 0.75. */
  beta?: number;
  /** Default 1. */
  k?: number;
}

/** The reader that the function shares with its layer. */
export const readLocalResponse = optionReader<LocalResponseOptions>({ alpha: 1e-4, beta: 0.75, k: 1 });

/** Divides [N, C, …] by (k + alpha · m)^beta, where m is the mean square of the `size` nearest channels. */
export function localResponseNorm(input: Tensor, size: number, options?: LocalResponseOptions): Tensor {
  const op = "localResponseNorm";
  const { alpha, beta, k } = readLocalResponse(op, options);
  const before = Math.floor(checkInteger(op, "size", size, 1) / 2);
  if (checkRank(op, "the input", checkFloating(op, input), 3, Infinity).numel() === 0) return input.clone();
  return inFullPrecision(input, (x) => {
    const squares = pad(x.square().flatten(2), [0, 0, before, size - 1 - before]);
    const means = squares.unfold(1, size, 1).movedim(-1, 0).mean(0).view(x.shape);
    return x.div(means.mul(alpha).add(k).pow(beta));
  });
}
