// Batches of point clouds, each of the shape [points, dimension].
import { describe, readOptions } from "../../checks/options.js";
import { checkChoice } from "../../checks/values.js";
import { filledLike } from "../../ops/creation/fill.js";
import { cat } from "../../ops/indexing/join.js";
import { formatShape, sameShape } from "../../tensor/shape.js";
import { checkTensor, type Tensor } from "../../tensor/tensor.js";
import { MAX_INDEX } from "../indices.js";

/** The options of `batchedCoordinates`. */
export interface BatchedCoordinatesOptions {
  /** `"int32"`, the default, rounds each position down. `"float32"` keeps its fraction, for a `TensorField`. */
  dtype?: "int32" | "float32";
}

/** The options of `sparseCollate`. */
export interface SparseCollateOptions extends BatchedCoordinatesOptions {
  /** A tensor for each cloud, with a row for each point. */
  labels?: readonly Tensor[];
}

/** The result of `sparseCollate`, with a row for each point, cloud after cloud. */
export interface Collated {
  /** [points, 1 + dimension], with the index of the cloud first. */
  coordinates: Tensor;
  features: Tensor;
  /** Present if labels were given. */
  labels?: Tensor;
}

/** One cloud or several as a list, or an error unless they are all [points, dimension] in one dimension. */
export function readClouds(op: string, points: Tensor | readonly Tensor[]): Tensor[] {
  const clouds = [points].flat().map((cloud) => checkTensor(op, cloud, "each cloud"));
  if (clouds.length === 0) throw new RangeError(`${op}: expected at least one cloud`);
  const odd = clouds.find(({ shape }) => shape.length !== 2 || shape[1] === 0 || shape[1] !== clouds[0].shape[1]);
  if (odd === undefined) return clouds;
  throw new RangeError(`${op}: expected clouds of [points, dimension] in one dimension, got ${formatShape(odd.shape)}`);
}

/** Joins a tensor for each cloud, or throws unless each has a row for each of that cloud's points. */
export function joinPerPoint(op: string, name: string, given: Tensor | readonly Tensor[], clouds: Tensor[]): Tensor {
  const parts = [given].flat().map((part) => checkTensor(op, part, `the ${name}`));
  const [expected, got] = [clouds, parts].map((list) => formatShape(list.map(({ shape }) => shape[0] ?? -1)));
  if (expected !== got) throw new RangeError(`${op}: expected ${name} for ${expected} points, got ${got}`);
  const odd = parts.find(({ shape }) => !sameShape(shape.slice(1), parts[0].shape.slice(1)));
  if (odd === undefined) return cat(parts);
  throw new RangeError(
    `${op}: ${name} of ${formatShape(odd.shape)} do not join those of ${formatShape(parts[0].shape)}`,
  );
}

/** The int32 cells that hold these positions, or an error if one lies beyond int32 or is not finite. */
export function cellsOf(op: string, positions: Tensor): Tensor {
  const cells = positions.detach().to("float64").floor();
  if (cells.abs().le(MAX_INDEX).all().item()) return cells.to("int32");
  throw new RangeError(`${op}: each point must be finite and at most ${MAX_INDEX} voxels from the origin`);
}

/** The rows of `positions`, which are the points of `clouds`, each after the index of its cloud. */
export function withSampleColumn(positions: Tensor, clouds: readonly Tensor[]): Tensor {
  const samples = clouds.map((cloud, index) => filledLike(cloud, index, [cloud.shape[0], 1], positions.dtype));
  return cat([cat(samples), positions], 1);
}

function stackClouds(op: string, clouds: Tensor[], dtype: unknown): Tensor {
  const keepsFractions = checkChoice(op, "dtype", dtype, ["int32", "float32"]) === "float32";
  // Each cloud is converted alone, since promotion among them could round whole numbers.
  const positions = clouds.map((cloud) => cloud.to(keepsFractions ? "float32" : "float64"));
  return withSampleColumn(keepsFractions ? cat(positions) : cellsOf(op, cat(positions)), clouds);
}

function readBatch(op: string, clouds: readonly Tensor[]): Tensor[] {
  if (Array.isArray(clouds)) return readClouds(op, clouds);
  throw new TypeError(`${op}: expected an array of clouds, got ${describe(clouds)}`);
}

/** Stacks clouds of [points, dimension] into [all points, 1 + dimension], with the index of each cloud first. */
export function batchedCoordinates(clouds: readonly Tensor[], options?: BatchedCoordinatesOptions): Tensor {
  const op = "batchedCoordinates";
  return stackClouds(op, readBatch(op, clouds), readOptions(op, options, { dtype: "int32" }).dtype);
}

/** Makes one batch of several clouds, their features and their labels. */
export function sparseCollate(
  clouds: readonly Tensor[],
  features: readonly Tensor[],
  options: SparseCollateOptions & { labels: readonly Tensor[] },
): Required<Collated>;
/** Makes one batch of several clouds and their features. */
export function sparseCollate(
  clouds: readonly Tensor[],
  features: readonly Tensor[],
  options?: SparseCollateOptions,
): Collated;
export function sparseCollate(
  clouds: readonly Tensor[],
  features: readonly Tensor[],
  options?: SparseCollateOptions,
): Collated {
  const op = "sparseCollate";
  const { labels, dtype } = readOptions(op, options, { labels: undefined, dtype: "int32" });
  const batch = readBatch(op, clouds);
  return {
    coordinates: stackClouds(op, batch, dtype),
    features: joinPerPoint(op, "features", features, batch),
    ...(labels !== undefined && { labels: joinPerPoint(op, "labels", labels, batch) }),
  };
}
