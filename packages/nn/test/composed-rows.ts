// The rows of the gradient table for the functions that are composed of others.
import { type Tensor, tensor } from "@x/core";
import * as F from "@x/nn/functional";

type Row = [name: string, fn: (...inputs: Tensor[]) => Tensor, ...shapes: number[][]];

const byName = { ...F };
const integers = (values: unknown) => tensor(values as number[], { dtype: "int64" });
const signs = tensor([1, -1, -1], { dtype: "float64" });
const ROWS = [3, 4];
const IMAGES = [2, 4, 2, 2];

const sampling = ["bilinear", "nearest", "bicubic"].flatMap((mode) =>
  ["zeros", "border", "reflection"].map(
    (paddingMode, at): Row => [
      `gridSample ${mode} ${paddingMode}`,
      (x, grid) => F.gridSample(x, grid.mul(1.5), { mode, paddingMode, alignCorners: at === 1 }),
      [2, 2, 3, 4],
      [2, 2, 2, 2],
    ],
  ),
);

const unpooling = [[5], [3, 4], [2, 3, 2]].map((space): Row => {
  const unpool = (x: Tensor) => {
    const [values, indices] = byName[`maxPool${space.length}d`](x, 2, { returnIndices: true });
    return byName[`maxUnpool${space.length}d`](values, indices, 2, { outputSize: space });
  };
  return [`maxUnpool${space.length}d`, unpool, [2, 1, ...space]];
});

export const COMPOSED_ROWS: Row[] = [
  ...sampling,
  ...unpooling,
  ["gridSample of a volume", (x, grid) => F.gridSample(x, grid), [1, 2, 2, 3, 2], [1, 1, 2, 2, 3]],
  ["affineGrid", (theta) => F.affineGrid(theta, [2, 1, 2, 3]), [2, 2, 3]],
  ["fold", (x) => F.fold(x, [3, 2], 2, { padding: [0, 1] }), [2, 4, 6]],
  ...["pixelShuffle", "pixelUnshuffle", "channelShuffle", "localResponseNorm"].map(
    (name): Row => [name, (x) => byName[name](x, 2), IMAGES],
  ),
  ...[[5], [3, 4], [2, 3, 2]].map(
    (space): Row => [
      `lpPool${space.length}d`,
      (x) => byName[`lpPool${space.length}d`](x.exp(), 3, 2, { ceilMode: true }),
      [2, 1, ...space],
    ],
  ),
  ["instanceNorm", (x, weight, bias) => F.instanceNorm(x, { weight, bias }), IMAGES, [4], [4]],
  ...["hardshrink", "softshrink", "tanhshrink", "softmin", "rrelu"].map(
    (name): Row => [name, (x) => byName[name](x), ROWS],
  ),
  ["threshold", (x) => F.threshold(x.clone(), 0.2, 3, { inplace: true }), ROWS],
  ["bilinear", (a, b, weight, bias) => F.bilinear(a, b, weight, { bias }), ROWS, [3, 2], [2, 4, 2], [2]],
  ["cosineSimilarity", (a, b) => F.cosineSimilarity(a, b), ROWS, [4]],
  ["pairwiseDistance", (a, b) => F.pairwiseDistance(a, b, { p: 3 }), ROWS, ROWS],
  ...["sum", "mean", "max"].map(
    (mode): Row => [
      `embeddingBag ${mode}`,
      (weight) =>
        F.embeddingBag(integers([0, 2, 1, 2, 2]), weight, { mode, offsets: integers([0, 3, 3]), paddingIdx: 1 }),
      ROWS,
    ],
  ),
  ["ctcLoss", (x) => F.ctcLoss(x, integers([1, 1, 2]), [4, 3], [2, 1]), [4, 2, 3]],
  ["marginRankingLoss", (a, b) => F.marginRankingLoss(a, b, signs, { margin: 0.3 }), [3], [3]],
  ["hingeEmbeddingLoss", (x) => F.hingeEmbeddingLoss(x, signs), [3]],
  ["softMarginLoss", (x) => F.softMarginLoss(x, signs), [3]],
  ["cosineEmbeddingLoss", (a, b) => F.cosineEmbeddingLoss(a, b, signs, { margin: -0.5 }), ROWS, ROWS],
  ...["tripletMarginLoss", "tripletMarginWithDistanceLoss"].map(
    (name): Row => [name, (a, b, c) => byName[name](a, b, c, { swap: true }), ROWS, ROWS, ROWS],
  ),
  ["multiMarginLoss", (x) => F.multiMarginLoss(x, integers([3, 0, 1]), { p: 2 }), ROWS],
  ["multilabelMarginLoss", (x) => F.multilabelMarginLoss(x, integers([3, 0, -1, 1])), [4]],
  ["multilabelSoftMarginLoss", (x, y, weight) => F.multilabelSoftMarginLoss(x, y, { weight }), ROWS, ROWS, [4]],
  ["gaussianNllLoss", (x, y, v) => F.gaussianNllLoss(x, y, v.exp(), { full: true }), ROWS, ROWS, [3]],
  ["poissonNllLoss", (x, y) => F.poissonNllLoss(x, y.exp(), { full: true }), ROWS, ROWS],
];
