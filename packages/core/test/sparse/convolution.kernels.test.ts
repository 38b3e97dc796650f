import { getNumThreads, grad, gradcheck, ones, rand, randn, setNumThreads, tensor } from "@x/core";
import { convolution, transposedConvolution } from "@x/core/internal";
import { SparseTensor, sparseConv, sparseConvTranspose, sparseSumPool } from "@x/core/sparse";
import { expectHigherDerivatives } from "@x/test-support";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import {
  between,
  cellsOf,
  denseView,
  expectTwins,
  forAll,
  int32,
  leaf,
  mapPositions,
  paddingOf,
  paint,
  REACH,
  sample,
  scenes,
  siteSet,
  sparseAt,
} from "./twins.js";

const layers = fc.record({ inputs: between(1, 3), outputs: between(1, 3), groups: between(1, 2) });
const windowOf = ({ stride, dilation, padding, expandCoordinates }) => ({
  stride,
  dilation,
  padding,
  expandCoordinates,
});
const occupancy = (cells) => ones([cells.length, 1]);
const occupiedCells = (dense) => dense.select(1, 0).nonzero().toArray();

test("a convolution equals the dense one at its sites, gradients included", () => {
  forAll(fc.tuple(scenes, layers), ([scene, { inputs, outputs, groups }]) => {
    const { cells, spacing, kernelSize, stride } = scene;
    const features = leaf([cells.length, inputs * groups]);
    const [weight, bias] = [leaf([outputs * groups, inputs, ...kernelSize]), leaf([outputs * groups])];
    const y = sparseConv(sparseAt(cells, spacing, features), weight, { ...windowOf(scene), bias, groups });
    const view = denseView(scene);
    const convolve = (x, w, b, groups) => convolution("twin", view.paint(x), w, b, { ...view.window, groups });

    const sites = view.toDenseCells(cellsOf(y, spacing));
    const expectedSites = scene.expandCoordinates
      ? occupiedCells(convolve(occupancy(cells), ones([1, 1, ...kernelSize]), null, 1))
      : mapPositions(view.toDenseCells(cells), Math.floor);
    expect(sites.map(String).sort()).toEqual(siteSet(expectedSites));
    expect(y.stride).toEqual(spacing.map((step, axis) => step * stride[axis]));
    expectTwins(y.features, sample(convolve(features, weight, bias, groups), sites), [features, weight, bias]);
  });
});

test("a transposed convolution equals the dense one at its sites, gradients included", () => {
  forAll(fc.tuple(scenes, layers), ([scene, { inputs, outputs, groups }]) => {
    const { cells, spacing, kernelSize, stride, dilation, expandCoordinates } = scene;
    const coarse = sparseSumPool(sparseAt(cells, spacing, occupancy(cells)), stride);
    const features = leaf([coarse.size, inputs * groups]);
    const [weight, bias] = [leaf([inputs * groups, outputs, ...kernelSize]), leaf([outputs * groups])];
    const y = sparseConvTranspose(coarse.withFeatures(features), weight, { ...windowOf(scene), bias, groups });

    const placed = mapPositions(cellsOf(coarse, coarse.stride), (cell) => cell + REACH);
    const [none, sizes] = [0, 2 * REACH + 1].map((value) => stride.map(() => value));
    const window = { stride, dilation, padding: none, outputPadding: none };
    const spread = (x, w, groups) =>
      transposedConvolution("twin", paint(placed, x, sizes), w, null, { ...window, groups });
    const toDenseCells = (rows) =>
      mapPositions(rows, (cell, axis) => cell + REACH * stride[axis] + paddingOf(scene)[axis]);

    const sites = toDenseCells(cellsOf(y, spacing));
    const expectedSites = expandCoordinates
      ? occupiedCells(spread(occupancy(placed), ones([1, 1, ...kernelSize]), 1))
      : toDenseCells(cells);
    expect(sites.map(String).sort()).toEqual(siteSet(expectedSites));
    expectTwins(y.features, sample(spread(features, weight, groups), sites).add(bias), [features, weight, bias]);
  });
});

/** A sparse and a dense 3×3 convolution of a half-full grid that spans several tiles. */
function wideLayer(inputs, outputs, dtype, kernelSize = 3) {
  const cells = rand([2, 36, 36]).lt(0.5).nonzero().toArray();
  const [features, weight] = [
    leaf([cells.length, inputs], dtype),
    leaf([outputs, inputs, kernelSize, kernelSize], dtype),
  ];
  const padding = Array(2).fill((kernelSize - 1) / 2);
  const window = { stride: [1, 1], dilation: [1, 1], padding, groups: 1 };
  return {
    leaves: [features, weight],
    sparse: () => sparseConv(sparseAt(cells, [1, 1], features), weight).features,
    // On the CPU whatever the device, since an emulated GPU would take long over the empty half too.
    dense() {
      const twin = convolution("twin", paint(cells, features, [36, 36]).to("cpu"), weight.to("cpu"), null, window);
      return sample(twin.to(features.device), cells);
    },
  };
}

test.each(["float32", "float64"])("any number of %s channels gives the dense result", (dtype) => {
  const check = ([inputs, outputs, kernelSize]) => {
    const { leaves, sparse, dense } = wideLayer(inputs, outputs, dtype, kernelSize);
    expectTwins(sparse(), dense(), leaves);
  };
  forAll(fc.tuple(between(1, 100), between(1, 100)), check, 8);
  // More than 32 taps, and weights so large that their gradient is shared out by tap.
  check([60, 64, 7]);
});

test("results do not depend on the number of threads", () => {
  const before = getNumThreads();
  onTestFinished(() => setNumThreads(before));
  const { leaves, sparse } = wideLayer(24, 40, "float32");
  const [one, three] = [1, 3].map((threads) => {
    setNumThreads(threads);
    const output = sparse();
    return [output.detach(), ...grad(output.square().sum(), leaves)];
  });
  expect(three).toEqualObjects(one);
});

test("down and up again agrees with finite differences", () => {
  const sites = int32([0, -1, 0, 0, 0, 0, 0, 0, 1, 0, 3, -2, 1, 0, 0, 0, 0, 0], [6, 3]);
  const roundTrip = (features, down, up, bias) => {
    const coarse = sparseConv(new SparseTensor(features, sites), down, { stride: 2, bias });
    return sparseConvTranspose(coarse, up, { stride: 2 }).features;
  };
  expect(gradcheck(roundTrip, [leaf([6, 2]), leaf([3, 2, 3, 3]), leaf([3, 2, 2, 2]), leaf([3])])).toBe(true);
  expectHigherDerivatives(roundTrip, [leaf([6, 2]), leaf([3, 2, 3, 3]), leaf([3, 2, 2, 2]), leaf([3])]);
});

test("a sample never sees another, and the ends of int32 do not wrap", () => {
  const sites = int32([0, 2 ** 31 - 1, 0, -(2 ** 31), 1, 2 ** 31 - 2], [3, 2]);
  const x = new SparseTensor(tensor([[1], [2], [4]]), sites);
  expect(sparseConv(x, ones([1, 1, 3])).features.toArray()).toEqual([[1], [2], [4]]);
  expect(() => sparseConv(x, ones([1, 1, 3]), { expandCoordinates: true })).toThrow(/coordinate must be from/);
});

test("float16 features give float16 results and gradients", () => {
  const x = new SparseTensor(ones([2, 1], { dtype: "float16", requiresGrad: true }), int32([0, 0, 0, 1], [2, 2]));
  const y = sparseConv(x, tensor([[[1, 2, 4]]], { dtype: "float16" })).features;
  expect(y.detach()).toEqualObjects(tensor([[6], [3]], { dtype: "float16" }));
  expect(grad(y.sum(), [x.features])).toEqualObjects([tensor([[3], [6]], { dtype: "float16" })]);
});

test("a map that a backward pass transposed serves the next one", () => {
  const x = new SparseTensor(leaf([3, 2]), int32([0, 0, 0, 1, 0, 2], [3, 2]));
  const weight = randn([2, 2, 3], { dtype: "float64" });
  const gradient = () => grad(sparseConv(x, weight, { stride: 2 }).features.sum(), [x.features]);
  expect(gradient()).toEqualObjects(gradient());
});
