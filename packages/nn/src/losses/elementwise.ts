import {
  read as binary,
  binaryFocalLossWithLogits,
  binaryPoly1Loss,
  binaryPoly1LossWithLogits,
} from "../functional/loss/binary-losses.js";
import {
  read as distribution,
  poissonRegressionLoss,
  quantileRegressionLoss,
} from "../functional/loss/distribution-losses.js";
import { criterionOf } from "../module/wrappers.js";

/** The binary cross entropy of scores, weighted by class and played down for easy examples (arXiv:1708.02002). */
export class BinaryFocalLossWithLogits extends criterionOf(binaryFocalLossWithLogits, binary.focal) {}

/** The binary cross entropy of probabilities, plus α times the probability of the wrong label (arXiv:2204.12511). */
export class BinaryPoly1Loss extends criterionOf(binaryPoly1Loss, binary.poly) {}

/** `BinaryPoly1Loss` of sigmoid(input), without overflow. */
export class BinaryPoly1LossWithLogits extends criterionOf(binaryPoly1LossWithLogits, binary.poly) {}

/** p − t · ln max(p, eps), for predicted rates p and counts t. */
export class PoissonRegressionLoss extends criterionOf(poissonRegressionLoss, distribution.poisson) {}

/** The absolute error, weighted by q where the prediction is too low and by 1 − q where it is too high. */
export class QuantileRegressionLoss extends criterionOf(quantileRegressionLoss, distribution.quantile) {}
