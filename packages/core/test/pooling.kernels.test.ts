import { full, type Tensor, tensor } from "@x/core";
import { averagePool, maxPool, windowCounts } from "@x/core/internal";
import fc from "fast-check";
import { expect, test } from "vitest";
import { numbers, wholeNumbers } from "./samples.js";
import { between, dtypes, geometries, reads } from "./windows.js";

/** 2×2 squares, which have a loop of their own. */
const halvings = fc
  .tuple(between(2, 9), between(2, 40))
  .map((input) => ({ input, kernelSize: [2, 2], stride: [2, 2], padding: [0, 0], dilation: [1, 1] }));

const poolings = fc
  .record({
    geometry: fc.oneof(geometries, geometries, halvings),
    planes: fc.constantFrom(1, 3, 40),
    dtype: dtypes,
    ceilMode: fc.boolean(),
    flag: fc.boolean(),
  })
  .filter(({ geometry }) => geometry.padding.every((size, dim) => 2 * size <= geometry.kernelSize[dim]));

/** Compares a pooling and its gradient with `share`, which gives each tap's part in its window's result. */
function checkPooling(
  x: Tensor,
  y: Tensor,
  table: number[][],
  share: (window: number[], at: number) => number[],
): void {
  const grad = wholeNumbers(y.shape, 2).to(y.dtype);
  y.backward(grad);
  const [xs, grads, plane] = [numbers(x), numbers(grad), x.numel() / x.shape[1]];
  const [ys, dx] = [y, x].map((like) => new Float64Array(like.numel()));
  for (const out of ys.keys()) {
    const [at, start] = [out % table.length, Math.floor(out / table.length) * plane];
    const sources = table[at].filter((source) => source >= 0).map((source) => start + source);
    for (const [tap, part] of share(
      sources.map((source) => xs[source]),
      at,
    ).entries()) {
      ys[out] += part * xs[sources[tap]];
      dx[sources[tap]] += part * grads[out];
    }
  }
  const actual = [y.detach(), x.grad].map((result) => result.flatten().to("float64"));
  expect(actual).toBeAllclose([tensor(ys), tensor(dx)], { atol: 1e-5 });
}

test("max pooling takes the first largest value of each window", () => {
  fc.assert(
    fc.property(poolings, ({ geometry, planes, dtype, ceilMode }) => {
      const x = wholeNumbers([1, planes, ...geometry.input], 1)
        .to(dtype)
        .requiresGrad_();
      const options = { ...geometry, ceilMode };
      const table = reads(geometry, windowCounts("pool", x.shape, geometry.kernelSize, options));
      fc.pre(table.every((sources) => sources.some((source) => source >= 0)));
      checkPooling(x, maxPool("pool", x, options).values, table, (window) => {
        const winner = window.indexOf(Math.max(...window));
        return window.map((_, tap) => Number(tap === winner));
      });
    }),
    { numRuns: 80 },
  );
});

test("average pooling divides by the window inside the input, or inside its padding", () => {
  fc.assert(
    fc.property(poolings, ({ geometry: dilated, planes, dtype, ceilMode, flag: countIncludePad }) => {
      const geometry = { ...dilated, dilation: dilated.input.map(() => 1) };
      const x = wholeNumbers([1, planes, ...geometry.input], 1)
        .to(dtype)
        .requiresGrad_();
      const y = averagePool("pool", x, { ...geometry, ceilMode, countIncludePad });
      const input = geometry.input.map((size, dim) => size + 2 * geometry.padding[dim]);
      const counted = reads(
        countIncludePad ? { ...geometry, input, padding: input.map(() => 0) } : geometry,
        y.shape.slice(2),
      );
      checkPooling(x, y, reads(geometry, y.shape.slice(2)), (window, at) => {
        const count = counted[at].filter((source) => source >= 0).length;
        return window.map(() => 1 / count);
      });
    }),
    { numRuns: 80 },
  );
});

test("max pooling never points into the padding, even when all is -Infinity", () => {
  const options = { kernelSize: [3], stride: [2], padding: [1], dilation: [1] };
  expect(maxPool("pool", full([1, 1, 5], -Infinity), options).indices.toArray()).toEqual([[[0, 1, 3]]]);
});
