import { type DType, randn, type Tensor } from "@x/core";
import { conv2d } from "@x/nn/functional";
import type { Setup } from "../harness/workload.js";

/** The parts of a workload that is bound by arithmetic. */
export interface Product<Inputs> {
  flops: number;
  draw: () => Inputs;
  setup: Setup;
}

/** A product of random matrices. */
export function matmul(left: number[], right: number[], dtype: DType = "float32"): Product<{ a: Tensor; b: Tensor }> {
  const multiplyAdds = left.reduce((count, size) => count * size, right[right.length - 1]);
  const draw = () => ({ a: randn(left, { dtype }), b: randn(right, { dtype }) });
  return {
    flops: 2 * multiplyAdds * (dtype === "float64" ? 2 : 1),
    draw,
    setup() {
      const { a, b } = draw();
      return { inputs: { a, b }, run: () => a.matmul(b) };
    },
  };
}

/** The matrix product that several benchmarks share. */
export const SQUARE_MATMUL = matmul([1024, 1024], [1024, 1024]);

const drawImages = () => ({ x: randn([64, 32, 32, 32]), weight: randn([32, 32, 3, 3]), options: { padding: 1 } });

/** The convolution that several benchmarks share. Its operations are those of the direct sum, whichever way runs. */
export const CONVOLUTION_3X3: Product<{ x: Tensor; weight: Tensor }> = {
  flops: 2 * 64 * 32 ** 4 * 9,
  draw: drawImages,
  setup() {
    const { x, weight, options } = drawImages();
    return { inputs: { x, weight, options }, run: () => conv2d(x, weight, options) };
  },
};
