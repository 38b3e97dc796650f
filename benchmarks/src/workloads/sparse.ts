import { rand, randn, type Tensor } from "@x/core";
import { SparseMatrix, SparseTensor, sparseConv } from "@x/core/sparse";
import { conv3d } from "@x/nn/functional";
import { type Benchmark, type Check, javascript, pytorch, type Workload } from "../harness/workload.js";
import { tenfoldScaling } from "../shared/scaling.js";
import { type Occupancy, scattered, sphere, voxels } from "../shared/voxels.js";

const SIDE = 128;
const CHANNELS = 32;
const SITES = SIDE ** 3 / 100;

function layer(side: number, occupancy: Occupancy) {
  const sites = voxels(side, occupancy);
  const [features, weight] = [randn([sites.shape[0], CHANNELS]), randn([CHANNELS, CHANNELS, 3, 3, 3])];
  // Each call starts from bare coordinates, so it hashes them and builds the kernel map again.
  return { sites, features, weight, run: () => sparseConv(new SparseTensor(features, sites), weight).features };
}

function againstDense(name: string, title: string, occupancy: Occupancy): Workload {
  const dense = () => {
    const { sites, features, weight } = layer(SIDE, occupancy);
    const grid = new SparseTensor(features, sites).toDense({ size: SIDE });
    const [, x, y, z] = sites.unbind(1);
    const cells = x.mul(SIDE).add(y).mul(SIDE).add(z);
    return { run: () => conv3d(grid, weight, { padding: 1 }).view([CHANNELS, -1]).indexSelect(1, cells).t() };
  };
  return {
    name: `sparse/conv-${name}`,
    title: `submanifold conv 3³, 32→32, 1% of 128³, ${title}, with its kernel map`,
    setup: () => ({ run: layer(SIDE, occupancy).run }),
    peers: [javascript("our dense conv3d", dense, { target: 15 })],
  };
}

function scaling(name: string, title: string, ...grids: [side: number, Occupancy][]): Check {
  const setups = grids.map((grid) => () => layer(...grid).run);
  return tenfoldScaling(`sparse/scaling-${name}`, `submanifold conv, ten times the points, ${title}`, setups);
}

function randomMatrix(size: number, density: number): Tensor {
  return randn([size, size]).mul(rand([size, size]).lt(density));
}

export default [
  againstDense("scattered", "scattered", scattered(0.01)),
  againstDense("surface", "on a sphere", sphere(SITES)),
  scaling("scattered", "1% of 276³", [SIDE, scattered(0.01)], [276, scattered(0.01)]),
  scaling("surface", "a larger sphere", [SIDE, sphere(SITES)], [276, sphere(10 * SITES)]),
  scaling("crowded", "10% of 128³ (28× the pairs)", [SIDE, scattered(0.01)], [SIDE, scattered(0.1)]),
  {
    name: "sparse/times-dense",
    title: "CSR 4096², 1% full, by dense 4096×64",
    peers: [pytorch("sparse.times_dense")],
    setup() {
      const [matrix, dense] = [randomMatrix(4096, 0.01), randn([4096, 64])];
      const csr = SparseMatrix.fromDense(matrix);
      return { inputs: { matrix, dense }, run: () => csr.matmul(dense) };
    },
  },
  {
    name: "sparse/times-sparse",
    title: "CSR 4096², 0.5% full, squared",
    peers: [pytorch("sparse.squared")],
    setup() {
      const matrix = randomMatrix(4096, 0.005);
      const csr = SparseMatrix.fromDense(matrix);
      // PyTorch leaves the columns unsorted, so the values are compared by a sum.
      return { inputs: { matrix }, run: () => csr.matmul(csr).values.abs().sum() };
    },
  },
] satisfies Benchmark[];
