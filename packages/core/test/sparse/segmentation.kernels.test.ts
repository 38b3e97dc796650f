import { cat, gradcheck, ones, rand, randint, randperm, stack, tensor, zeros } from "@x/core";
import { convolution, transposedConvolution } from "@x/core/internal";
import {
  batchedCoordinates,
  quantize,
  SparseTensor,
  sparseAvgPool,
  sparseBroadcast,
  sparseCat,
  sparseCollate,
  sparseConv,
  sparseConvTranspose,
  sparsePoolTranspose,
  sparseSumPool,
  TensorField,
} from "@x/core/sparse";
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
  listOf,
  mapPositions,
  paddingOf,
  paint,
  REACH,
  sample,
  scenes,
  siteSet,
  sparseAt,
} from "./twins.js";

const RUNS = 25;
const toGrid = (cells) => mapPositions(cells, (cell) => cell + REACH);
const gridOf = ({ cells, dimension }, features) => paint(toGrid(cells), features, Array(dimension).fill(2 * REACH + 1));

/** Rows of [batch index, …position] in and around the scene's cells, in its units. */
function pointsIn({ dimension, spacing }, count) {
  const inCells = rand([count, dimension], { dtype: "float64" })
    .sub(0.5)
    .mul(2 * REACH + 3);
  return cat([randint(0, BATCH, [count, 1]).to("float64"), inCells.mul(tensor(spacing, { dtype: "float64" }))], 1);
}

test("a transposed pooling equals the dense transposed convolution with ones, gradients included", () => {
  const check = (scene) => {
    const { cells, spacing, kernelSize, stride, dilation, padding, expandCoordinates } = scene;
    const coarse = sparseSumPool(sparseAt(cells, spacing, ones([cells.length, 1])), stride);
    const features = leaf([coarse.size, 2]);
    const window = { stride, dilation, padding, expandCoordinates };
    const y = sparsePoolTranspose(coarse.withFeatures(features), kernelSize, window);
    const weight = ones([2, 1, ...kernelSize], { dtype: "float64" });
    expect(y.map).toBe(sparseConvTranspose(coarse.withFeatures(features), weight, { ...window, groups: 2 }).map);

    const none = stride.map(() => 0);
    const grid = gridOf({ ...scene, cells: cellsOf(coarse, coarse.stride) }, features);
    const geometry = { stride, dilation, padding: none, outputPadding: none, groups: 2 };
    const sites = mapPositions(
      cellsOf(y, spacing),
      (cell, axis) => cell + REACH * stride[axis] + paddingOf(scene)[axis],
    );
    expectTwins(y.features, sample(transposedConvolution("twin", grid, weight, null, geometry), sites), [features]);
  };
  forAll(scenes, check, RUNS);
});

describe("a cross", () => {
  const crosses = scenes
    .filter(({ dimension }) => dimension < 4)
    .chain((scene) =>
      listOf(between(0, 2), scene.dimension).map((radii) => ({
        ...scene,
        kernelSize: radii.map((radius) => 2 * radius + 1),
        dilation: scene.dilation.map((step, axis) => (radii[axis] === 2 ? 1 : step)),
        padding: undefined,
      })),
    );

  /** The row-major place in the cube of each tap. */
  function placesOf(kernelSize) {
    const radii = kernelSize.map((size) => (size - 1) / 2);
    const arms = radii.flatMap((radius, axis) =>
      Array.from({ length: 2 * radius }, (_, tap) => radii.with(axis, (radius + 1 + tap) % (2 * radius + 1))),
    );
    return [radii, ...arms].map((cell) => cell.reduce((place, at, axis) => place * kernelSize[axis] + at, 0));
  }

  function asCube(weight, kernelSize) {
    const [first, second] = weight.shape;
    const cube = zeros([first, second, kernelSize.reduce((a, b) => a * b)], { dtype: weight.dtype });
    return cube.indexAdd(2, int32(placesOf(kernelSize)), weight).view([first, second, ...kernelSize]);
  }

  test("convolves and pools as a dense cube with zeros off its axes does, gradients included", () => {
    const check = (scene) => {
      const { cells, spacing, kernelSize, stride, dilation, expandCoordinates } = scene;
      const window = { stride, dilation, expandCoordinates, region: "cross" };
      const [view, taps] = [denseView(scene), placesOf(kernelSize).length];
      const [features, weight] = [leaf([cells.length, 2]), leaf([3, 2, taps])];
      const twinOf = (y, kernel, groups) => {
        const dense = convolution("twin", view.paint(features), asCube(kernel, kernelSize), null, {
          ...view.window,
          groups,
        });
        return sample(dense, view.toDenseCells(cellsOf(y, spacing)));
      };
      const x = sparseAt(cells, spacing, features);
      const y = sparseConv(x, weight, { ...window, kernelSize });
      expectTwins(y.features, twinOf(y, weight, 1), [features, weight]);
      const mean = sparseAvgPool(x, kernelSize, { ...window, countIncludeEmpty: true });
      expectTwins(mean.features, twinOf(mean, ones([2, 1, taps], { dtype: "float64" }), 2).div(taps), [features]);
    };
    forAll(crosses, check, RUNS);
  });

  test("transposes as that cube does, gradients included", () => {
    const check = ({ cells, spacing, kernelSize, stride, dilation }) => {
      const coarse = sparseSumPool(sparseAt(cells, spacing, ones([cells.length, 1])), stride);
      const [features, weight] = [leaf([coarse.size, 2]), leaf([2, 3, placesOf(kernelSize).length])];
      const x = coarse.withFeatures(features);
      const y = sparseConvTranspose(x, weight, { stride, dilation, kernelSize, region: "cross" });
      const twin = sparseConvTranspose(x, asCube(weight, kernelSize), { stride, dilation });
      expectTwins(y.features, twin.features, [features, weight]);
    };
    forAll(crosses, check, RUNS);
  });

  test("has its taps in the stated order, takes its size from the weight, and reaches only its axes", () => {
    const lone = new SparseTensor(ones([1, 1]), int32([[0, 0, 0]]));
    const weight = tensor([1, 2, 3, 4, 5, 6, 7, 8, 9], { shape: [1, 1, 9] });
    const y = sparseConvTranspose(lone, weight, { region: "cross", expandCoordinates: true });
    const grid = y.toDense({ origin: -2 }).view([5, 5]);
    expect([y.size, grid.select(1, 2).toArray(), grid.select(0, 2).toArray()]).toEqual([
      9,
      [4, 5, 1, 2, 3],
      [8, 9, 1, 6, 7],
    ]);
  });
});

test("a centred window as large as its stride misses sites, unless it starts at its site or expands", () => {
  const x = new SparseTensor(ones([1, 1]), int32([[0, 2]]));
  const totals = [{}, { padding: 0 }, { expandCoordinates: true }].map((options) =>
    sparseSumPool(x, 3, options).features.sum().item(),
  );
  expect(totals).toEqual([0, 1, 1]);
});

test("sparseCat equals the dense cat whatever the order of the sites, gradients included", () => {
  const check = (scene) => {
    const { cells, spacing } = scene;
    const shuffled = {
      ...scene,
      cells: randperm(cells.length)
        .toArray()
        .map((row) => cells[row]),
    };
    const [a, b] = [leaf([cells.length, 2]), leaf([cells.length, 3])];
    const x = sparseAt(cells, spacing, a);
    const y = sparseCat([x, sparseAt(shuffled.cells, spacing, b), x]);
    const twin = cat([gridOf(scene, a), gridOf(shuffled, b), gridOf(scene, a)], 1);
    expectTwins(y.features, sample(twin, toGrid(cells)), [a, b]);
  };
  forAll(scenes, check, RUNS);
});

test.each([
  ["copy", (grid, rows) => grid.mul(0).add(rows)],
  ["add", (grid, rows) => grid.add(rows)],
  ["mul", (grid, rows) => grid.mul(rows)],
  ["cat", (grid, rows) => cat([grid, rows.expand(grid.shape)], 1)],
])("sparseBroadcast in the mode %s equals dense broadcasting, gradients included", (mode, twin) => {
  const check = (scene) => {
    const [features, rows] = [leaf([scene.cells.length, 3]), leaf([BATCH, 3])];
    const y = sparseBroadcast(sparseAt(scene.cells, scene.spacing, features), rows, { mode });
    const dense = twin(gridOf(scene, features), rows.view([BATCH, 3, ...scene.spacing.map(() => 1)]));
    expectTwins(y.features, sample(dense, toGrid(scene.cells)), mode === "copy" ? [rows] : [features, rows]);
  };
  forAll(scenes, check, 10);
});

test("decompose gives each sample's part of the dense tensor, gradients included", () => {
  const check = (cells) => {
    const features = leaf([cells.length, 2]);
    const samples = sparseAt(cells, [1, 1], features).decompose();
    expect(samples.length).toBe(BATCH);
    const expected = samples.map(({ coordinates, rows }, batch) => {
      const own = cells.filter(([sample]) => sample === batch);
      expect([rows.dtype, rows.toArray().map((row) => cells[row])]).toEqual(["int64", own]);
      expect(coordinates.toArray()).toEqual(own.map((cell) => cell.slice(1)));
      return own;
    });
    const twin = sample(gridOf({ cells, dimension: 2 }, features), toGrid(expected.flat()));
    expectTwins(cat(samples.map((part) => part.features)), twin, [features]);
  };
  forAll(cellsIn(2), check, RUNS);
});

test("interpolate equals the dense sum under a tent, gradients included", () => {
  const check = ([scene, count]) => {
    const { cells, spacing, dimension } = scene;
    const [features, points] = [leaf([cells.length, 2]), pointsIn(scene, count)];
    const everyCell = ones([BATCH, ...Array(dimension).fill(2 * REACH + 1)]).nonzero();
    const [origin, step] = [
      [0, ...spacing.map(() => REACH)],
      [1, ...spacing],
    ].map((row) => tensor(row, { dtype: "float64" }));
    // Batch indices are whole, so the tent along them keeps the samples apart.
    const offsets = points.div(step).add(origin).unsqueeze(1).sub(everyCell);
    const tent = offsets.abs().neg().add(1).clamp({ min: 0 }).prod(2);
    const twin = tent.matmul(sample(gridOf(scene, features), everyCell.toArray()));
    expectTwins(sparseAt(cells, spacing, features).interpolate(points), twin, [features]);
  };
  forAll(fc.tuple(scenes, fc.nat(12)), check, RUNS);
});

test("interpolate has the gradient in the positions that finite differences give", () => {
  const x = sparseAt(
    [
      [0, 0, 0],
      [0, 1, 0],
      [0, 1, -1],
    ],
    [2, 1],
    leaf([3, 2]).detach(),
  );
  const positions = tensor(
    [
      [0.6, -0.2],
      [2.5, 0.3],
    ],
    { dtype: "float64", requiresGrad: true },
  );
  expect(gradcheck((at) => x.interpolate(cat([zeros([2, 1], { dtype: "float64" }), at], 1)), [positions])).toBe(true);
});

describe("a field", () => {
  const floored = (points, spacing) => mapPositions(points.toArray(), (at, axis) => Math.floor(at / spacing[axis]));

  test("becomes the mean of the points in each cell, gradients included", () => {
    const check = ([dimension, count]) => {
      const spacing = Array(dimension).fill(1);
      const [features, points] = [leaf([count, 2]), pointsIn({ dimension, spacing }, count)];
      const voxels = new TensorField(features, points, { batchSize: BATCH }).sparse();
      const [cells, sites] = [floored(points, spacing), voxels.coordinates().toArray()];
      expect([sites.map(String).sort(), voxels.map.batchSize]).toEqual([siteSet(cells), BATCH]);
      const flags = sites.flatMap((site) => cells.map((cell) => Number(`${cell}` === `${site}`)));
      const members = tensor(flags, { shape: [sites.length, count], dtype: "float64" });
      expectTwins(voxels.features, members.matmul(features).div(members.sum({ dim: 1, keepdim: true })), [features]);
    };
    forAll(fc.tuple(between(1, 3), fc.nat(40)), check, RUNS);
  });

  test("slices the dense cell under each point at any stride, gradients included", () => {
    const check = ([scene, count]) => {
      const { cells, spacing } = scene;
      const [features, own, points] = [leaf([cells.length, 2]), leaf([count, 3]), pointsIn(scene, count)];
      const [y, field] = [sparseAt(cells, spacing, features), new TensorField(own, points)];
      const twin = () => sample(gridOf(scene, features), toGrid(floored(points, spacing)));
      expectTwins(y.slice(field).features, twin(), [features]);
      expectTwins(y.catSlice(field).features, cat([twin(), own], 1), [features, own]);
      expect(y.slice(field).coordinates()).toEqualObjects(points);
    };
    forAll(fc.tuple(scenes, fc.nat(20)), check, RUNS);
  });

  test("keeps its points when the caller's tensor changes", () => {
    const points = int32([[0, 1]]);
    const field = new TensorField(ones([1, 1]), points);
    points.fill_(7);
    expect([field.coordinates().toArray(), field.sparse().slice(field).features.item()]).toEqual([[[0, 1]], 1]);
  });
});

test("a voxel gets the label of its points only if they all agree", () => {
  const labelled = fc.array(fc.tuple(between(-4, 4), between(-1, 1)), { maxLength: 14 });
  const check = (batch) => {
    const column = (at, dtype) =>
      batch.map((cloud) =>
        tensor(
          cloud.map((point) => point[at]),
          { dtype },
        ),
      );
    const clouds = column(0, "float32").map((positions) => positions.unsqueeze(1));
    const { voxels, labels } = quantize(clouds, 2, { labels: column(1, "int32"), ignoreLabel: 9 });
    const expected = voxels
      .coordinates()
      .toArray()
      .map(([sample, cell]) => {
        const votes = new Set(batch[sample].filter(([at]) => Math.floor(at / 2) === cell).map(([, label]) => label));
        return votes.size === 1 ? [...votes][0] : 9;
      });
    expect([labels.dtype, labels.toArray()]).toEqual(["int64", expected]);
  };
  forAll(listOf(labelled, 2), check, RUNS);
});

test("clouds are stacked in order, and their features keep their gradients", () => {
  const clouds = [tensor([[-0.5, 1.5]]), zeros([0, 2]), tensor([[2, 2 ** 24 + 1]], { dtype: "int64" })];
  expect(batchedCoordinates(clouds)).toEqualObjects(
    int32([
      [0, -1, 1],
      [2, 2, 2 ** 24 + 1],
    ]),
  );
  const features = [1, 0, 1].map((count) => leaf([count, 3]));
  const batch = sparseCollate(clouds, features, { labels: [int32([4]), int32([]), int32([5])], dtype: "float32" });
  expect([batch.coordinates.toArray()[0], batch.labels.toArray()]).toEqual([
    [0, -0.5, 1.5],
    [4, 5],
  ]);
  expectTwins(batch.features, stack([features[0], features[2]]).squeeze(1), [features[0], features[2]]);
});

const at = (...positions) =>
  new SparseTensor(ones([positions.length, 1]), int32(positions.map((position) => [0, position])));

test.each([
  [() => sparseCat([at(0, 1), at(0, 2)]), "the sites differ: tensors of 2 and 2 sites share 1"],
  [() => sparseCat([at(0), at(0, 2)]), "the sites differ"],
  [() => sparseCat([at(0), sparseSumPool(at(0), 2)]), "expected sites of stride [1], got [2]"],
  [() => sparseBroadcast(at(0), ones([2, 1])), "expected rows of shape [1, channels], got [2, 1]"],
  [() => sparseBroadcast(at(0), ones([1, 2]), { mode: "mul" }), "expected rows of shape [1, 1]"],
  [
    () => sparseCollate([ones([2, 1]), ones([1, 1])], [ones([1, 1]), ones([2, 1])]),
    "features for [2, 1] points, got [1, 2]",
  ],
  [() => batchedCoordinates([tensor([[NaN]])]), "each point must be finite"],
  [() => quantize(ones([1, 1]), 1, { labels: tensor([0.5]) }), "the labels must be int32 or int64"],
  [() => new TensorField(ones([1, 1]), tensor([[0.5, 1]])), "batch indices, which must be whole numbers"],
  [() => at(0).interpolate(ones([1, 3])), "expected coordinates of shape [points, 1 + 1]"],
  [() => at(0).slice(at(0)), "slice: expected a TensorField"],
  [() => sparseSumPool(at(0), 2, { region: "cross" }), "a cross needs odd sizes, got [2]"],
  [() => sparseSumPool(at(0), 3, { region: "cross", padding: 0 }), "takes no padding"],
  [
    () => sparseConv(at(0), ones([1, 1, 4]), { region: "cross" }),
    "does not fit a weight of shape [1, 1, 4] as a cross",
  ],
  [() => sparseConv(at(0), ones([1, 1, 3]), { kernelSize: 5 }), "does not fit a weight of shape [1, 1, 3] of size 5"],
])("bad input is refused by name (%#)", (call, message) => {
  expect(call).toThrow(message);
});
