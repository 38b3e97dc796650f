import { declareKernel } from "../../dispatch/kernel.js";
import { defineOp } from "../../dispatch/op.js";
import { copyKernel, packed } from "../../dispatch/operands.js";
import type { Tensor } from "../../tensor/tensor.js";

const kernel = declareKernel("countPairs", "matrix: out", "rows: tensor", "columns: tensor");

/** Adds 1 to an int64 matrix at each pair of int64 positions, if all lie inside it. Its result says whether they did. */
export const countPairsOp = defineOp<[matrix: Tensor, rows: Tensor, columns: Tensor]>({
  name: "countPairs",
  writes: [0],
  infer: () => [{ shape: [], dtype: "bool" }],
  run: ([isInside], [matrix, rows, columns]) => copyKernel(isInside, kernel(matrix, packed(rows), packed(columns))),
  gradient: "constant",
});
