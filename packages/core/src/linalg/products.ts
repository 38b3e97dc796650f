import { bareDim, describe, readOptions } from "../checks/options.js";
import { checkInteger } from "../checks/values.js";
import { filledLike } from "../ops/creation/fill.js";
import { cat } from "../ops/indexing/join.js";
import { formatShape, normalizeDim } from "../tensor/shape.js";
import { checkTensor, commonDType, type Tensor } from "../tensor/tensor.js";

/** The cross product of the vectors along `dim` (default −1), which must have size 3. Other dimensions broadcast. */
export function cross(input: Tensor, other: Tensor, options?: number | { dim?: number }): Tensor {
  const op = "cross";
  const settings = readOptions(op, bareDim<{ dim?: number }>(options), { dim: -1 });
  commonDType(op, checkTensor(op, input), checkTensor(op, other));
  const dim = normalizeDim(op, settings.dim, input.ndim);
  if (input.ndim !== other.ndim || input.shape[dim] !== 3 || other.shape[dim] !== 3) {
    const shapes = `${formatShape(input.shape)} and ${formatShape(other.shape)}`;
    throw new RangeError(`${op}: expected equally many dimensions, with size 3 in dimension ${dim}, got ${shapes}`);
  }
  const term = (shift: number): Tensor => input.roll(-shift, dim).mul(other.roll(shift, dim));
  return term(1).sub(term(-1));
}

/** The inner products of the vectors along `dim` (default −1), after broadcasting. */
export function vecdot(x: Tensor, y: Tensor, options?: number | { dim?: number }): Tensor {
  const { dim } = readOptions("vecdot", bareDim<{ dim?: number }>(options), { dim: -1 });
  const dtype = commonDType("vecdot", checkTensor("vecdot", x), checkTensor("vecdot", y));
  return x
    .mul(y)
    .sum(checkInteger("vecdot", "dim", dim))
    .to(dtype);
}

/** For each run of a chain of matrices with these `sizes`, the last matrix of the left factor of its cheapest product. */
function cheapestCuts(sizes: readonly number[]): number[][] {
  const count = sizes.length - 1;
  const [costs, cuts] = [0, 1].map(() => Array.from({ length: count }, () => new Array<number>(count).fill(0)));
  for (let first = count - 2; first >= 0; first--) {
    for (let last = first + 1; last < count; last++) {
      costs[first][last] = Infinity;
      for (let cut = first; cut < last; cut++) {
        const cost = costs[first][cut] + costs[cut + 1][last] + sizes[first] * sizes[cut + 1] * sizes[last + 1];
        if (cost >= costs[first][last]) continue;
        costs[first][last] = cost;
        cuts[first][last] = cut;
      }
    }
  }
  return cuts;
}

/** The product of two or more matrices, in the order that costs least. The first and the last may be vectors. */
export function multiDot(tensors: readonly Tensor[]): Tensor {
  const op = "multiDot";
  if (!Array.isArray(tensors) || tensors.length < 2) {
    throw new TypeError(`${op}: expected an array of at least 2 tensors, got ${describe(tensors)}`);
  }
  const end = tensors.length - 1;
  const matrices = Array.from(tensors, (tensor: Tensor, at) => {
    const isOuterVector = checkTensor(op, tensor, "each factor").ndim === 1 && (at === 0 || at === end);
    return isOuterVector ? tensor.unsqueeze(at === 0 ? 0 : 1) : tensor;
  });
  if (matrices.some(({ ndim, shape }, at) => ndim !== 2 || (at > 0 && shape[0] !== matrices[at - 1].shape[1]))) {
    throw new RangeError(`${op}: cannot multiply ${tensors.map(({ shape }) => formatShape(shape)).join(" × ")}`);
  }
  const cuts = cheapestCuts([matrices[0].shape[0], ...matrices.map(({ shape }) => shape[1])]);
  const product = (first: number, last: number): Tensor =>
    first === last ? matrices[first] : product(first, cuts[first][last]).mm(product(cuts[first][last] + 1, last));
  return product(0, end).reshape([...tensors[0].shape.slice(0, -1), ...tensors[end].shape.slice(1)]);
}

/** The Vandermonde matrix of each vector: the powers 0 … N − 1 of its elements. N is by default its length. */
export function vander(x: Tensor, options?: { N?: number }): Tensor {
  const vectors = checkTensor("vander", x).ndim === 0 ? x.unsqueeze(0) : x;
  const { N } = readOptions("vander", options, { N: vectors.shape[vectors.ndim - 1] });
  const column = vectors.unsqueeze(-1);
  const factors = column.expand([...vectors.shape, checkInteger("vander", "N", N, 1) - 1]);
  return cat([filledLike(column, 1), factors], -1).cumprod(-1);
}
