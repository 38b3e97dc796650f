import { apply } from "../../dispatch/apply.js";
import { declareKernel } from "../../dispatch/kernel.js";
import { defineOp, savesOtherFactor } from "../../dispatch/op.js";
import { dense, fillWidened } from "../../dispatch/operands.js";
import type { Tensor } from "../../tensor/tensor.js";
import { allocateIndices, checkCount } from "../indices.js";
import { PATTERN, Pattern } from "./pattern.js";

/** A matrix in compressed rows that are sorted and free of duplicates. */
export interface Compressed {
  readonly pattern: Pattern;
  readonly values: Tensor;
}

const findPattern = declareKernel(
  "sparseProductPattern",
  "newOffsets: out",
  "newIndices: out?",
  ...PATTERN,
  ...PATTERN,
  "columns: integer",
);
const findValues = declareKernel(
  "sparseProductValues",
  "out: out",
  ...PATTERN,
  ...PATTERN,
  "left: tensor",
  ...PATTERN,
  "right: tensor",
  "columns: integer",
);

/** The transpose, with gradients. */
export function transposeCompressed({ pattern, values }: Compressed): Compressed {
  return { pattern: pattern.transposed.pattern, values: values.indexSelect(0, pattern.transposed.order) };
}

function productPattern(op: string, a: Pattern, b: Pattern): Pattern {
  const offsets = allocateIndices(a.offsets, a.rows + 1);
  const entries = findPattern(offsets, null, ...a.arguments, ...b.arguments, b.columns);
  const indices = allocateIndices(offsets, checkCount(op, "entries", entries));
  findPattern(offsets, indices, ...a.arguments, ...b.arguments, b.columns);
  return new Pattern(offsets, indices, b.columns);
}

const productOp = defineOp<[left: Tensor, right: Tensor], Record<"left" | "right" | "result", Pattern>>({
  name: "sparseProduct",
  infer: ([{ dtype }], { result }) => [{ shape: [result.entries], dtype }],
  run: ([out], [a, b], { left, right, result }) =>
    fillWidened(out, (wide) =>
      findValues(wide, ...result.arguments, ...left.arguments, dense(a), ...right.arguments, dense(b), result.columns),
    ),
  saves: savesOtherFactor,
  gradient([grad], { inputs: [a, b] }, { left, right, result }, needs) {
    const ofResult = { pattern: result, values: grad };
    return [
      needs[0] && productAt(left, ofResult, transposeCompressed({ pattern: right, values: b })),
      needs[1] && productAt(right, transposeCompressed({ pattern: left, values: a }), ofResult),
    ];
  },
});

/** a · b at the entries of `pattern` only, which serves the product and both of its gradients. */
function productAt(pattern: Pattern, a: Compressed, b: Compressed): Tensor {
  return apply(productOp, [a.values, b.values], { left: a.pattern, right: b.pattern, result: pattern })[0];
}

/** The product of two sparse matrices, with gradients for the values of both. */
export function timesSparse(op: string, a: Compressed, b: Compressed): Compressed {
  const pattern = productPattern(op, a.pattern, b.pattern);
  return { pattern, values: productAt(pattern, a, b) };
}
