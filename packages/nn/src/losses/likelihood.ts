import type { Tensor } from "@x/core";
import { type CTCLossOptions, ctcLoss, type Lengths, readCtc } from "../functional/loss/likelihood/ctc.js";
import {
  type GaussianNLLOptions,
  gaussianNllLoss,
  poissonNllLoss,
  read,
} from "../functional/loss/likelihood/distributions.js";
import { criterionOf, moduleOf } from "../module/wrappers.js";

/** The negative log-likelihood of counts under predicted Poisson rates. */
export class PoissonNLLLoss extends criterionOf(poissonNllLoss, read.poisson) {}

/** The negative log-likelihood of targets under predicted means and variances. */
export class GaussianNLLLoss extends moduleOf<
  [input: Tensor, target: Tensor, variance: Tensor | number],
  GaussianNLLOptions
>(gaussianNllLoss, read.gaussian) {}

/** Connectionist temporal classification, for sequences whose alignment with their labels is not known. */
export class CTCLoss extends moduleOf<
  [logProbs: Tensor, targets: Tensor, inputLengths: Lengths, targetLengths: Lengths],
  CTCLossOptions
>(ctcLoss, readCtc) {}
