import { type Tensor, tensor, zeros } from "@x/core";
import { accumulatorType } from "@x/core/internal";
import { kernel } from "@x/test-support";
import fc from "fast-check";
import { expect, test } from "vitest";
import { LAYOUTS, numbers, wholeNumbers } from "./samples.js";

function plainProduct(a: Tensor, b: Tensor): Tensor {
  const [[rows, depth], [, columns], left, right] = [a.shape, b.shape, numbers(a), numbers(b)];
  const sums = new Float64Array(rows * columns);
  for (let row = 0; row < rows; row++) {
    for (let k = 0; k < depth; k++) {
      const factor = left[row * depth + k];
      for (let column = 0; column < columns; column++)
        sums[row * columns + column] += factor * right[k * columns + column];
    }
  }
  return tensor(sums, { shape: [rows, columns] });
}

const layout = fc.constantFrom((x: Tensor) => x, ...Object.values(LAYOUTS));
const dtype = fc.constantFrom("float32", "float64");

/** The kernel's own bias and ReLU. It takes no 16-bit floats. */
function rectifiedProduct(a, b, bias) {
  const dtype = accumulatorType(a.dtype);
  const out = zeros([a.shape[0], b.shape[1]], { dtype });
  kernel("gemm")(out, a.to(dtype), b.to(dtype), bias.to(dtype), true);
  return out.to(a.dtype);
}

test("products are exact around every tile, panel and block size, in every layout", () => {
  const size = fc.constantFrom(
    0,
    1,
    2,
    3,
    4,
    5,
    6,
    7,
    8,
    9,
    13,
    15,
    16,
    17,
    31,
    33,
    47,
    49,
    63,
    64,
    65,
    129,
    257,
    513,
    1030,
    4100,
  );
  const sizes = fc
    .tuple(size, size, size)
    .filter(([m, n, k]) => Math.max(m * n * k, 30 * (m * n + n * k + m * k)) < 2e7);
  fc.assert(
    fc.property(sizes, layout, layout, dtype, fc.boolean(), ([m, n, k], first, second, dtype, isFused) => {
      const [a, b, bias] = [wholeNumbers([m, k], 1), wholeNumbers([k, n], 2), wholeNumbers([n], 3)];
      const [left, right, expected] = [first(a.to(dtype)), second(b.to(dtype)), plainProduct(a, b)];
      if (isFused)
        expect(rectifiedProduct(left, right, bias.to(dtype))).toEqualObjects(expected.add(bias).relu().to(dtype));
      else expect(left.matmul(right)).toEqualObjects(expected.to(dtype));
    }),
    { numRuns: 400 },
  );
});

test.each([
  [9, 128, 384],
  [16, 1100, 397],
  [17, 530, 1001],
  [32, 300, 410],
  [70, 601, 700],
])("%i rows of %i by %i transposed ones are exact, where the result is transposed", (rows, depth, columns) => {
  const [a, weight, bias] = [
    wholeNumbers([rows, depth], 1),
    wholeNumbers([columns, depth], 2),
    wholeNumbers([columns], 3),
  ];
  const expected = plainProduct(a, weight.t());
  for (const dtype of ["float32", "float64"]) {
    const [left, right] = [a.to(dtype), weight.to(dtype).t()];
    expect(left.t().contiguous().t().matmul(right)).toEqualObjects(expected.to(dtype));
    expect(rectifiedProduct(left, right, bias.to(dtype))).toEqualObjects(expected.add(bias).relu().to(dtype));
  }
});

test("each matrix of a broadcast batch is multiplied alone", () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 11 }),
      layout,
      fc.constantFrom("float32", "int64"),
      (batch, arrange, dtype) => {
        const [a, b] = [wholeNumbers([batch, 1, 50, 40], 1), wholeNumbers([3, 40, 70], 2)];
        const result = arrange(a.to(dtype)).matmul(b.to(dtype));
        for (const [row, left] of a.unbind().entries()) {
          for (const [column, right] of b.unbind().entries()) {
            expect(result.select(0, row).select(0, column)).toEqualObjects(
              plainProduct(left.squeeze(0), right).to(dtype),
            );
          }
        }
      },
    ),
    { numRuns: 12 },
  );
});
