import { cat, grad, onesLike, rand, randint, randn, type Tensor } from "@x/core";
import {
  quantize,
  SparseTensor,
  sparseBroadcast,
  sparseCat,
  sparseCollate,
  sparseConv,
  sparsePoolTranspose,
  sparseSumPool,
  TensorField,
} from "@x/core/sparse";
import { SparseInstanceNorm } from "@x/nn";
import type { Benchmark } from "../harness/workload.js";
import { tenfoldScaling } from "../shared/scaling.js";

const POINTS = 20_000;
const CHANNELS = 16;
const POINTS_PER_CELL = 0.2;

/** One sample of uniform points, in each of the forms that the operations take. */
function cloud(count: number) {
  const positions = rand([count, 3]).mul(Math.cbrt(count / POINTS_PER_CELL));
  const features = randn([count, CHANNELS], { requiresGrad: true });
  const labels = randint(0, 4, [count]);
  const { coordinates } = sparseCollate([positions], [features], { dtype: "float32" });
  const cells = coordinates.to("int32");
  return { positions, features, labels, coordinates, cells, voxels: () => new SparseTensor(features, cells) };
}

// Each starts from bare points, so that no call finds the structures of the one before.
const OPERATIONS: Record<string, (points: ReturnType<typeof cloud>) => Tensor> = {
  collate: ({ positions, features, labels }) => sparseCollate([positions], [features], { labels: [labels] }).features,
  labels: ({ positions, features, labels }) => quantize(positions, 1, { features, labels }).voxels.features,
  slice({ features, coordinates }) {
    const field = new TensorField(features, coordinates);
    return field.sparse().catSlice(field).features;
  },
  interpolate: ({ voxels, coordinates }) => voxels().interpolate(coordinates),
  cat: ({ voxels }) => sparseCat([voxels(), voxels()]).features,
  decompose: ({ voxels }) => cat(Array.from(voxels().decompose(), ({ features }) => features)),
  broadcast: ({ voxels }) => sparseBroadcast(voxels(), randn([1, CHANNELS]), { mode: "mul" }).features,
  "instance-norm": ({ voxels }) => new SparseInstanceNorm(CHANNELS).forward(voxels()).features,
  "pool-transpose": ({ voxels }) => sparsePoolTranspose(sparseSumPool(voxels(), 2), 2).features,
  cross: ({ voxels }) => sparseConv(voxels(), randn([CHANNELS, CHANNELS, 7]), { region: "cross" }).features,
};

export default Object.entries(OPERATIONS).map(([name, operation]) => {
  const setupFor = (count: number) => () => {
    const points = cloud(count);
    return () => {
      const result = operation(points);
      return grad(result, [points.features], { gradient: onesLike(result) });
    };
  };
  const title = `sparse ${name} and its gradient, ten times ${POINTS.toLocaleString("en-US")} points at one density`;
  return tenfoldScaling(`segmentation/${name}`, title, [POINTS, 10 * POINTS].map(setupFor));
}) satisfies Benchmark[];
