import { bareDim, readOptions } from "../../checks/options.js";
import { checkDType, type DType } from "../../device/dtype.js";
import { apply } from "../../dispatch/apply.js";
import { defineOp } from "../../dispatch/op.js";
import { checkFloating, type Tensor } from "../../tensor/tensor.js";
import { filledLike } from "../creation/fill.js";
import { cat } from "../indexing/join.js";
import type { Reduction } from "./dims.js";
import {
  countReduced,
  type Dims,
  gatherReduced,
  REDUCE_DEFAULTS,
  type ReduceOptions,
  readReduction,
  unreduced,
} from "./dims.js";
import { declareReducer, reducing, sumKernel } from "./reducers.js";

/** The options of `sum`, `mean` and `prod`. */
export interface AccumulateOptions extends ReduceOptions {
  /** Converts the input first. By default integers and bool accumulate as int64. */
  dtype?: DType;
}

const ACCUMULATE_DEFAULTS = { ...REDUCE_DEFAULTS, dtype: undefined };

function prepare(op: string, x: Tensor, options?: Dims | AccumulateOptions): [Tensor, Reduction, DType] {
  const { dim, keepdim, dtype } = readOptions(op, bareDim<AccumulateOptions>(options), ACCUMULATE_DEFAULTS);
  const input = dtype === undefined ? x : x.to(checkDType(op, dtype));
  return [input, readReduction(op, x.shape, dim, keepdim), dtype ?? (x.isFloatingPoint() ? x.dtype : "int64")];
}

const sumOp = defineOp<[input: Tensor], Reduction>({
  name: "sum",
  ...reducing(sumKernel),
  gradient: ([grad], { edges: [{ shape, dtype }] }, reduction) => [
    unreduced(grad.to(dtype), shape, reduction).expand(shape),
  ],
});

const meanOp = defineOp<[input: Tensor], Reduction>({
  name: "mean",
  decompose([input], reduction) {
    const [total] = apply(sumOp, [input], reduction);
    return [total.div_(countReduced(input.shape, reduction)).to(input.dtype)];
  },
  gradient: ([grad], { edges: [{ shape }] }, reduction) => [
    unreduced(grad.div(countReduced(shape, reduction)), shape, reduction).expand(shape),
  ],
});

/** For each element, the product of the others in its group. No division, so zeros are no special case. */
function productOfOthers(input: Tensor, reduction: Reduction): Tensor {
  const rows = gatherReduced(input, reduction);
  const ones = filledLike(rows, 1, rows.shape.with(-1, 1));
  const before = (values: Tensor): Tensor => cat([ones, values], -1).slice(-1, { stop: -1 }).cumprod(-1);
  const products = before(rows).mul(before(rows.flip([-1])).flip([-1]));
  const { dims } = reduction;
  const last = dims.map((_, at) => at - dims.length);
  return products.reshape(input.movedim(dims, last).shape).movedim(last, dims);
}

const prodOp = defineOp<[input: Tensor], Reduction>({
  name: "prod",
  ...reducing(declareReducer("prod")),
  saves: () => ({ inputs: [true] }),
  gradient: ([grad], { inputs: [input] }, reduction) => [
    productOfOthers(input, reduction).mul(unreduced(grad, input.shape, reduction)),
  ],
});

/** The sum over `dim`, or over everything. */
export function sum(this: Tensor, options?: Dims | AccumulateOptions): Tensor {
  const [input, reduction, dtype] = prepare("sum", this, options);
  return apply(sumOp, [input], reduction)[0].to(dtype);
}

/** The mean over `dim`, or over everything. Integers need a floating `dtype`. */
export function mean(this: Tensor, options?: Dims | AccumulateOptions): Tensor {
  const [input, reduction] = prepare("mean", this, options);
  return apply(meanOp, [checkFloating("mean", input)], reduction)[0];
}

/** The product over `dim`, or over everything. */
export function prod(this: Tensor, options?: Dims | AccumulateOptions): Tensor {
  const [input, reduction, dtype] = prepare("prod", this, options);
  return apply(prodOp, [input], reduction)[0].to(dtype);
}

function test(op: "any" | "all", x: Tensor, options?: Dims | ReduceOptions): Tensor {
  const { dim, keepdim } = readOptions(op, bareDim<ReduceOptions>(options), REDUCE_DEFAULTS);
  const reduction = readReduction(op, x.shape, dim, keepdim);
  const [trueCounts] = apply(sumOp, [x.to("bool")], reduction);
  const result = op === "any" ? trueCounts.gt(0) : trueCounts.eq(countReduced(x.shape, reduction));
  // PyTorch keeps uint8, its former mask type.
  return x.dtype === "uint8" ? result.to("uint8") : result;
}

/** Whether any element over `dim`, or at all, is non-zero. */
export function any(this: Tensor, options?: Dims | ReduceOptions): Tensor {
  return test("any", this, options);
}

/** Whether every element over `dim`, or at all, is non-zero. */
export function all(this: Tensor, options?: Dims | ReduceOptions): Tensor {
  return test("all", this, options);
}
