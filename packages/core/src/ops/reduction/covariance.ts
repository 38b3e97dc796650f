import { readOptions } from "../../checks/options.js";
import { checkNumber } from "../../checks/values.js";
import { floatingType } from "../../device/dtype.js";
import { formatShape } from "../../tensor/shape.js";
import { checkTensor, type Tensor } from "../../tensor/tensor.js";
import { filledLike } from "../creation/fill.js";
import { inFullPrecision } from "../elementwise/precision.js";
import { requireAll } from "../indexing/range-checks.js";

/** The options of `cov`. */
export interface CovarianceOptions {
  /** Subtracted from the number of observations before dividing by it. Default 1. */
  correction?: number;
  /** How often each observation occurred, as integers. */
  fweights?: Tensor;
  /** How much each observation matters, as floats. */
  aweights?: Tensor;
}

/** The input as floating-point [variables, observations]. */
function readObservations(op: string, x: Tensor): Tensor {
  if (x.ndim > 2 || x.dtype === "bool") {
    throw new RangeError(`${op}: expected a vector or a matrix of numbers, got ${x.dtype} ${formatShape(x.shape)}`);
  }
  return (x.ndim < 2 ? x.reshape([1, x.numel()]) : x).to(floatingType(x.dtype));
}

function readWeights(name: "fweights" | "aweights", given: Tensor | undefined, rows: Tensor): Tensor {
  const count = rows.shape[1];
  if (given === undefined) return filledLike(rows, 1, [count]);
  const { shape, dtype } = checkTensor("cov", given, name);
  const kind = name === "fweights" ? "integers" : "floats";
  if (
    given.ndim > 1 ||
    given.numel() !== count ||
    dtype === "bool" ||
    given.isFloatingPoint() !== (kind === "floats")
  ) {
    throw new RangeError(`cov: ${name} must be a vector of ${count} ${kind}, got ${dtype} ${formatShape(shape)}`);
  }
  requireAll(given.lt(0).logicalNot(), `cov: ${name} cannot be negative`);
  return given.flatten().to(rows.dtype);
}

/** The covariances of the rows, whose columns are observations. One variable gives a 0-d tensor. */
export function cov(this: Tensor, options?: CovarianceOptions): Tensor {
  const settings = readOptions("cov", options, { correction: 1, fweights: undefined, aweights: undefined });
  const correction = checkNumber("cov", "correction", settings.correction);
  return inFullPrecision(readObservations("cov", this), (rows) => {
    const importance = readWeights("aweights", settings.aweights, rows);
    const weights = readWeights("fweights", settings.fweights, rows).mul(importance);
    const total = weights.sum();
    const isWeighted = settings.fweights !== undefined || settings.aweights !== undefined;
    if (isWeighted) requireAll(total.ne(0), "cov: the weights add up to zero");
    const centred = rows.sub(rows.mv(weights).div(total).unsqueeze(1));
    const freedom = total.sub(weights.dot(importance).div(total), { alpha: correction }).clamp({ min: 0 });
    return centred.mul(weights).mm(centred.t()).div(freedom).squeeze();
  });
}

/** Pearson's correlations of the rows, whose columns are observations. One variable gives a 0-d tensor. */
export function corrcoef(this: Tensor): Tensor {
  return inFullPrecision(readObservations("corrcoef", this), (rows) => {
    const covariances = rows.cov();
    if (covariances.ndim === 0) return covariances.div(covariances);
    const deviations = covariances.diagonal().sqrt();
    return covariances.div(deviations.unsqueeze(1)).div(deviations).clamp({ min: -1, max: 1 });
  });
}
