import { full, grad, gradcheck, ones, stack, tensor, zeros } from "@x/core";
import { convolution, maxPool } from "@x/core/internal";
import {
  SparseTensor,
  sparseAvgPool,
  sparseGlobalAvgPool,
  sparseGlobalMaxPool,
  sparseGlobalSumPool,
  sparseMaxPool,
  sparseSumPool,
} from "@x/core/sparse";
import { expectHigherDerivatives } from "@x/test-support";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  BATCH,
  between,
  cellsIn,
  cellsOf,
  denseView,
  expectTwins,
  forAll,
  int32,
  leaf,
  sample,
  scenes,
  sparseAt,
} from "./twins.js";

function windowSums(view, features) {
  const groups = features.shape[1];
  const weight = ones([groups, 1, ...view.window.kernelSize], { dtype: features.dtype });
  return convolution("twin", view.paint(features), weight, null, { ...view.window, groups });
}

const windowCounts = (view, features) => windowSums(view, ones([features.shape[0], 1], { dtype: features.dtype }));

const POOLS = {
  sum: [sparseSumPool, windowSums],
  average: [sparseAvgPool, (view, x) => windowSums(view, x).div(windowCounts(view, x).clamp({ min: 1 }))],
  "average over the whole window": [
    (x, size, options) => sparseAvgPool(x, size, { ...options, countIncludeEmpty: true }),
    (view, x) => windowSums(view, x).div(view.window.kernelSize.reduce((a, b) => a * b)),
  ],
  max: [
    sparseMaxPool,
    (view, x) => maxPool("twin", view.paint(x, -1e9), view.window).values.maskedFill(windowCounts(view, x).eq(0), 0),
  ],
};

test.each(Object.keys(POOLS))("%s pooling equals the dense one at its sites, gradients included", (name) => {
  const [pool, twin] = POOLS[name];
  const check = ([scene, channels, dtype]) => {
    const { cells, spacing, kernelSize, stride, dilation, padding, expandCoordinates } = scene;
    const features = leaf([cells.length, scene.dimension < 3 ? channels : 2], dtype);
    const y = pool(sparseAt(cells, spacing, features), kernelSize, { stride, dilation, padding, expandCoordinates });
    const view = denseView(scene);
    expectTwins(y.features, sample(twin(view, features), view.toDenseCells(cellsOf(y, spacing))), [features]);
  };
  forAll(fc.tuple(scenes, between(1, 40), fc.constantFrom("float32", "float64")), check, 40);
});

test.each([
  ["sum", sparseGlobalSumPool],
  ["mean", sparseGlobalAvgPool],
  ["amax", sparseGlobalMaxPool],
])("global pooling is each sample's %s, gradients included", (reduce, pool) => {
  forAll(fc.tuple(cellsIn(2), between(1, 40)), ([cells, channels]) => {
    const features = leaf([cells.length, channels]);
    const samples = Array.from({ length: BATCH }, (_, batch) => {
      const own = features.indexSelect(0, int32(cells.flatMap((cell, row) => (cell[0] === batch ? [row] : []))));
      return own.shape[0] === 0 ? own.sum(0) : own[reduce](0);
    });
    expectTwins(pool(sparseAt(cells, [1, 1], features)), stack(samples), [features]);
  });
});

test.each([sparseSumPool, sparseAvgPool, sparseMaxPool])("%o agrees with finite differences", (pool) => {
  const sites = int32([0, -1, 0, 0, 0, 1, 0, 4, 1, 0], [5, 2]);
  expect(gradcheck((x) => pool(new SparseTensor(x, sites), 3, { stride: 2 }).features, [leaf([5, 2])])).toBe(true);
  expectHigherDerivatives((x) => pool(new SparseTensor(x, sites), 3, { stride: 2 }).features, [leaf([5, 2])]);
});

describe("max pooling", () => {
  const pooled = (features) => sparseMaxPool(new SparseTensor(features, int32([0, 0, 0, 1, 0, 2], [3, 2])), 4).features;

  test("ignores empty cells, keeps -Infinity and spreads NaN", () => {
    const features = tensor([-3, -Infinity, 1, -2, -Infinity, NaN, -5, -Infinity, 7], { shape: [3, 3] });
    expect(pooled(features).toArray()).toEqual([[-2, -Infinity, NaN]]);
  });

  test("gives the gradient to the first of equal values", () => {
    const features = tensor([[1], [5], [5]], { requiresGrad: true });
    expect(grad(pooled(features).sum(), [features])[0].toArray()).toEqual([[0], [1], [0]]);
  });
});

test("a mean over many sites stays accurate", () => {
  const count = 200_000;
  const x = new SparseTensor(full([count, 64], 0.1), zeros([count, 2], { dtype: "int32" }), { duplicates: "mean" });
  expect(x.features).toBeAllclose(full([1, 64], 0.1), { rtol: 2e-5, atol: 0 });
});
