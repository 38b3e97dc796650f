// The named products that are a matrix product or an element-wise one, rearranged.

import { bareDim, readOptions } from "../../checks/options.js";
import { formatShape, normalizeDim } from "../../tensor/shape.js";
import { checkTensor, commonDType, type Tensor } from "../../tensor/tensor.js";
import { tensordot } from "./tensordot.js";

function misfit(op: string, expected: string, a: Tensor, b: Tensor): RangeError {
  return new RangeError(`${op}: expected ${expected}, got ${formatShape(a.shape)} and ${formatShape(b.shape)}`);
}

/** The product of a matrix and a vector. */
export function mv(this: Tensor, vec: Tensor): Tensor {
  if (checkTensor("mv", vec).ndim === 1 && this.ndim === 2) return this.matmul(vec);
  throw misfit("mv", "a matrix and a vector", this, vec);
}

/** The inner products over the last dimensions, for every pair of the others. A 0-d tensor multiplies. */
export function inner(this: Tensor, other: Tensor): Tensor {
  if (checkTensor("inner", other).ndim === 0 || this.ndim === 0) return this.mul(other);
  if (this.shape.at(-1) === other.shape.at(-1)) return tensordot(this, other, { dims: [[-1], [-1]] });
  throw misfit("inner", "equal last sizes", this, other);
}

/** The Kronecker product: a copy of `other` for each element, multiplied by it. */
export function kron(this: Tensor, other: Tensor): Tensor {
  const length = Math.max(this.ndim, checkTensor("kron", other).ndim);
  const [outer, within] = [this, other].map(({ shape }) =>
    Array.from({ length }, (_, at) => shape.at(at - length) ?? 1),
  );
  const blocks = this.reshape(outer.flatMap((size) => [size, 1])).mul(
    other.reshape(within.flatMap((size) => [1, size])),
  );
  return blocks.reshape(outer.map((size, dim) => size * within[dim]));
}

/** The cross product along `dim`, by default the first of size 3. The other dimensions broadcast. */
export function cross(this: Tensor, other: Tensor, options?: number | { dim?: number }): Tensor {
  const op = "cross";
  const { dim } = readOptions(op, bareDim<{ dim?: number }>(options), { dim: this.shape.indexOf(3) });
  commonDType(op, this, checkTensor(op, other));
  const at = normalizeDim(op, dim, this.ndim);
  if (this.ndim !== other.ndim || this.shape[at] !== 3 || other.shape[at] !== 3) {
    throw misfit(op, "equally many dimensions, and a size of 3 along dim", this, other);
  }
  return this.mul(other.roll(-1, at)).sub(this.roll(-1, at).mul(other)).roll(-1, at);
}

/** The sum of a matrix's diagonal. */
export function trace(this: Tensor): Tensor {
  if (this.ndim === 2) return this.diagonal().sum();
  throw new RangeError(`trace: expected a matrix, got the shape ${formatShape(this.shape)}`);
}
