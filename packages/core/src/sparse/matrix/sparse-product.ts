import { accumulatorType } from "../../device/dtype.js";
import { kernel } from "../../dispatch/kernel.js";
import { record } from "../../dispatch/record.js";
import { denseOperand } from "../../ops/product/gemm.js";
import { allocateLike, type Tensor } from "../../tensor/tensor.js";
import { allocateIndices, checkCount } from "../indices.js";
import { Pattern, type PatternArguments } from "./pattern.js";

/** A matrix in compressed rows that are sorted and free of duplicates. */
export interface Compressed {
  readonly pattern: Pattern;
  readonly values: Tensor;
}

type Operand = [...PatternArguments, values: Tensor];

const findPattern =
  kernel<[indices: Tensor | null, ...PatternArguments, ...PatternArguments, columns: number]>("sparseProductPattern");
const findValues = kernel<[...PatternArguments, ...Operand, ...Operand, columns: number]>("sparseProductValues");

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

/** a · b at the entries of `pattern` only, which serves the product and both of its gradients. */
function productAt(pattern: Pattern, a: Compressed, b: Compressed): Tensor {
  const operand = (matrix: Compressed): Operand => [...matrix.pattern.arguments, denseOperand(matrix.values)];
  const values = allocateLike(a.values, [pattern.entries], accumulatorType(a.values.dtype));
  findValues(values, ...pattern.arguments, ...operand(a), ...operand(b), pattern.columns);
  return values;
}

/** The product of two sparse matrices, with gradients for the values of both. */
export function timesSparse(op: string, a: Compressed, b: Compressed): Compressed {
  const pattern = productPattern(op, a.pattern, b.pattern);
  const values = record(productAt(pattern, a, b).to(a.values.dtype), {
    name: op,
    inputs: [a.values, b.values],
    saved: [b.values.requiresGrad && a.values, a.values.requiresGrad && b.values],
    backward: (grad, needs) => [
      needs[0] && productAt(a.pattern, { pattern, values: grad }, transposeCompressed(b)),
      needs[1] && productAt(b.pattern, transposeCompressed(a), { pattern, values: grad }),
    ],
  });
  return { pattern, values };
}
