import { bareDim, readOptions } from "../../checks/options.js";
import { apply } from "../../dispatch/apply.js";
import type { Op } from "../../dispatch/op.js";
import { defineOp } from "../../dispatch/op.js";
import { fillWidened, packed } from "../../dispatch/operands.js";
import { aroundDim } from "../../tensor/shape.js";
import type { Tensor } from "../../tensor/tensor.js";
import { pickAlong, type ValuesAndIndices } from "../indexing/selection.js";
import type { Reduction } from "./dims.js";
import {
  type AlongOptions,
  checkNotEmpty,
  type Dims,
  REDUCE_DEFAULTS,
  type ReduceOptions,
  readReduction,
  reducedShape,
  unreduced,
} from "./dims.js";
import type { Reducer } from "./reducers.js";
import { amaxKernel, aminKernel, declareReducer, reduceInto } from "./reducers.js";

/** As in PyTorch, `max` gives a NaN the gradient, and `amax` makes all of it NaN. */
type Extremum = Reduction & { nanWins: boolean };

function extremumOp(kernel: Reducer): Op<[input: Tensor], Extremum> {
  return defineOp({
    name: kernel.kernelName,
    infer: ([{ shape, dtype }], reduction) => [{ shape: reducedShape(shape, reduction), dtype }],
    run: ([out], [input], { dims }) => fillWidened(out, (wide) => reduceInto(wide, input, dims, kernel)),
    saves: () => ({ inputs: [true], outputs: [true] }),
    gradient([grad], { inputs: [x], outputs: [best] }, reduction) {
      const ties = x.eq(unreduced(best, x.shape, reduction));
      const winners = reduction.nanWins ? ties.logicalOr(x.isnan()) : ties;
      const counts = winners.sum({ dim: reduction.dims, keepdim: true });
      return [unreduced(grad, x.shape, reduction).div(counts).mul(winners)];
    },
  });
}

/** It reduces one dimension, or all. */
function positionOp(name: "argmax" | "argmin"): Op<[input: Tensor], Reduction> {
  const kernel = declareReducer(name);
  return defineOp({
    name,
    infer: ([{ shape }], reduction) => [{ shape: reducedShape(shape, reduction), dtype: "int64" }],
    run([out], [input], { dims }) {
      const [outer, length, inner] = aroundDim(input.shape, dims[0] ?? 0, dims.at(-1) ?? 0);
      kernel(packed(out, [outer, inner]), packed(input, [outer, length, inner]));
    },
    gradient: "constant",
  });
}

const EXTREMUM_OPS = { amax: extremumOp(amaxKernel), amin: extremumOp(aminKernel) };
const POSITION_OPS = { argmax: positionOp("argmax"), argmin: positionOp("argmin") };

function extremum(op: "amax" | "amin", x: Tensor, options?: Dims | ReduceOptions, nanWins: boolean = false): Tensor {
  const { dim, keepdim } = readOptions(op, bareDim<ReduceOptions>(options), REDUCE_DEFAULTS);
  const reduction = checkNotEmpty(op, x.shape, readReduction(op, x.shape, dim, keepdim));
  return apply(EXTREMUM_OPS[op], [x], { ...reduction, nanWins })[0];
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
  return apply(POSITION_OPS[op], [x], checkNotEmpty(op, x.shape, readReduction(op, x.shape, dim, keepdim)))[0];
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
