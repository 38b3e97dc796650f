import { accumulatorType, type DType } from "../../device/dtype.js";
import { kernel } from "../../dispatch/kernel.js";
import { record } from "../../dispatch/record.js";
import { countElements, formatShape, sameShape } from "../../tensor/shape.js";
import { alias, allocateLike, checkFloating, checkTensor, type Tensor } from "../../tensor/tensor.js";

const gemm = kernel<[a: Tensor, b: Tensor, bias: Tensor | null, relu: boolean]>("gemm");

/** Throws unless all tensors have one dtype, which it returns. */
export function commonDType(op: string, first: Tensor, ...rest: (Tensor | null)[]): DType {
  const odd = rest.find((tensor) => tensor !== null && checkTensor(op, tensor).dtype !== first.dtype);
  if (odd) throw new TypeError(`${op}: dtypes differ: ${first.dtype} and ${odd.dtype}; convert one with to()`);
  return first.dtype;
}

/** `x` in the type that kernels accumulate it in, unknown to autograd. */
function widened(x: Tensor): Tensor {
  const dtype = accumulatorType(x.dtype);
  return dtype === x.dtype ? x : alias(x).to(dtype);
}

/** `x` widened and contiguous, unknown to autograd. */
export function denseOperand(x: Tensor): Tensor {
  return x.isContiguous() ? widened(x) : widened(alias(x).clone());
}

/** A view with the last two dimensions swapped, unknown to autograd. */
function swapped(x: Tensor): Tensor {
  const swap = (values: readonly number[]): number[] => [...values.slice(0, -2), ...values.slice(-2).reverse()];
  return alias(x, swap(x.shape), swap(x.strides));
}

/** The product of matrices, or of equal batches of them, with any strides; then the bias, then ReLU. No gradient. */
export function multiply(a: Tensor, b: Tensor, bias: Tensor | null = null, relu: boolean = false): Tensor {
  const output = allocateLike(a, a.shape.with(-1, b.shape[b.ndim - 1]), accumulatorType(a.dtype));
  gemm(output, widened(a), widened(b), bias && denseOperand(bias), relu);
  return output.to(a.dtype);
}

/** `left · right` in the memory order of `like`, so that the gradient of a transposed weight needs no copy. */
function multiplyLike(like: Tensor, left: Tensor, right: Tensor): Tensor {
  const columnMajor = like.strides[like.ndim - 2] === 1 && like.strides[like.ndim - 1] > 1;
  return columnMajor ? swapped(multiply(swapped(right), swapped(left))) : multiply(left, right);
}

/** `multiply` with gradients. */
export function matrixProduct(a: Tensor, b: Tensor): Tensor {
  return record(multiply(a, b), {
    name: "matmul",
    inputs: [a, b],
    saved: [b.requiresGrad && a, a.requiresGrad && b],
    backward: (grad, needs) => [
      needs[0] && multiplyLike(a, grad, swapped(b)),
      needs[1] && multiplyLike(b, swapped(a), grad),
    ],
  });
}

/** input · weightᵀ + bias over the last dimension of `input`, in one kernel and with gradients. */
export function linear(input: Tensor, weight: Tensor, bias: Tensor | null = null): Tensor {
  commonDType("linear", checkFloating("linear", input), weight, bias);
  const [outputs, features] = weight.shape;
  if (weight.ndim !== 2 || input.shape.at(-1) !== features) {
    throw new RangeError(
      `linear: an input of shape ${formatShape(input.shape)} does not fit a weight of shape ${formatShape(weight.shape)}`,
    );
  }
  if (bias && !sameShape(bias.shape, [outputs])) {
    throw new RangeError(`linear: expected a bias of shape [${outputs}], got ${formatShape(bias.shape)}`);
  }
  if (input.ndim !== 2) {
    const leading = input.shape.slice(0, -1);
    return linear(input.reshape([countElements(leading), features]), weight, bias).view([...leading, outputs]);
  }
  return record(multiply(input, swapped(weight), bias), {
    name: "linear",
    inputs: [input, weight, bias],
    saved: [weight.requiresGrad && input, input.requiresGrad && weight],
    backward: (grad, needs) => [needs[0] && multiply(grad, weight), needs[1] && multiply(swapped(grad), input), grad],
  });
}
