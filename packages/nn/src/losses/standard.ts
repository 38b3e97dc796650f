import * as classes from "../functional/loss/class-losses.js";
import * as probabilities from "../functional/loss/probability-losses.js";
import * as regression from "../functional/loss/regression-losses.js";
import { criterionOf } from "../module/wrappers.js";

/** The squared error. */
export class MSELoss extends criterionOf(regression.mseLoss, regression.read.plain) {}
/** The absolute error. */
export class L1Loss extends criterionOf(regression.l1Loss, regression.read.plain) {}
/** e² / 2β for an error e below β, and |e| − β / 2 from there on. */
export class SmoothL1Loss extends criterionOf(regression.smoothL1Loss, regression.read.smoothL1) {}
/** e² / 2 for an error e below δ, and δ·(|e| − δ / 2) from there on. */
export class HuberLoss extends criterionOf(regression.huberLoss, regression.read.huber) {}
/** The binary cross entropy of probabilities. */
export class BCELoss extends criterionOf(probabilities.binaryCrossEntropy, probabilities.read.bce) {}
/** The binary cross entropy of scores, which is more exact than a `Sigmoid` and `BCELoss`. */
export class BCEWithLogitsLoss extends criterionOf(
  probabilities.binaryCrossEntropyWithLogits,
  probabilities.read.bceWithLogits,
) {}
/** The Kullback-Leibler divergence of log-probabilities from a target distribution. */
export class KLDivLoss extends criterionOf(probabilities.klDiv, probabilities.read.klDiv) {}
/** Minus the log-probability [N, K, …] of each target class [N, …]. */
export class NLLLoss extends criterionOf(classes.nllLoss, classes.read.nll) {}
/** The cross entropy of softmax(scores [N, K, …]) against classes [N, …], or probabilities shaped like the scores. */
export class CrossEntropyLoss extends criterionOf(classes.crossEntropy, classes.read.crossEntropy) {}
