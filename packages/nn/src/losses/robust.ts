import { read as regression } from "../functional/loss/regression-losses.js";
import {
  asinhMseLoss,
  asinhSmoothL1Loss,
  generalRobustRegressionLoss,
  read,
} from "../functional/loss/robust-losses.js";
import { criterionOf } from "../module/wrappers.js";

/** (asinh p − asinh t)², a squared logarithmic error for values of either sign. */
export class AsinhMSELoss extends criterionOf(asinhMseLoss, read.plain) {}

/** The smooth L1 loss of d = asinh p − asinh t: d² / 2β below β, and |d| − β/2 from there on. */
export class AsinhSmoothL1Loss extends criterionOf(asinhSmoothL1Loss, regression.smoothL1) {}

/**
 * (b/α) ((z/b + 1)^(α/2) − 1), with z = ((p − t) / scale)² and b = |α − 2|, and its limits at α = 0, 2 and ±∞.
 *
 * Barron, "A General and Adaptive Robust Loss Function" (arXiv:1701.03077). α and the scale are not learned.
 */
export class GeneralRobustRegressionLoss extends criterionOf(generalRobustRegressionLoss, read.robust) {}
