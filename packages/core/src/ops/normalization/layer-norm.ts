import { pullBack } from "../../autograd/grad.js";
import { apply } from "../../dispatch/apply.js";
import { declareKernel } from "../../dispatch/kernel.js";
import { defineOp } from "../../dispatch/op.js";
import { copyKernel, dense } from "../../dispatch/operands.js";
import type { Tensor } from "../../tensor/tensor.js";
import { allocateLike } from "../../tensor/tensor.js";
import { filledLike } from "../creation/fill.js";
import { stack } from "../indexing/join.js";
import { reduceInto, sumKernel } from "../reduction/reducers.js";
import type { Affine } from "./affine.js";
import { scaleAndShift } from "./affine.js";

type Optional = Tensor | null;

/** Without `centre` it is RMS normalisation. */
interface RowNorm {
  readonly centre: boolean;
  readonly eps: number;
}

const forwardKernel = declareKernel(
  "layerNorm",
  "out: out",
  "statistics: out",
  "input: tensor",
  "weight: tensor?",
  "bias: tensor?",
  "eps: number",
  "centre: flag",
);
const gradientKernel = declareKernel(
  "layerNormGradient",
  "ofInput: out",
  "partials: out",
  "grad: tensor",
  "input: tensor",
  "statistics: tensor",
  "weight: tensor?",
  "centre: flag",
);

function composed(rows: Tensor, weight: Optional, bias: Optional, { centre, eps }: RowNorm): Tensor {
  const along = { dim: 1, keepdim: true };
  const centred = centre ? rows.sub(rows.mean(along)) : rows;
  return scaleAndShift(centred.mul(centred.square().mean(along).add(eps).rsqrt()), weight, bias);
}

/** Gives the gradient of the rows, and those of the weight and the bias as the two rows of a matrix. */
const gradientOp = defineOp<[grad: Tensor, rows: Tensor, weight: Optional, statistics: Optional], RowNorm>({
  name: "layerNormGradient",
  kernel: gradientKernel,
  suits: ([, , , statistics]) => Boolean(statistics),
  infer: ([, { shape, dtype }]) => [
    { shape, dtype },
    { shape: [2, shape[1]], dtype },
  ],
  run([ofRows, ofAffine], [grad, rows, weight, statistics], { centre }) {
    const [count, length] = rows.shape;
    // The parts run in parallel. Their number follows from the size alone, so the sums ignore the thread count.
    const parts = Math.max(1, Math.min(64, count >> 4, Math.floor((count * length) / 16384)));
    const partials = allocateLike(rows, [parts, 2, length]);
    copyKernel(partials, 0);
    gradientKernel(ofRows, partials, dense(grad), dense(rows), statistics as Tensor, dense(weight), centre);
    reduceInto(ofAffine, partials, [0], sumKernel);
  },
  decompose([grad, rows, weight], norm) {
    const ones = filledLike(rows, 1, [rows.shape[1]]);
    const [ofRows, ...ofAffine] = pullBack((x, w, b) => composed(x, w, b, norm), [rows, weight ?? ones, ones], grad);
    return [ofRows, stack(ofAffine)];
  },
  gradient: "decomposed",
});

const layerNormOp = defineOp<[rows: Tensor, weight: Optional, bias: Optional], RowNorm>({
  name: "layerNorm",
  kernel: forwardKernel,
  results: 1,
  infer: ([{ shape, dtype }]) => [
    { shape, dtype },
    { shape: [shape[0], 2], dtype },
  ],
  run: ([out, statistics], [rows, weight, bias], { centre, eps }) =>
    forwardKernel(out, statistics, dense(rows), dense(weight), dense(bias), eps, centre),
  decompose: ([rows, weight, bias], norm) => [composed(rows, weight, bias, norm)],
  saves: () => ({ inputs: [true, true], outputs: [false, true] }),
  gradient([grad], { inputs: [rows, weight], outputs: [, statistics = null] }, norm) {
    const [ofRows, ofAffine] = apply(gradientOp, [grad, rows, weight, statistics], norm);
    return [ofRows, ...ofAffine.unbind()];
  },
});

/** Divides each row of a float32 or float64 matrix by its root mean square, after subtracting its mean if `centre` is set. */
export function standardizeRows(rows: Tensor, centre: boolean, { weight, bias, eps }: Affine): Tensor {
  return apply(layerNormOp, [rows, weight, bias], { centre, eps })[0];
}
