import { describe, readOptions } from "../../checks/options.js";
import { checkInteger } from "../../checks/values.js";
import { ones } from "../../ops/creation/factories.js";
import { filledLike } from "../../ops/creation/fill.js";
import { tensor } from "../../ops/creation/from-data.js";
import { cat } from "../../ops/indexing/join.js";
import { formatShape } from "../../tensor/shape.js";
import { checkFloating, type Tensor } from "../../tensor/tensor.js";
import type { SparseReduction } from "../coordinates/reduce-rows.js";
import { SparseTensor } from "../coordinates/sparse-tensor.js";
import type { PerAxis } from "../coordinates/window.js";
import { checkIntegerTensor } from "../indices.js";
import { cellsOf, joinPerPoint, readClouds, withSampleColumn } from "./clouds.js";

/** The options of `quantize`. */
export interface QuantizeOptions {
  /** A [points, channels] for each cloud. Default: one float32 channel of ones. */
  features?: Tensor | readonly Tensor[];
  /** How the features of the points in one voxel are merged. Default `"mean"`. */
  duplicates?: SparseReduction;
  /** An integer [points] for each cloud. */
  labels?: Tensor | readonly Tensor[];
  /** The label of a voxel whose points disagree. Default −100, which `crossEntropy` ignores. */
  ignoreLabel?: number;
}

/** The result of `quantize`. */
export interface Quantized {
  /** The occupied voxels, with one sample for each cloud. */
  voxels: SparseTensor;
  /** The row of `voxels` that each point fell in, as int64, cloud after cloud. */
  inverse: Tensor;
  /** The label that all the points of a voxel have, or else `ignoreLabel`, as int64. Present if labels were given. */
  labels?: Tensor;
}

const op = "quantize";

const DEFAULTS = { features: undefined, duplicates: "mean", labels: undefined, ignoreLabel: -100 } as const;

function readVoxelSize(voxelSize: PerAxis, like: Tensor): Tensor {
  const dimension = like.shape[1];
  const sizes: unknown[] = Array.isArray(voxelSize) ? voxelSize : Array(dimension).fill(voxelSize);
  if (sizes.length !== dimension || !sizes.every((size) => Number.isFinite(size) && (size as number) > 0)) {
    const got = sizes === voxelSize ? formatShape(voxelSize) : describe(voxelSize);
    throw new RangeError(`${op}: voxelSize must be a positive number, or ${dimension} of them, got ${got}`);
  }
  return tensor(sizes as number[], { dtype: "float64", device: like.device });
}

function voxelLabels(given: Tensor, inverse: Tensor, voxels: number, ignoreLabel: number): Tensor {
  const labels = checkIntegerTensor(op, "the labels", given).to("int64");
  if (labels.ndim !== 1)
    throw new RangeError(`${op}: expected one label for each point, got ${formatShape(labels.shape)}`);
  // Any point can speak for its voxel, since its label counts only if no other differs.
  const proposed = filledLike(labels, 0, [voxels]).scatter(0, inverse, labels);
  const differs = labels.ne(proposed.indexSelect(0, inverse)).to("int64");
  const objections = filledLike(labels, 0, [voxels]).indexAdd_(0, inverse, differs);
  return proposed.maskedFill(objections.gt(0), ignoreLabel);
}

/** Turns one cloud of [points, dimension], or a batch of them, into labelled voxels at ⌊point / voxelSize⌋. */
export function quantize(
  points: Tensor | readonly Tensor[],
  voxelSize: PerAxis,
  options: QuantizeOptions & { labels: Tensor | readonly Tensor[] },
): Required<Quantized>;
/** Turns one cloud of [points, dimension], or a batch of them, into voxels at ⌊point / voxelSize⌋. */
export function quantize(points: Tensor | readonly Tensor[], voxelSize: PerAxis, options?: QuantizeOptions): Quantized;
export function quantize(points: Tensor | readonly Tensor[], voxelSize: PerAxis, options?: QuantizeOptions): Quantized {
  const { features, duplicates, labels, ignoreLabel } = readOptions(op, options, DEFAULTS);
  checkInteger(op, "ignoreLabel", ignoreLabel);
  const clouds = readClouds(op, points);
  const cells = cellsOf(op, cat(clouds).detach().to("float64").div(readVoxelSize(voxelSize, clouds[0])));
  const coordinates = withSampleColumn(cells, clouds);
  const values =
    features === undefined
      ? ones([cells.shape[0], 1], { device: cells.device })
      : checkFloating(op, joinPerPoint(op, "features", features, clouds), "the features");
  const voxels = new SparseTensor(values, coordinates, { duplicates, batchSize: clouds.length });
  const inverse = voxels.map.indicesOf(coordinates);
  if (labels === undefined) return { voxels, inverse };
  return {
    voxels,
    inverse,
    labels: voxelLabels(joinPerPoint(op, "labels", labels, clouds), inverse, voxels.size, ignoreLabel),
  };
}
