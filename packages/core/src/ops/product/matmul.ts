import { broadcastShapes, countElements, formatShape } from "../../tensor/shape.js";
import { checkTensor, commonDType, type Tensor } from "../../tensor/tensor.js";
import { matrixProduct } from "./gemm.js";

function operands(a: Tensor, b: Tensor): string {
  return `${formatShape(a.shape)} × ${formatShape(b.shape)}`;
}

function product(op: string, a: Tensor, b: Tensor): Tensor {
  if (commonDType(op, a, checkTensor(op, b)) === "bool") throw new TypeError(`${op}: bool is not supported`);
  if (a.ndim === 0 || b.ndim === 0) throw new RangeError(`${op}: both operands need a dimension: ${operands(a, b)}`);
  const inner = a.shape[a.ndim - 1];
  if (inner !== b.shape[Math.max(0, b.ndim - 2)]) throw new RangeError(`${op}: inner sizes differ: ${operands(a, b)}`);
  if (b.ndim === 1) return product(op, a, b.unsqueeze(1)).squeeze(-1);
  if (a.ndim === 1) return product(op, a.unsqueeze(0), b).squeeze(-2);
  if (a.ndim === 2 && b.ndim === 2) return matrixProduct(a, b);

  const columns = b.shape[b.ndim - 1];
  if (b.ndim === 2) {
    const rows = a.shape.slice(0, -1);
    return matrixProduct(a.reshape([countElements(rows), inner]), b).view([...rows, columns]);
  }
  const batch = broadcastShapes(op, a.shape.slice(0, -2), b.shape.slice(0, -2));
  const [left, right] = [a, b].map((x) => x.expand([...batch, ...x.shape.slice(-2)]));
  return matrixProduct(left, right);
}

function checkRanks(op: string, rank: number, a: Tensor, b: Tensor): void {
  if (a.ndim === rank && checkTensor(op, b).ndim === rank) return;
  throw new RangeError(`${op}: expected two ${rank}-d tensors, got ${operands(a, checkTensor(op, b))}`);
}

/** The matrix product. A vector counts as a row on the left and a column on the right; leading dimensions broadcast. */
export function matmul(this: Tensor, other: Tensor): Tensor {
  return product("matmul", this, other);
}

/** The product of two matrices. */
export function mm(this: Tensor, other: Tensor): Tensor {
  checkRanks("mm", 2, this, other);
  return product("mm", this, other);
}

/** The products of two equal batches of matrices. */
export function bmm(this: Tensor, other: Tensor): Tensor {
  checkRanks("bmm", 3, this, other);
  if (this.shape[0] !== other.shape[0]) throw new RangeError(`bmm: batch sizes differ: ${operands(this, other)}`);
  return product("bmm", this, other);
}

/** The inner product of two vectors. */
export function dot(this: Tensor, other: Tensor): Tensor {
  checkRanks("dot", 1, this, other);
  return product("dot", this, other);
}

/** The matrix of all products of the elements of two vectors. */
export function outer(this: Tensor, other: Tensor): Tensor {
  checkRanks("outer", 1, this, other);
  return this.unsqueeze(1).mul(other);
}
