import { apply } from "../../dispatch/apply.js";
import { declareKernel } from "../../dispatch/kernel.js";
import { defineOp, savesOtherFactor } from "../../dispatch/op.js";
import { dense, fillWidened, widened } from "../../dispatch/operands.js";
import type { Edge } from "../../tensor/graph.js";
import { countElements, formatShape, sameShape } from "../../tensor/shape.js";
import { alias, checkFloating, commonDType, type Tensor } from "../../tensor/tensor.js";

const gemmKernel = declareKernel("gemm", "out: out", "a: tensor", "b: tensor", "bias: tensor?", "relu: flag");

/** Writes a · b + bias to `out`, for the `run` of an operation. */
export function multiplyInto(out: Tensor, a: Tensor, b: Tensor, bias: Tensor | null): void {
  fillWidened(out, (wide) => gemmKernel(wide, widened(a), widened(b), dense(bias), false));
}

const transposed = (x: Tensor): Tensor => x.transpose(-2, -1);

/** `left · right` in the memory order of `like`, so that the gradient of a transposed weight needs no copy. */
function productLike({ strides }: Edge, left: Tensor, right: Tensor): Tensor {
  const isColumnMajor = strides[strides.length - 2] === 1 && strides[strides.length - 1] > 1;
  return isColumnMajor ? transposed(matrixProduct(transposed(right), transposed(left))) : matrixProduct(left, right);
}

const matmulOp = defineOp<[a: Tensor, b: Tensor]>({
  name: "matmul",
  infer: ([a, b]) => [{ shape: a.shape.with(-1, b.shape[b.ndim - 1]), dtype: a.dtype }],
  run: ([out], [a, b]) => multiplyInto(out, a, b, null),
  saves: savesOtherFactor,
  gradient: ([grad], { inputs: [a, b], edges }, _, needs) => [
    needs[0] && productLike(edges[0], grad, transposed(b)),
    needs[1] && productLike(edges[1], transposed(a), grad),
  ],
});

const linearOp = defineOp<[input: Tensor, weight: Tensor, bias: Tensor | null]>({
  name: "linear",
  infer: ([input, weight]) => [{ shape: [input.shape[0], weight.shape[0]], dtype: input.dtype }],
  run: ([out], [input, weight, bias]) =>
    multiplyInto(out, input, alias(weight, weight.shape.toReversed(), weight.strides.toReversed()), bias),
  saves: savesOtherFactor,
  gradient: ([grad], { inputs: [input, weight] }, _, needs) => [
    needs[0] && matrixProduct(grad, weight),
    needs[1] && matrixProduct(transposed(grad), input),
    grad,
  ],
});

/** The product of matrices, or of equal batches of them, with any strides and one dtype. */
export function matrixProduct(a: Tensor, b: Tensor): Tensor {
  return apply(matmulOp, [a, b])[0];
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
  return apply(linearOp, [input, weight, bias])[0];
}
