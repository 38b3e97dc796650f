import { eye, Generator, linspace, randn, type Tensor } from "@x/core";
import fc from "fast-check";
import { expect } from "vitest";

/** What makes a matrix hard. */
export const KINDS = ["random", "rank-deficient", "ill-conditioned", "graded", "repeated", "sparse", "tiny", "huge"];

export const transposed = (x: Tensor) => x.transpose(-2, -1);

export interface Sample {
  batch: number[];
  rows: number;
  columns: number;
  dtype: "float32" | "float64";
  seed: number;
}

/** The sizes lie on both sides of those at which a kernel changes its method. */
const sizes = fc.oneof(fc.nat(6), fc.constantFrom(15, 16, 17, 33, 49, 65, 100, 131));

export const samples: fc.Arbitrary<Sample> = fc.record({
  batch: fc.constantFrom([], [], [], [2], [0], [2, 1]),
  rows: sizes,
  columns: sizes,
  dtype: fc.constantFrom("float32", "float64"),
  seed: fc.nat(),
});

export function matrixOf(kind: string, { batch, rows, columns, dtype, seed }: Sample): Tensor {
  const generator = new Generator(seed);
  const draw = (...shape: number[]) => randn([...batch, ...shape], { dtype, generator });
  const decay = (count: number) => linspace(0, dtype === "float32" ? -20 : -45, count, { dtype }).exp();
  const inner = Math.min(rows, columns);
  const extreme = dtype === "float32" ? 1e25 : 1e200;
  const makers: Record<string, () => Tensor> = {
    random: () => draw(rows, columns),
    "rank-deficient": () => draw(rows, inner >> 1).matmul(draw(inner >> 1, columns)),
    "ill-conditioned": () => draw(rows, inner).mul(decay(inner)).matmul(draw(inner, columns)),
    graded: () => draw(rows, columns).mul(decay(columns).flip(0)).mul(decay(rows).flip(0).unsqueeze(1)),
    repeated: () => draw(1, 1).add(eye(rows, { m: columns, dtype })),
    sparse: () => draw(rows, columns).div(2).trunc(),
    tiny: () => draw(rows, columns).div(extreme),
    huge: () => draw(rows, columns).mul(extreme),
  };
  return makers[kind]();
}

export const largest = (x: Tensor): number => (x.numel() === 0 ? 0 : x.abs().amax().item());

/** The error may be a small multiple of the rounding of `scale`, which is by default the largest expected element. */
export function expectNear(actual: Tensor, expected: Tensor, scale = largest(expected)): void {
  expect(actual.shape).toEqual(expected.shape);
  const epsilon = actual.dtype === "float32" ? 2 ** -23 : 2 ** -52;
  const allowed = 2 * (8 + Math.max(0, ...actual.shape.slice(-2))) * epsilon * scale;
  expect(largest(actual.sub(expected))).toBeLessThanOrEqual(allowed);
}

export function expectOrthonormalColumns(x: Tensor): void {
  const gram = transposed(x).matmul(x);
  expectNear(gram, eye(x.shape.at(-1), { dtype: x.dtype }).expand(gram.shape), 2);
}

/** A · X = B, up to the rounding of |A| · |X| in the maximum norm, which is what pivoting promises. */
export function expectSolved(A: Tensor, X: Tensor, B: Tensor): void {
  const product = A.matmul(X);
  expectNear(product, B.expand(product.shape), largest(A.abs().sum(-1)) * largest(X));
}

export function expectAscending(values: Tensor): void {
  expect(values.equal(values.sort().values)).toBe(true);
}
