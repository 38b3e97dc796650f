// Binary cross entropy, reshaped by 1 − c, where c is the probability that the prediction gives to the target.
import type { Tensor } from "@x/core";
import { checkFinite, checkFloating, inFullPrecision } from "@x/core/internal";
import { checkShapeIs } from "../../checks.js";
import { optionReader } from "../../options.js";
import { playDown } from "./focal.js";
import { binaryCrossEntropy, binaryCrossEntropyWithLogits } from "./probability-losses.js";
import { checkReduction, type Reduction, type ReductionOptions, reduceLoss } from "./reduction.js";

/** The options of `binaryFocalLossWithLogits`. */
export interface BinaryFocalLossWithLogitsOptions extends ReductionOptions {
  /** The weight of the positives, while the negatives get 1 − alpha. Below 0, both get 1. Default 0.25. */
  alpha?: number;
  /** How strongly easy examples are played down. Default 2. */
  gamma?: number;
}

/** The options of `binaryPoly1Loss` and `binaryPoly1LossWithLogits`. */
export interface BinaryPoly1LossOptions extends ReductionOptions {
  /** The weight of the added term. Default 1. */
  alpha?: number;
}

/** The readers that each loss shares with its module. */
export const read = {
  focal: optionReader<BinaryFocalLossWithLogitsOptions>(
    { alpha: 0.25, gamma: 2, reduction: "mean" },
    (op, settings) => {
      checkReduction(op, settings.reduction);
      checkFinite(op, "alpha", settings.alpha, -Infinity, 1);
      checkFinite(op, "gamma", settings.gamma, 0);
    },
  ),
  poly: optionReader<BinaryPoly1LossOptions>({ alpha: 1, reduction: "mean" }, (op, { alpha, reduction }) => {
    checkReduction(op, reduction);
    checkFinite(op, "alpha", alpha);
  }),
};

const EACH = { reduction: "none" } as const;

function reducePairs(
  op: string,
  input: Tensor,
  target: Tensor,
  reduction: Reduction,
  loss: (prediction: Tensor, target: Tensor) => Tensor,
): Tensor {
  checkShapeIs(op, "the target", target, checkFloating(op, input).shape);
  return inFullPrecision(input, (wide) => reduceLoss(op, loss(wide, target.to(wide.dtype)), reduction));
}

/** 1 − c, from the probabilities of 1 and of 0. */
function miss(ofOne: Tensor, ofZero: Tensor, target: Tensor): Tensor {
  return ofOne.mul(target.neg().add(1)).add(ofZero.mul(target));
}

// Subtracting a sigmoid from 1 would lose the small probabilities.
function missOfScores(scores: Tensor, target: Tensor): Tensor {
  return miss(scores.sigmoid(), scores.neg().sigmoid(), target);
}

/** (αt + (1 − α)(1 − t)) · (1 − c)^γ · ℓ, for the binary cross entropy ℓ of sigmoid(input) (arXiv:1708.02002). */
export function binaryFocalLossWithLogits(
  input: Tensor,
  target: Tensor,
  options?: BinaryFocalLossWithLogitsOptions,
): Tensor {
  const op = "binaryFocalLossWithLogits";
  const { alpha, gamma, reduction } = read.focal(op, options);
  return reducePairs(op, input, target, reduction, (x, t) => {
    const entropy = binaryCrossEntropyWithLogits(x, t, EACH);
    const loss = gamma === 0 ? entropy : playDown(entropy, missOfScores(x, t), gamma);
    return alpha < 0 ? loss : loss.mul(t.mul(2 * alpha - 1).add(1 - alpha));
  });
}

/** ℓ + α · (1 − c), for the binary cross entropy ℓ of probabilities (arXiv:2204.12511). */
export function binaryPoly1Loss(input: Tensor, target: Tensor, options?: BinaryPoly1LossOptions): Tensor {
  const op = "binaryPoly1Loss";
  const { alpha, reduction } = read.poly(op, options);
  return reducePairs(op, input, target, reduction, (p, t) =>
    binaryCrossEntropy(p, t, EACH).add(miss(p, p.neg().add(1), t), { alpha }),
  );
}

/** `binaryPoly1Loss` of sigmoid(input), without overflow. */
export function binaryPoly1LossWithLogits(input: Tensor, target: Tensor, options?: BinaryPoly1LossOptions): Tensor {
  const op = "binaryPoly1LossWithLogits";
  const { alpha, reduction } = read.poly(op, options);
  return reducePairs(op, input, target, reduction, (x, t) =>
    binaryCrossEntropyWithLogits(x, t, EACH).add(missOfScores(x, t), { alpha }),
  );
}
