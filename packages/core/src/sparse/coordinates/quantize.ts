import { describe, readOptions } from "../../checks/options.js";
import { ones } from "../../ops/creation/factories.js";
import { filledLike } from "../../ops/creation/fill.js";
import { tensor } from "../../ops/creation/from-data.js";
import { cat } from "../../ops/indexing/join.js";
import { formatShape } from "../../tensor/shape.js";
import { checkFloating, checkTensor, type Tensor } from "../../tensor/tensor.js";
import { MAX_INDEX } from "../indices.js";
import type { SparseReduction } from "./reduce-rows.js";
import { SparseTensor } from "./sparse-tensor.js";
import type { PerAxis } from "./window.js";

/** The options of `quantize`. */
export interface QuantizeOptions {
  /** A [points, channels] for each cloud. Default: one float32 channel of ones. */
  features?: Tensor | readonly Tensor[];
  /** How the features of the points in one voxel are merged. Default `"mean"`. */
  duplicates?: SparseReduction;
}

/** The result of `quantize`. */
export interface Quantized {
  /** The occupied voxels, with one sample for each cloud. */
  voxels: SparseTensor;
  /** The row of `voxels` that each point fell in, as int64, cloud after cloud. */
  inverse: Tensor;
}

const op = "quantize";

function readVoxelSize(voxelSize: PerAxis, like: Tensor): Tensor {
  const dimension = like.shape[1];
  const sizes: unknown[] = Array.isArray(voxelSize) ? voxelSize : Array(dimension).fill(voxelSize);
  if (sizes.length !== dimension || !sizes.every((size) => Number.isFinite(size) && (size as number) > 0)) {
    const got = sizes === voxelSize ? formatShape(voxelSize) : describe(voxelSize);
    throw new RangeError(`${op}: voxelSize must be a positive number, or ${dimension} of them, got ${got}`);
  }
  return tensor(sizes as number[], { dtype: "float64", device: like.device });
}

function readClouds(points: Tensor | readonly Tensor[]): Tensor[] {
  const clouds = [points].flat().map((cloud) => checkTensor(op, cloud, "each cloud"));
  if (clouds.length === 0) throw new RangeError(`${op}: expected at least one cloud`);
  const odd = clouds.find(({ shape }) => shape.length !== 2 || shape[1] === 0 || shape[1] !== clouds[0].shape[1]);
  if (odd === undefined) return clouds;
  throw new RangeError(`${op}: expected clouds of [points, dimension] in one dimension, got ${formatShape(odd.shape)}`);
}

function readFeatures(features: Tensor | readonly Tensor[], clouds: Tensor[]): Tensor {
  const parts = [features].flat().map((part) => checkFloating(op, part, "the features"));
  const [expected, got] = [clouds, parts].map((list) => formatShape(list.map(({ shape }) => shape[0])));
  if (expected === got) return cat(parts);
  throw new RangeError(`${op}: expected features for ${expected} points, got ${got}`);
}

/** Turns one cloud of [points, dimension], or a batch of them, into voxels at ⌊point / voxelSize⌋. */
export function quantize(points: Tensor | readonly Tensor[], voxelSize: PerAxis, options?: QuantizeOptions): Quantized {
  const { features, duplicates } = readOptions(op, options, { features: undefined, duplicates: "mean" });
  const clouds = readClouds(points);
  const cells = cat(clouds).detach().to("float64").div(readVoxelSize(voxelSize, clouds[0])).floor();
  if (!cells.abs().le(MAX_INDEX).all().item()) {
    throw new RangeError(`${op}: each point must be finite and at most ${MAX_INDEX} voxels from the origin`);
  }
  const samples = clouds.map((cloud, index) => filledLike(cloud, index, [cloud.shape[0], 1], "int32"));
  const coordinates = cat([cat(samples), cells.to("int32")], 1);
  const values =
    features === undefined ? ones([cells.shape[0], 1], { device: cells.device }) : readFeatures(features, clouds);
  const voxels = new SparseTensor(values, coordinates, { duplicates, batchSize: clouds.length });
  return { voxels, inverse: voxels.map.indicesOf(coordinates) };
}
