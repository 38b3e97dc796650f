// The kernels that reduce the middle of an [outer, length, inner] tensor, and the operations on top of them.
import { accumulatorType } from "../../device/dtype.js";
import type { Kernel } from "../../dispatch/kernel.js";
import { declareKernel } from "../../dispatch/kernel.js";
import type { Op } from "../../dispatch/op.js";
import { packed } from "../../dispatch/operands.js";
import { aroundDim } from "../../tensor/shape.js";
import type { Tensor } from "../../tensor/tensor.js";
import { allocateLike } from "../../tensor/tensor.js";
import type { Reduction } from "./dims.js";
import { reducedShape } from "./dims.js";

/** A kernel of this kind. */
export type Reducer = Kernel<[out: Tensor, input: Tensor]>;

/** Declares a kernel of this kind. */
export function declareReducer(name: string): Reducer {
  return declareKernel(name, "out: out", "input: tensor");
}

/** Sums in the accumulator type. */
export const sumKernel = declareReducer("sum");

/** Finds the largest element, or NaN. */
export const amaxKernel = declareReducer("amax");

/** Finds the smallest element, or NaN. */
export const aminKernel = declareReducer("amin");

/** Reduces `x` into `out`, which has its accumulator type. Each run of adjacent dimensions takes one pass. */
export function reduceInto(
  out: Tensor,
  x: Tensor,
  dims: readonly number[],
  first: Reducer,
  later: Reducer = first,
): void {
  let source = x;
  let sizes = x.shape;
  let end = dims.length - 1;
  do {
    let start = end;
    while (start > 0 && dims[start - 1] === dims[start] - 1) start--;
    const [outer, length, inner] = aroundDim(sizes, dims[start] ?? 0, dims[end] ?? 0);
    const input = packed(source, [outer, length, inner]);
    const result = start > 0 ? allocateLike(out, [outer, inner]) : packed(out, [outer, inner]);
    (source === x ? first : later)(result, input);
    if (input.storage !== x.storage) input.dispose();
    source = result;
    sizes = sizes.map((size, dim) => (dim >= dims[start] && dim <= dims[end] ? 1 : size));
    end = start - 1;
  } while (end >= 0);
}

/** The `infer` and `run` of a reduction whose result has the accumulator type. `later` combines partial results. */
export function reducing(
  first: Reducer,
  later: Reducer = first,
): Required<Pick<Op<[input: Tensor], Reduction>, "infer" | "run">> {
  return {
    infer: ([{ shape, dtype }], reduction) => [
      { shape: reducedShape(shape, reduction), dtype: accumulatorType(dtype) },
    ],
    run: ([out], [input], { dims }) => reduceInto(out, input, dims, first, later),
  };
}
