// A Forward-Forward layer's ReLU and goodness, in one pass each way. A matrix with fewer rows than the batch stands
// for itself repeated.

import { accumulatorType } from "../../device/dtype.js";
import { apply } from "../../dispatch/apply.js";
import { declareKernel } from "../../dispatch/kernel.js";
import { defineOp } from "../../dispatch/op.js";
import { dense } from "../../dispatch/operands.js";
import type { Tensor } from "../../tensor/tensor.js";

type Optional = Tensor | null;

/** The terms of the sum that is rectified. */
type Terms = [first: Tensor, second: Optional, bias: Optional];

interface Blend {
  readonly rows: number;
  /** The share of the new activations, beside the previous ones. */
  readonly beta: number;
}

const TERMS = ["first: tensor", "second: tensor?", "bias: tensor?"] as const;
const forwardKernel = declareKernel(
  "ffActivate",
  "out: out",
  "meanSquare: out",
  ...TERMS,
  "previous: tensor?",
  "beta: number",
);
const gradientKernel = declareKernel(
  "ffActivateGradient",
  "out: out",
  "grad: tensor",
  "output: tensor",
  ...TERMS,
  "beta: number",
);

/** The matrix that `x` stands for in a batch of `rows`. */
export function repeatRows(x: Tensor, rows: number): Tensor {
  return x.shape[0] === rows ? x : x.repeat([rows / x.shape[0], 1]);
}

/** The gradient of `repeatRows`: adds up the groups of `x`, leaving `rows` rows. */
function sumRepeats(x: Tensor, rows: number): Tensor {
  return x.shape[0] === rows ? x : x.view([-1, rows, x.shape[1]]).sum(0);
}

function sumOf([first, second, bias]: Terms, rows: number): Tensor {
  const products = second ? repeatRows(first, rows).add(repeatRows(second, rows)) : repeatRows(first, rows);
  return bias ? products.add(bias) : products;
}

function suitsKernels([first]: readonly [Tensor, ...Optional[]]): boolean {
  return first.dtype === accumulatorType(first.dtype) && first.numel() > 0;
}

/** Gives the gradient of the sum. */
const gradientOp = defineOp<[grad: Tensor, output: Tensor, ...Terms], Blend>({
  name: "rectifiedGoodnessGradient",
  kernel: gradientKernel,
  suits: ([, output]) => suitsKernels([output]),
  infer: ([, { shape, dtype }]) => [{ shape, dtype }],
  run: ([out], [grad, output, first, second, bias], { beta }) =>
    gradientKernel(out, dense(grad), dense(output), dense(first), dense(second), dense(bias), beta),
  decompose([grad, output, ...terms], { rows, beta }) {
    const fresh = sumOf(terms, rows).relu();
    // The output is a by-product, so its dependence on the terms is put back by adding zero.
    const tied = output.add(fresh.sub(fresh.detach()), { alpha: beta });
    return [tied.mul(grad.mul((2 * beta) / output.shape[1]).unsqueeze(1)).maskedFill(fresh.le(0), 0)];
  },
  gradient: "decomposed",
});

const goodnessOp = defineOp<[...Terms, previous: Optional], Blend>({
  name: "rectifiedGoodness",
  kernel: forwardKernel,
  suits: suitsKernels,
  results: 1,
  infer: ([{ shape, dtype }], { rows }) => [
    { shape: [rows], dtype },
    { shape: [rows, shape[1]], dtype },
  ],
  run: ([meanSquare, out], [first, second, bias, previous], { beta }) =>
    forwardKernel(out, meanSquare, dense(first), dense(second), dense(bias), dense(previous), beta),
  decompose([first, second, bias, previous], { rows, beta }) {
    const fresh = sumOf([first, second, bias], rows).relu().mul(beta);
    const output = previous ? fresh.add(repeatRows(previous, rows), { alpha: 1 - beta }) : fresh;
    return [output.square().mean(1), output];
  },
  saves: () => ({ inputs: [true, true, true], outputs: [false, true] }),
  gradient([grad], { inputs: [first, second, bias], outputs: [, output] }, blend, needs) {
    const [ofSum] = apply(gradientOp, [grad, output, first, second, bias], blend);
    const ofFirst = sumRepeats(ofSum, first.shape[0]);
    return [ofFirst, needs[1] && second && sumRepeats(ofSum, second.shape[0]), needs[2] && ofFirst.sum(0)];
  },
});

/**
 * beta · relu(first + second + bias) + (1 − beta) · previous, outside the graph, and the mean square of each of its
 * rows, with gradients to the terms. All have one dtype.
 */
export function rectifiedGoodness(
  terms: Terms,
  previous: Optional,
  blend: Blend,
): { output: Tensor; meanSquare: Tensor } {
  const [meanSquare, output] = apply(goodnessOp, [...terms, previous?.detach() ?? null], blend);
  return { output, meanSquare };
}
