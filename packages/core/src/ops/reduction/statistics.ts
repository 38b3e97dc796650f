import { bareDim, readOptions } from "../../checks/options.js";
import { checkNumber } from "../../checks/values.js";
import { accumulatorType } from "../../device/dtype.js";
import { record } from "../../dispatch/record.js";
import { alias, checkFloating, type Tensor } from "../../tensor/tensor.js";
import {
  type Dims,
  planReduction,
  REDUCE_DEFAULTS,
  type ReduceOptions,
  type ReductionPlan,
  reduceElements,
} from "./dims.js";

/** The options of `var` and `std`. */
export interface VarianceOptions extends ReduceOptions {
  /** Subtracted from the count before dividing by it. Default 1. */
  correction?: number;
}

/** The options of `norm`. */
export interface NormOptions extends ReduceOptions {
  /** The order: any number, including 0 and ±Infinity. `"fro"` is 2, the default. */
  p?: number | "fro";
}

function spread(op: "var" | "std", x: Tensor, options?: Dims | VarianceOptions): Tensor {
  const { dim, keepdim, correction } = readOptions(op, bareDim<VarianceOptions>(options), {
    ...REDUCE_DEFAULTS,
    correction: 1,
  });
  const plan = planReduction(op, checkFloating(op, x).shape, dim, keepdim);
  const divisor = Math.max(0, plan.count - checkNumber(op, "correction", correction));
  const wide = alias(x).to(accumulatorType(x.dtype));
  const centred = wide.sub(wide.mean({ dim, keepdim: true }));
  const variance = reduceElements("sumSquares", centred, plan).div_(divisor);
  const output = (op === "std" ? variance.sqrt_() : variance).to(x.dtype);
  return record(output, {
    name: op,
    inputs: [x],
    saved: op === "std" ? [output] : [],
    backward(grad) {
      const scale = op === "std" ? grad.div(output).maskedFill(output.eq(0), 0) : grad.mul(2);
      return [centred.mul(scale.div(divisor).reshape(plan.keptShape))];
    },
  });
}

/** The variance over `dim`, or over everything. It divides by n − `correction`. */
function variance(this: Tensor, options?: Dims | VarianceOptions): Tensor {
  return spread("var", this, options);
}

export { variance as var };

/** The standard deviation over `dim`, or over everything. It divides by n − `correction`. */
export function std(this: Tensor, options?: Dims | VarianceOptions): Tensor {
  return spread("std", this, options);
}

/** ln Σ e^x over `dim`, without overflow. */
export function logsumexp(this: Tensor, dim: Dims, options?: { keepdim?: boolean }): Tensor {
  const { keepdim } = readOptions("logsumexp", options, { keepdim: false });
  const plan = planReduction("logsumexp", this.shape, dim, keepdim);
  const wide = alias(this).to(this.dtype === "float64" ? "float64" : "float32");
  const largest = plan.count === 0 ? wide.sum({ dim, keepdim: true }) : wide.amax({ dim, keepdim: true });
  const shift = largest.maskedFill(largest.isinf(), 0);
  const kept = wide.sub(shift).exp_().sum({ dim, keepdim: true }).log_().add_(shift);
  return record(alias(kept.reshape(plan.shape).to(this.isFloatingPoint() ? this.dtype : "float32")), {
    name: "logsumexp",
    inputs: [this],
    saved: [this, kept],
    backward: (grad) => [this.sub(kept).exp_().mul_(grad.reshape(plan.keptShape))],
  });
}

function powerNorm(x: Tensor, p: number, plan: ReductionPlan): Tensor {
  const wide = alias(x).to(accumulatorType(x.dtype));
  const total = p === 2 ? reduceElements("sumSquares", wide, plan) : reduceElements("sum", wide.abs().pow(p), plan);
  const output = total.pow(1 / p).to(x.dtype);
  return record(output, {
    name: "norm",
    inputs: [x],
    saved: [x, output],
    backward(grad) {
      const [norms, grads] = [output, grad].map((tensor) => tensor.reshape(plan.keptShape));
      if (p === 2) return [x.mul(grads.div(norms).maskedFill(norms.eq(0), 0))];
      const slopes = x
        .abs()
        .div(norms)
        .pow(p - 1)
        .mul(x.sign());
      return [slopes.maskedFill(x.eq(0).logicalOr(norms.eq(0)), 0).mul(grads)];
    },
  });
}

/** The vector p-norm over `dim`, or over everything. */
export function norm(this: Tensor, options?: NormOptions): Tensor {
  const { p, dim, keepdim } = readOptions("norm", options, { ...REDUCE_DEFAULTS, p: 2 });
  const plan = planReduction("norm", checkFloating("norm", this).shape, dim, keepdim);
  if (p === 0) return this.ne(0).sum({ dim, keepdim }).to(this.dtype);
  if (p === 1) return this.abs().sum({ dim, keepdim });
  if (p === Infinity || p === -Infinity) return this.abs()[p > 0 ? "amax" : "amin"]({ dim, keepdim });
  return powerNorm(this, p === "fro" ? 2 : checkNumber("norm", "p", p), plan);
}
