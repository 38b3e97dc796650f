import { bareDim, readOptions } from "../../checks/options.js";
import { launch } from "../../dispatch/kernel.js";
import { record } from "../../dispatch/record.js";
import { aroundDim } from "../../tensor/shape.js";
import { alias, allocateLike, type Tensor } from "../../tensor/tensor.js";
import { pickAlong, type ValuesAndIndices } from "../indexing/selection.js";
import {
  type AlongOptions,
  checkNotEmpty,
  type Dims,
  packed,
  planReduction,
  REDUCE_DEFAULTS,
  type ReduceOptions,
  reduceElements,
} from "./dims.js";

function extremum(op: "amax" | "amin", x: Tensor, options?: Dims | ReduceOptions, nanWins: boolean = false): Tensor {
  const { dim, keepdim } = readOptions(op, bareDim<ReduceOptions>(options), REDUCE_DEFAULTS);
  const plan = planReduction(op, x.shape, dim, keepdim);
  checkNotEmpty(op, x.shape, plan);
  const output = reduceElements(op, x, plan).to(x.dtype);
  return record(output, {
    name: op,
    inputs: [x],
    saved: [x, output],
    backward(grad) {
      const ties = x.eq(alias(output).reshape(plan.keptShape));
      // As in PyTorch, `max` gives a NaN the gradient, and `amax` makes all of it NaN.
      const winners = nanWins ? ties.logicalOr(x.isnan()) : ties;
      return [
        grad
          .reshape(plan.keptShape)
          .div(winners.sum({ dim: plan.dims, keepdim: true }))
          .mul(winners),
      ];
    },
  });
}

/** The largest value over `dim`, or over everything; NaN if there is one. Ties share the gradient. */
export function amax(this: Tensor, options?: Dims | ReduceOptions): Tensor {
  return extremum("amax", this, options);
}

/** The smallest value over `dim`, or over everything; NaN if there is one. Ties share the gradient. */
export function amin(this: Tensor, options?: Dims | ReduceOptions): Tensor {
  return extremum("amin", this, options);
}

function position(op: "argmax" | "argmin", x: Tensor, options?: number | AlongOptions): Tensor {
  const { dim, keepdim } = readOptions(op, bareDim<AlongOptions>(options), REDUCE_DEFAULTS);
  if (Array.isArray(dim)) throw new TypeError(`${op}: dim must be one number`);
  const plan = planReduction(op, x.shape, dim, keepdim);
  checkNotEmpty(op, x.shape, plan);
  const [outer, length, inner] = aroundDim(x.shape, plan.dims[0] ?? 0, plan.dims.at(-1) ?? 0);
  const positions = allocateLike(x, plan.shape, "int64");
  launch(op, packed(positions, [outer, inner]), [packed(x, [outer, length, inner])]);
  return positions;
}

/** The position of the first largest value along `dim`, or in the flattened tensor. NaN counts as largest. */
export function argmax(this: Tensor, options?: number | AlongOptions): Tensor {
  return position("argmax", this, options);
}

/** The position of the first smallest value along `dim`, or in the flattened tensor. NaN counts as smallest. */
export function argmin(this: Tensor, options?: number | AlongOptions): Tensor {
  return position("argmin", this, options);
}

function best(op: "max" | "min", x: Tensor, options?: number | AlongOptions): Tensor | ValuesAndIndices {
  const { dim, keepdim } = readOptions(op, bareDim<AlongOptions>(options), REDUCE_DEFAULTS);
  if (dim === undefined) return extremum(`a${op}`, x, { keepdim }, true);
  return pickAlong(x, dim, position(`arg${op}`, x, { dim, keepdim: true }), keepdim);
}

/** The largest element. */
export function max(this: Tensor): Tensor;
/** The first largest value along `dim`, and its position. */
export function max(this: Tensor, options: number | (AlongOptions & { dim: number })): ValuesAndIndices;
export function max(this: Tensor, options?: number | AlongOptions): Tensor | ValuesAndIndices {
  return best("max", this, options);
}

/** The smallest element. */
export function min(this: Tensor): Tensor;
/** The first smallest value along `dim`, and its position. */
export function min(this: Tensor, options: number | (AlongOptions & { dim: number })): ValuesAndIndices;
export function min(this: Tensor, options?: number | AlongOptions): Tensor | ValuesAndIndices {
  return best("min", this, options);
}
