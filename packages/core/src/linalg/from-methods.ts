// The functions that `torch.linalg` has beside a method of the same name.

import { readOptions } from "../checks/options.js";
import type { SignedLogDeterminant } from "../ops/linalg/determinant.js";
import { checkTensor, type Tensor } from "../tensor/tensor.js";

/** The determinant of each matrix. */
export function det(A: Tensor): Tensor {
  return checkTensor("det", A).det();
}

/** The sign of each determinant and the logarithm of its magnitude, which does not overflow. */
export function slogdet(A: Tensor): SignedLogDeterminant {
  return checkTensor("slogdet", A).slogdet();
}

/** The exponential of each matrix, Σ Aᵏ / k!. */
export function matrixExp(A: Tensor): Tensor {
  return checkTensor("matrixExp", A).matrixExp();
}

/** The `n`-th power of each matrix, for a whole `n`. A negative power is that of the inverse. */
export function matrixPower(A: Tensor, n: number): Tensor {
  return checkTensor("matrixPower", A).matrixPower(n);
}

/** The matrix product, as `Tensor.matmul`. */
export function matmul(input: Tensor, other: Tensor): Tensor {
  return checkTensor("matmul", input).matmul(other);
}

/** A view of each matrix's diagonal. Unlike in `Tensor.diagonal`, the dimensions are by default the last two. */
export function diagonal(A: Tensor, options?: { offset?: number; dim1?: number; dim2?: number }): Tensor {
  return checkTensor("diagonal", A).diagonal(readOptions("diagonal", options, { offset: 0, dim1: -2, dim2: -1 }));
}
