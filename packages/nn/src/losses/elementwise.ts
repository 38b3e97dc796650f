import * as binary from "../functional/loss/binary-losses.js";
import * as distribution from "../functional/loss/distribution-losses.js";
import { criterionOf } from "../module/wrappers.js";

/** The binary cross entropy of scores, weighted by class and played down for easy examples (arXiv:1708.02002). */
export class BinaryFocalLossWithLogits extends criterionOf(binary.binaryFocalLossWithLogits, binary.read.focal) {}

/** The binary cross entropy of probabilities, plus α times the probability of the wrong label (arXiv:2204.12511). */
export class BinaryPoly1Loss extends criterionOf(binary.binaryPoly1Loss, binary.read.poly) {}

/** `BinaryPoly1Loss` of sigmoid(input), without overflow. */
export class BinaryPoly1LossWithLogits extends criterionOf(binary.binaryPoly1LossWithLogits, binary.read.poly) {}

/** p − t · ln max(p, eps), for predicted rates p and counts t. */
export class PoissonRegressionLoss extends criterionOf(distribution.poissonRegressionLoss, distribution.read.poisson) {}

/** The absolute error, weighted by q where the prediction is too low and by 1 − q where it is too high. */
export class QuantileRegressionLoss extends criterionOf(
  distribution.quantileRegressionLoss,
  distribution.read.quantile,
) {}
