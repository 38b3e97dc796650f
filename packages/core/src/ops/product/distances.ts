import { pullBack } from "../../autograd/grad.js";
import { readOptions } from "../../checks/options.js";
import { checkChoice, checkRange } from "../../checks/values.js";
import { accumulatorType } from "../../device/dtype.js";
import { apply } from "../../dispatch/apply.js";
import { declareKernel } from "../../dispatch/kernel.js";
import { defineOp, type GradientRule, type Op } from "../../dispatch/op.js";
import { packed } from "../../dispatch/operands.js";
import { broadcastShapes, countElements, formatShape } from "../../tensor/shape.js";
import { alias, checkFloating, commonDType, type Tensor } from "../../tensor/tensor.js";
import { filledLike } from "../creation/fill.js";
import { cat } from "../indexing/join.js";
import { matrixProduct } from "./gemm.js";

/** The options of `cdist`. */
export interface CdistOptions {
  /** The order of the norm, from 0 to Infinity. Default 2. */
  p?: number;
  /**
   * Whether distances of order 2 come from a matrix product, which is faster and loses the digits of points that are
   * close together. By default they do if either set has more than 25 points.
   */
  computeMode?: "use_mm_for_euclid_dist_if_necessary" | "use_mm_for_euclid_dist" | "donot_use_mm_for_euclid_dist";
}

const COMPUTE_MODES = [
  "use_mm_for_euclid_dist_if_necessary",
  "use_mm_for_euclid_dist",
  "donot_use_mm_for_euclid_dist",
] as const;
const MOST_POINTS_WITHOUT_PRODUCT = 25;

const distancesKernel = declareKernel("pairDistances", "out: out", "rows: tensor", "columns: tensor", "p: number");
const gradientKernel = declareKernel(
  "pairDistancesGradient",
  "out: out",
  "grad: tensor",
  "rows: tensor",
  "others: tensor",
  "distances: tensor",
  "p: number",
);

const transposed = (x: Tensor): Tensor => x.transpose(1, 2);
const swapLastTwo = ([batch, rows, columns]: readonly number[]): number[] => [batch, columns, rows];

/** The gradient of `rows` under Euclidean distances, as a matrix product. */
function euclideanGradient(grad: Tensor, rows: Tensor, others: Tensor, distances: Tensor): Tensor {
  const coincide = distances.eq(0);
  const weights = grad.div(distances.maskedFill(coincide, 1)).maskedFill(coincide, 0);
  return rows.mul(weights.sum({ dim: 2, keepdim: true })).sub(matrixProduct(weights, others));
}

const gradientOp = defineOp<[grad: Tensor, rows: Tensor, others: Tensor, distances: Tensor], { p: number }>({
  name: "cdistGradient",
  infer: ([, { shape, dtype }]) => [{ shape, dtype }],
  run: ([out], [grad, rows, others, distances], { p }) =>
    gradientKernel(out, packed(grad), packed(rows), packed(others), packed(distances), p),
  // Only a second derivative gets here, and only for an order other than 2 does it need every difference.
  decompose([grad, rows, others, distances], { p }) {
    if (p === 2) return [euclideanGradient(grad, rows, others, distances)];
    if (p === 0 || rows.numel() === 0) return [filledLike(rows, 0)];
    const differences = rows.unsqueeze(2).sub(others.unsqueeze(1));
    if (p === Infinity) {
      const isLargest = differences.abs().eq(distances.unsqueeze(3));
      return [differences.sign().mul(isLargest).mul(grad.unsqueeze(3)).sum(2)];
    }
    return [pullBack((x) => x.norm({ p, dim: 3 }), [differences], grad)[0].sum(2)];
  },
  gradient: "decomposed",
});

/** The parts of an operation that say how its two sets of points get their gradients. */
function differentiatedBy<Attributes>(
  ofRows: (inputs: [grad: Tensor, rows: Tensor, others: Tensor, distances: Tensor], attributes: Attributes) => Tensor,
): Pick<Op<[a: Tensor, b: Tensor], Attributes>, "saves"> & {
  gradient: GradientRule<[a: Tensor, b: Tensor], Attributes, readonly Tensor[]>;
} {
  return {
    saves: () => ({ inputs: [true, true], outputs: [true] }),
    gradient: ([grad], { inputs: [a, b], outputs: [distances] }, attributes, needs) => [
      needs[0] && ofRows([grad, a, b, distances], attributes),
      needs[1] && ofRows([transposed(grad), b, a, transposed(distances)], attributes),
    ],
  };
}

const directOp = defineOp<[a: Tensor, b: Tensor], { p: number }>({
  name: "cdist",
  infer: ([a, b]) => [{ shape: a.shape.with(2, b.shape[1]), dtype: a.dtype }],
  run: ([out], [a, b], { p }) =>
    distancesKernel(out, packed(a), packed(alias(b, swapLastTwo(b.shape), swapLastTwo(b.strides))), p),
  ...differentiatedBy<{ p: number }>((inputs, attributes) => apply(gradientOp, inputs, attributes)[0]),
});

const euclideanOp = defineOp<[a: Tensor, b: Tensor]>({
  name: "euclideanDistances",
  decompose([a, b]) {
    // Two more features make one product give |a|² − 2 a·b + |b|².
    const [aSquares, bSquares] = [a, b].map((x) => x.square().sum({ dim: 2, keepdim: true }));
    const left = cat([a.mul(-2), aSquares, filledLike(aSquares, 1)], 2);
    const right = cat([b, filledLike(bSquares, 1), bSquares], 2);
    return [matrixProduct(left, transposed(right)).relu_().sqrt_()];
  },
  ...differentiatedBy<void>((inputs) => euclideanGradient(...inputs)),
});

/**
 * The distance from each row of `x1`, of shape [..., n, d], to each row of `x2`, of shape [..., m, d]. The result is
 * [..., n, m], and the differences are never stored.
 */
export function cdist(x1: Tensor, x2: Tensor, options?: CdistOptions): Tensor {
  const op = "cdist";
  const { p, computeMode } = readOptions(op, options, { p: 2, computeMode: COMPUTE_MODES[0] });
  checkRange(op, "p", p, 0);
  checkChoice(op, "computeMode", computeMode, COMPUTE_MODES);
  const dtype = commonDType(op, checkFloating(op, x1, "x1"), checkFloating(op, x2, "x2"));
  if (x1.ndim < 2 || x2.ndim < 2 || x1.shape.at(-1) !== x2.shape.at(-1)) {
    const shapes = `${formatShape(x1.shape)} and ${formatShape(x2.shape)}`;
    throw new RangeError(`${op}: expected shapes [..., n, d] and [..., m, d], got ${shapes}`);
  }
  const batch = broadcastShapes(op, x1.shape.slice(0, -2), x2.shape.slice(0, -2));
  const [a, b] = [x1, x2].map((x) => {
    const matrix = x.shape.slice(-2);
    const expanded = x.to(accumulatorType(dtype)).expand([...batch, ...matrix]);
    return expanded.reshape([countElements(batch), ...matrix]);
  });
  const isLarge = Math.max(a.shape[1], b.shape[1]) > MOST_POINTS_WITHOUT_PRODUCT;
  const usesProduct = p === 2 && (computeMode === COMPUTE_MODES[0] ? isLarge : computeMode === COMPUTE_MODES[1]);
  const [distances] = usesProduct ? apply(euclideanOp, [a, b]) : apply(directOp, [a, b], { p });
  return distances.reshape([...batch, a.shape[1], b.shape[1]]).to(dtype);
}
