import { apply } from "../../dispatch/apply.js";
import { declareKernel } from "../../dispatch/kernel.js";
import { defineOp, type Op } from "../../dispatch/op.js";
import { copyKernel } from "../../dispatch/operands.js";
import { countElements, formatShape } from "../../tensor/shape.js";
import { commonDType, type Tensor } from "../../tensor/tensor.js";
import { batchOf, broadcastBatches, checkMatrices, columnsOf, rowsOf, transposed } from "./matrices.js";

/** Which part of a matrix is read. The diagonal of a unit triangle is taken to be 1. */
export interface Triangle {
  readonly upper: boolean;
  readonly unit?: boolean;
}

const solveKernel = declareKernel("solveTriangular", "values: out", "matrices: tensor", "upper: flag", "unit: flag");

/** Both inputs have one batch dimension, of the same size. */
const solveOp: Op<[a: Tensor, b: Tensor], Triangle> = defineOp({
  name: "solveTriangular",
  infer: ([, { shape, dtype }]) => [{ shape, dtype }],
  run([out], [a, b], { upper, unit = false }) {
    copyKernel(out, b);
    solveKernel(out, a, upper, unit);
  },
  saves: (needs) => ({ inputs: [true], outputs: [needs[0]] }),
  gradient([grad], { inputs: [a], outputs: [x] }, { upper, unit }, needs) {
    const [ofB] = apply(solveOp, [transposed(a), grad], { upper: !upper, unit });
    if (!needs[0]) return [null, ofB];
    const whole = ofB.matmul(transposed(x)).neg();
    return [upper ? whole.triu({ diagonal: unit ? 1 : 0 }) : whole.tril({ diagonal: unit ? -1 : 0 }), ofB];
  },
});

/** The X with A X = B, for a triangle of A. The batches broadcast. */
export function solveLeft(a: Tensor, b: Tensor, triangle: Triangle): Tensor {
  const expanded = broadcastBatches("solveTriangular", a, b);
  const [left, right] = expanded.map((x) => x.reshape([countElements(batchOf(x)), rowsOf(x), columnsOf(x)]));
  return apply(solveOp, [left, right], triangle)[0].view(expanded[1].shape);
}

/** The X with X A = B. */
export function solveRight(a: Tensor, b: Tensor, { upper, unit }: Triangle): Tensor {
  return transposed(solveLeft(transposed(a), transposed(b), { upper: !upper, unit }));
}

/** Returns `b`, or throws unless it is the right-hand side of A X = B, or of X A = B if not `left`. */
export function checkRightSide(op: string, a: Tensor, b: Tensor, left: boolean = true): Tensor {
  commonDType(op, a, checkMatrices(op, b, "B"));
  if (rowsOf(a) !== (left ? rowsOf(b) : columnsOf(b))) {
    const shapes = `A of shape ${formatShape(a.shape)} and B of shape ${formatShape(b.shape)}`;
    throw new RangeError(`${op}: ${shapes} do not fit ${left ? "A X" : "X A"} = B`);
  }
  broadcastBatches(op, a, b);
  return b;
}
