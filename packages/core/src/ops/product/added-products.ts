// beta · x + alpha · a product, under the names that BLAS gave these.

import { readOptions } from "../../checks/options.js";
import { checkFinite, checkNumber } from "../../checks/values.js";
import { broadcastShapes, formatShape, sameShape } from "../../tensor/shape.js";
import { checkTensor, commonDType, type Tensor } from "../../tensor/tensor.js";
import { asTensorLike, filledLike } from "../creation/fill.js";

/** The options of `addmm` and its relatives. Beside integers, both are cut to whole numbers. */
export interface AddedProductOptions {
  /** The multiplier of this tensor. With 0, its NaNs and infinities do not spread. Default 1. */
  beta?: number;
  /** The multiplier of the product. Default 1. */
  alpha?: number;
}

function addProduct(op: string, input: Tensor, product: Tensor, options?: AddedProductOptions): Tensor {
  const factors = readOptions(op, options, { beta: 1, alpha: 1 });
  const isWhole = !input.isFloatingPoint() && !product.isFloatingPoint();
  const [beta, alpha] = (["beta", "alpha"] as const).map((name) =>
    isWhole ? Math.trunc(checkFinite(op, name, factors[name])) : checkNumber(op, name, factors[name]),
  );
  if (!sameShape(broadcastShapes(op, input.shape, product.shape), product.shape)) {
    throw new RangeError(`${op}: ${formatShape(input.shape)} does not broadcast to ${formatShape(product.shape)}`);
  }
  const scaled = (x: Tensor, factor: number): Tensor =>
    factor === 1 ? x : x.mul(isWhole ? asTensorLike(factor, x) : factor);
  const kept = beta === 0 ? input.maskedFill(filledLike(input, true, [], "bool"), 0) : scaled(input, beta);
  return kept.add(scaled(product, alpha));
}

/** Returns `first`, or throws unless both factors are tensors of the dtype of `input`. */
function checkFactors(op: string, input: Tensor, first: Tensor, second: Tensor): Tensor {
  commonDType(op, input, checkTensor(op, first, "the first factor"), checkTensor(op, second, "the second factor"));
  return first;
}

/** beta · x + alpha · the product of two matrices. */
export function addmm(this: Tensor, mat1: Tensor, mat2: Tensor, options?: AddedProductOptions): Tensor {
  return addProduct("addmm", this, checkFactors("addmm", this, mat1, mat2).mm(mat2), options);
}

/** beta · x + alpha · the product of a matrix and a vector. */
export function addmv(this: Tensor, mat: Tensor, vec: Tensor, options?: AddedProductOptions): Tensor {
  return addProduct("addmv", this, checkFactors("addmv", this, mat, vec).mv(vec), options);
}

/** beta · x + alpha · the outer product of two vectors. */
export function addr(this: Tensor, vec1: Tensor, vec2: Tensor, options?: AddedProductOptions): Tensor {
  return addProduct("addr", this, checkTensor("addr", vec1, "the first factor").outer(vec2), options);
}

/** beta · x + alpha · the products of two batches of matrices. */
export function baddbmm(this: Tensor, batch1: Tensor, batch2: Tensor, options?: AddedProductOptions): Tensor {
  return addProduct("baddbmm", this, checkFactors("baddbmm", this, batch1, batch2).bmm(batch2), options);
}

/** beta · x + alpha · the sum of the products of two batches of matrices. */
export function addbmm(this: Tensor, batch1: Tensor, batch2: Tensor, options?: AddedProductOptions): Tensor {
  const products = checkFactors("addbmm", this, batch1, batch2).bmm(batch2);
  return addProduct("addbmm", this, products.sum(0).to(this.dtype), options);
}
