import { describe, readOptions } from "../../checks/options.js";
import { checkInteger } from "../../checks/values.js";
import { countElements, formatShape, normalizeDims } from "../../tensor/shape.js";
import { checkTensor, type Tensor } from "../../tensor/tensor.js";
import { gatherReduced } from "../reduction/dims.js";

/** The options of `tensordot`. */
export interface TensordotOptions {
  /** How many of the last dimensions of `a` meet the first of `b`, or a list of dimensions for each. Default 2. */
  dims?: number | readonly [readonly number[], readonly number[]];
}

function readPairs(op: string, a: Tensor, b: Tensor, dims: TensordotOptions["dims"]): number[][] {
  if (typeof dims === "number" && checkInteger(op, "dims", dims, 0) <= Math.min(a.ndim, b.ndim)) {
    return [a.ndim - dims, 0].map((first) => Array.from({ length: dims }, (_, at) => first + at));
  }
  if (Array.isArray(dims) && dims.length === 2) {
    const pairs = [a, b].map((x, side) => normalizeDims(op, dims[side], x.ndim));
    if (pairs[0].length === pairs[1].length && pairs[0].length <= Math.min(a.ndim, b.ndim)) return pairs;
  }
  throw new RangeError(
    `${op}: dims must be a count, or two lists of one length, that fit ${formatShape(a.shape)} and ${formatShape(b.shape)}; got ${describe(dims)}`,
  );
}

/** Multiplies two tensors and sums over pairs of their dimensions. The result has the others of `a`, then of `b`. */
export function tensordot(a: Tensor, b: Tensor, options?: TensordotOptions): Tensor {
  const op = "tensordot";
  const { dims } = readOptions(op, options, { dims: 2 });
  const pairs = readPairs(op, checkTensor(op, a), checkTensor(op, b), dims);
  const shapes = [[...a.shape], [...b.shape]];
  for (const [at, left] of pairs[0].entries()) {
    const right = pairs[1][at];
    if (a.shape[left] === 1) shapes[0][left] = b.shape[right];
    else if (b.shape[right] === 1) shapes[1][right] = a.shape[left];
    else if (a.shape[left] !== b.shape[right]) {
      throw new RangeError(
        `${op}: dim ${left} of ${formatShape(a.shape)} and dim ${right} of ${formatShape(b.shape)} differ`,
      );
    }
  }
  const sides = [a, b].map((x, side) => gatherReduced(x.expand(shapes[side]), { dims: pairs[side], keepdim: false }));
  const kept = sides.map(({ shape }) => shape.slice(0, -1));
  const [left, right] = sides.map((x, side) => x.reshape([countElements(kept[side]), x.shape[x.ndim - 1]]));
  return left.mm(right.t()).view(kept.flat());
}
