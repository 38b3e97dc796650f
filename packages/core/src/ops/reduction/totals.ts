import { bareDim, readOptions } from "../../checks/options.js";
import { checkDType, type DType } from "../../device/dtype.js";
import { record } from "../../dispatch/record.js";
import { alias, allocateLike, checkFloating, type Tensor } from "../../tensor/tensor.js";
import { cat } from "../indexing/join.js";
import {
  type Dims,
  gatherReduced,
  planReduction,
  REDUCE_DEFAULTS,
  type ReduceOptions,
  type ReductionPlan,
  reduceElements,
} from "./dims.js";

/** The options of `sum`, `mean` and `prod`. */
export interface AccumulateOptions extends ReduceOptions {
  /** Converts the input first. By default integers and bool accumulate as int64. */
  dtype?: DType;
}

const ACCUMULATE_DEFAULTS = { ...REDUCE_DEFAULTS, dtype: undefined };

function prepare(op: string, x: Tensor, options?: Dims | AccumulateOptions): [Tensor, ReductionPlan, DType] {
  const { dim, keepdim, dtype } = readOptions(op, bareDim<AccumulateOptions>(options), ACCUMULATE_DEFAULTS);
  const input = dtype === undefined ? x : x.to(checkDType(op, dtype));
  return [input, planReduction(op, x.shape, dim, keepdim), dtype ?? (x.isFloatingPoint() ? x.dtype : "int64")];
}

function dividedSum(name: string, input: Tensor, plan: ReductionPlan, dtype: DType, divisor: number): Tensor {
  const { shape } = input;
  const total = reduceElements("sum", input, plan);
  return record((divisor === 1 ? total : total.div_(divisor)).to(dtype), {
    name,
    inputs: [input],
    backward: (grad) => [(divisor === 1 ? grad : grad.div(divisor)).reshape(plan.keptShape).expand(shape)],
  });
}

/** The sum over `dim`, or over everything. */
export function sum(this: Tensor, options?: Dims | AccumulateOptions): Tensor {
  return dividedSum("sum", ...prepare("sum", this, options), 1);
}

/** The mean over `dim`, or over everything. Integers need a floating `dtype`. */
export function mean(this: Tensor, options?: Dims | AccumulateOptions): Tensor {
  const [input, plan, dtype] = prepare("mean", this, options);
  return dividedSum("mean", checkFloating("mean", input), plan, dtype, plan.count);
}

/** For each element, the product of the others in its group. No division, so zeros are no special case. */
function productOfOthers(input: Tensor, plan: ReductionPlan): Tensor {
  const rows = gatherReduced(input, plan);
  const ones = allocateLike(rows, [...rows.shape.slice(0, -1), 1]).fill_(1);
  const before = (values: Tensor): Tensor => cat([ones, values], -1).narrow(-1, 0, plan.count).cumprod(-1);
  const products = before(rows).mul(before(rows.flip([-1])).flip([-1]));
  const result = allocateLike(input);
  const ordered = result.movedim(
    plan.dims,
    plan.dims.map((_, at) => at - plan.dims.length),
  );
  ordered.copy_(products.reshape(ordered.shape));
  return result;
}

/** The product over `dim`, or over everything. */
export function prod(this: Tensor, options?: Dims | AccumulateOptions): Tensor {
  const [input, plan, dtype] = prepare("prod", this, options);
  return record(reduceElements("prod", input, plan).to(dtype), {
    name: "prod",
    inputs: [input],
    saved: [input],
    backward: (grad) => [productOfOthers(input, plan).mul(grad.reshape(plan.keptShape))],
  });
}

function test(op: "any" | "all", x: Tensor, options?: Dims | ReduceOptions): Tensor {
  const { dim, keepdim } = readOptions(op, bareDim<ReduceOptions>(options), REDUCE_DEFAULTS);
  const plan = planReduction(op, x.shape, dim, keepdim);
  const trueCounts = reduceElements("sum", alias(x).to("bool"), plan);
  const result = op === "any" ? trueCounts.gt(0) : trueCounts.eq(plan.count);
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
