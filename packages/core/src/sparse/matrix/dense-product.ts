// A sparse matrix times a dense one, and a dense product at the entries of a pattern. Each is the other's gradient.
import { apply } from "../../dispatch/apply.js";
import { declareKernel } from "../../dispatch/kernel.js";
import { defineOp, savesOtherFactor } from "../../dispatch/op.js";
import { dense, fillWidened } from "../../dispatch/operands.js";
import type { Tensor } from "../../tensor/tensor.js";
import type { Pattern } from "./pattern.js";
import { PATTERN } from "./pattern.js";

const multiplyKernel = declareKernel("sparseTimesDense", "out: out", ...PATTERN, "values: tensor?", "dense: tensor");
const sampleKernel = declareKernel("sampledProduct", "out: out", ...PATTERN, "left: tensor", "right: tensor");

function transposedTimesDense({ transposed }: Pattern, values: Tensor | null, matrix: Tensor): Tensor {
  return timesDense(transposed.pattern, values?.indexSelect(0, transposed.order) ?? null, matrix);
}

/** left · rightᵀ at the entries of the pattern only. */
const sampledProductOp = defineOp<[left: Tensor, right: Tensor], Pattern>({
  name: "sampledProduct",
  infer: ([{ dtype }], pattern) => [{ shape: [pattern.entries], dtype }],
  run: ([out], [left, right], pattern) =>
    fillWidened(out, (wide) => sampleKernel(wide, ...pattern.arguments, dense(left), dense(right))),
  saves: savesOtherFactor,
  gradient: ([grad], { inputs: [left, right] }, pattern, needs) => [
    needs[0] && timesDense(pattern, grad, right),
    needs[1] && transposedTimesDense(pattern, grad, left),
  ],
});

const timesDenseOp = defineOp<[values: Tensor | null, matrix: Tensor], Pattern>({
  name: "sparseTimesDense",
  infer: ([, { shape, dtype }], pattern) => [{ shape: [pattern.rows, shape[1]], dtype }],
  run: ([out], [values, matrix], pattern) =>
    fillWidened(out, (wide) => multiplyKernel(wide, ...pattern.arguments, dense(values), dense(matrix))),
  saves: savesOtherFactor,
  gradient: ([grad], { inputs: [values, matrix] }, pattern, needs) => [
    needs[0] && apply(sampledProductOp, [grad, matrix], pattern)[0],
    needs[1] && transposedTimesDense(pattern, values, grad),
  ],
});

/** The matrix with `values` at `pattern`, or ones if null, times a dense matrix, with gradients for both. */
export function timesDense(pattern: Pattern, values: Tensor | null, matrix: Tensor): Tensor {
  return apply(timesDenseOp, [values, matrix], pattern)[0];
}
