import type { Tensor } from "@x/core";
import { checkTensor, commonDType, inFullPrecision, linear, readOptions } from "@x/core/internal";
import { checkRank, checkShapeIs } from "../../checks.js";

/** input1ᵀ · weight[k] · input2 + bias[k] over the last dimensions, for a weight of [outputs, inputs 1, inputs 2]. */
export function bilinear(input1: Tensor, input2: Tensor, weight: Tensor, options?: { bias?: Tensor | null }): Tensor {
  const op = "bilinear";
  const { bias } = readOptions(op, options, { bias: null });
  const [outputs, first, second] = checkRank(op, "the weight", weight, 3).shape;
  const leading = checkTensor(op, input1, "input1").shape.slice(0, -1);
  checkShapeIs(op, "input1", input1, [...leading, first]);
  checkShapeIs(op, "input2", input2, [...leading, second]);
  commonDType(op, input1, input2, weight, bias === null ? null : checkShapeIs(op, "the bias", bias, [outputs]));
  return inFullPrecision(input2, (right) => {
    const matrix = weight.to(right.dtype).reshape([outputs * first, second]);
    const halfway = linear(right, matrix, null).unflatten(-1, [outputs, first]);
    const products = halfway.mul(input1.unsqueeze(-2)).sum(-1);
    return bias === null ? products : products.add(bias);
  });
}
