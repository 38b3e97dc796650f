import { readOptions } from "../../checks/options.js";
import type { Tensor } from "../../tensor/tensor.js";
import type { CoordinateOptions } from "../coordinates/coordinate-map.js";
import { reduceRows } from "../coordinates/reduce-rows.js";
import { checkFeatures, SparseTensor } from "../coordinates/sparse-tensor.js";
import { PointSet } from "./point-set.js";

/**
 * Features at points with fractional positions. `sparse()` turns it into voxels for a network, and `slice` on the
 * network's result brings that back to the points. Gradients flow through both.
 */
export class TensorField {
  /** One row for each point: [size, channels]. */
  readonly features: Tensor;
  /** @internal */
  readonly points: PointSet;

  /** Features at the rows of [points, 1 + dimension]: a batch index, and then a position in units of a voxel. */
  constructor(features: Tensor, coordinates: Tensor, options?: Pick<CoordinateOptions, "batchSize">);
  /** @internal */
  constructor(features: Tensor, points: PointSet);
  constructor(features: Tensor, points: Tensor | PointSet, options?: Pick<CoordinateOptions, "batchSize">) {
    const op = "TensorField";
    const { batchSize } = readOptions(op, options, { batchSize: undefined });
    this.points = points instanceof PointSet ? points : new PointSet(op, points, batchSize);
    this.features = checkFeatures(op, features, this.points.cells);
  }

  /** The number of points. */
  get size(): number {
    return this.features.shape[0];
  }

  /** The number of features at each point. */
  get channels(): number {
    return this.features.shape[1];
  }

  /** The batch index and the position of each point, as a new [size, 1 + dimension]. */
  coordinates(): Tensor {
    return this.points.coordinates.clone();
  }

  /** Other features at the same points. */
  withFeatures(features: Tensor): TensorField {
    return new TensorField(features, this.points);
  }

  /** The voxels at the rounded-down positions, each with the mean of its points' features. */
  sparse(): SparseTensor {
    return new SparseTensor(reduceRows("mean", this.points.members, this.features), this.points.voxels);
  }

  /** The counts of points, channels and samples, and the dtype. */
  toString(): string {
    const counts = `size=${this.size}, channels=${this.channels}, batchSize=${this.points.voxels.batchSize}`;
    return `TensorField(${counts}, dtype=${this.features.dtype})`;
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }
}
