import { bareDim, readOptions } from "../../checks/options.js";
import { checkNumber } from "../../checks/values.js";
import { floatingType } from "../../device/dtype.js";
import { apply } from "../../dispatch/apply.js";
import type { Op, SeveralGrads } from "../../dispatch/op.js";
import { defineOp } from "../../dispatch/op.js";
import { checkFloating, type Tensor } from "../../tensor/tensor.js";
import { inFullPrecision } from "../elementwise/precision.js";
import { checkMatrices } from "../linalg/matrices.js";
import { decomposeSingular } from "../linalg/svd.js";
import type { Reduction } from "./dims.js";
import {
  countReduced,
  type Dims,
  REDUCE_DEFAULTS,
  type ReduceOptions,
  readReduction,
  reducedShape,
  unreduced,
} from "./dims.js";
import { declareReducer, reducing, sumKernel } from "./reducers.js";

/** The options of `var` and `std`. */
export interface VarianceOptions extends ReduceOptions {
  /** Subtracted from the count before dividing by it. Default 1. */
  correction?: number;
}

/** The options of `norm`. */
export interface NormOptions extends ReduceOptions {
  /** The order: any number, including 0 and ±Infinity. `"fro"` is 2, the default. `"nuc"` sums singular values. */
  p?: number | "fro" | "nuc";
}

const sumSquaresOp = defineOp<[input: Tensor], Reduction>({
  name: "sumSquares",
  ...reducing(declareReducer("sumSquares"), sumKernel),
  saves: () => ({ inputs: [true] }),
  gradient: ([grad], { inputs: [x] }, reduction) => [x.mul(unreduced(grad.mul(2), x.shape, reduction))],
});

/** numerator / denominator, and 0 where that is 0, also in every derivative. */
function divideUnlessByZero(numerator: Tensor, denominator: Tensor): Tensor {
  const isZero = denominator.eq(0);
  return numerator.div(denominator.maskedFill(isZero, 1)).maskedFill(isZero, 0);
}

function centre(x: Tensor, { dims }: Reduction): Tensor {
  return x.sub(x.mean({ dim: dims, keepdim: true }));
}

/** Its second result is the centred input. Saving that spares the gradient a mean and a subtraction. */
function spreadOp(name: "var" | "std"): Op<[input: Tensor], Reduction & { divisor: number }, SeveralGrads> {
  return defineOp({
    name,
    decompose([input], attributes) {
      const centred = centre(input, attributes);
      const variance = apply(sumSquaresOp, [centred], attributes)[0].div_(attributes.divisor);
      return [name === "std" ? variance.sqrt_() : variance, centred];
    },
    saves: () => ({ outputs: [name === "std", true] }),
    gradient([grad, ofCentred], { outputs: [deviation, centred] }, attributes) {
      const scale = grad && (name === "std" ? divideUnlessByZero(grad, deviation) : grad.mul(2));
      const direct = scale && centred.mul(unreduced(scale.div(attributes.divisor), centred.shape, attributes));
      const indirect = ofCentred && centre(ofCentred, attributes);
      return [direct && indirect ? direct.add(indirect) : (direct ?? indirect)];
    },
  });
}

const SPREAD_OPS = { var: spreadOp("var"), std: spreadOp("std") };

function spread(op: "var" | "std", x: Tensor, options?: Dims | VarianceOptions): Tensor {
  const { dim, keepdim, correction } = readOptions(op, bareDim<VarianceOptions>(options), {
    ...REDUCE_DEFAULTS,
    correction: 1,
  });
  const reduction = readReduction(op, checkFloating(op, x).shape, dim, keepdim);
  const divisor = Math.max(0, countReduced(x.shape, reduction) - checkNumber(op, "correction", correction));
  return inFullPrecision(x, (wide) => apply(SPREAD_OPS[op], [wide], { ...reduction, divisor })[0]);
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

const logsumexpOp = defineOp<[input: Tensor], Reduction>({
  name: "logsumexp",
  decompose([x], reduction) {
    const along = { dim: reduction.dims, keepdim: true };
    const largest = countReduced(x.shape, reduction) === 0 ? x.sum(along) : x.amax(along);
    const shift = largest.maskedFill(largest.isinf(), 0);
    return [x.sub(shift).exp_().sum(along).log_().add_(shift).reshape(reducedShape(x.shape, reduction))];
  },
  saves: () => ({ inputs: [true], outputs: [true] }),
  gradient: ([grad], { inputs: [x], outputs: [total] }, reduction) => [
    x
      .sub(unreduced(total, x.shape, reduction))
      .exp_()
      .mul_(unreduced(grad, x.shape, reduction)),
  ],
});

/** ln Σ e^x over `dim`, without overflow. */
export function logsumexp(this: Tensor, dim: Dims, options?: { keepdim?: boolean }): Tensor {
  const { keepdim } = readOptions("logsumexp", options, { keepdim: false });
  const reduction = readReduction("logsumexp", this.shape, dim, keepdim);
  return inFullPrecision(this.to(floatingType(this.dtype)), (wide) => apply(logsumexpOp, [wide], reduction)[0]);
}

const normOp = defineOp<[input: Tensor], Reduction & { p: number }>({
  name: "norm",
  decompose([x], attributes) {
    const { p, dims, keepdim } = attributes;
    const powerSum = (wide: Tensor): Tensor =>
      p === 2 ? apply(sumSquaresOp, [wide], attributes)[0] : wide.abs().pow(p).sum({ dim: dims, keepdim });
    return [inFullPrecision(x, (wide) => powerSum(wide).pow(1 / p))];
  },
  saves: () => ({ inputs: [true], outputs: [true] }),
  gradient([grad], { inputs: [x], outputs: [output] }, attributes) {
    const [norms, grads] = [output, grad].map((tensor) => unreduced(tensor, x.shape, attributes));
    if (attributes.p === 2) return [x.mul(divideUnlessByZero(grads, norms))];
    const isFlat = x.eq(0).logicalOr(norms.eq(0));
    const shares = divideUnlessByZero(x.abs(), norms).maskedFill(isFlat, 1);
    return [
      shares
        .pow(attributes.p - 1)
        .mul(x.sign())
        .maskedFill(isFlat, 0)
        .mul(grads),
    ];
  },
});

function nuclearNorm(x: Tensor, reduction: Reduction): Tensor {
  if (reduction.dims.length !== 2) {
    throw new RangeError(`norm: p "nuc" needs a matrix or two dims, got ${reduction.dims.length} dimensions`);
  }
  const matrices = checkMatrices("norm", x.movedim(reduction.dims, [-2, -1]));
  return decomposeSingular("norm", matrices, "none").S.sum(-1).view(reducedShape(x.shape, reduction));
}

/** The vector p-norm over `dim`, or over everything. */
export function norm(this: Tensor, options?: NormOptions): Tensor {
  const { p, dim, keepdim } = readOptions("norm", options, { ...REDUCE_DEFAULTS, p: 2 });
  const reduction = readReduction("norm", checkFloating("norm", this).shape, dim, keepdim);
  if (p === "nuc") return nuclearNorm(this, reduction);
  if (p === 0) return this.ne(0).sum({ dim, keepdim }).to(this.dtype);
  if (p === 1) return this.abs().sum({ dim, keepdim });
  if (p === Infinity || p === -Infinity) return this.abs()[p > 0 ? "amax" : "amin"]({ dim, keepdim });
  return apply(normOp, [this], { ...reduction, p: p === "fro" ? 2 : checkNumber("norm", "p", p) })[0];
}
