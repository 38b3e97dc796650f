import { describe, readOptions } from "../../checks/options.js";
import { checkChoice } from "../../checks/values.js";
import type { Device } from "../../device/backend.js";
import type { DType } from "../../device/dtype.js";
import { filledLike } from "../../ops/creation/fill.js";
import { checkMask } from "../../ops/elementwise/where.js";
import { cat } from "../../ops/indexing/join.js";
import { flatNonzero } from "../../ops/indexing/positions.js";
import { formatShape, type Shape, sameShape } from "../../tensor/shape.js";
import { checkFloating, commonDType, type Tensor } from "../../tensor/tensor.js";
import { Pattern } from "../matrix/pattern.js";
import { interpolateSites } from "../points/interpolation.js";
import { PointSet } from "../points/point-set.js";
import type { TensorField } from "../points/tensor-field.js";
import { CoordinateMap, type CoordinateOptions } from "./coordinate-map.js";
import { type DenseGridOptions, gatherCells, scatterCells } from "./dense-grid.js";
import { floorToGrid, readCoordinates } from "./lattice.js";
import { REDUCTIONS, reduceRows, type SparseReduction } from "./reduce-rows.js";
import type { PerAxis } from "./window.js";

/** The options of a `SparseTensor` that is made from coordinates. */
export interface SparseTensorOptions extends CoordinateOptions {
  /** How the features of rows with equal coordinates are merged. Default `"sum"`. */
  duplicates?: SparseReduction;
}

/** One sample of a sparse tensor. */
export interface SparseSample {
  /** The positions of its sites, as int32 [sites, dimension]. */
  coordinates: Tensor;
  /** [sites, channels] */
  features: Tensor;
  /** The row of each of its sites in the whole tensor, as int64. */
  rows: Tensor;
}

/** Returns `features`, or throws unless they are a floating-point matrix with a row for each row of `sites`. */
export function checkFeatures(op: string, features: Tensor, sites: Tensor): Tensor {
  if (checkFloating(op, features, "the features").ndim === 2 && features.shape[0] === sites.shape[0]) return features;
  throw new RangeError(
    `${op}: expected features of shape [${sites.shape[0]}, channels], got ${formatShape(features.shape)}`,
  );
}

/**
 * A batch of grids of any dimension that holds features at some sites, and zeros elsewhere. Gradients flow to
 * `features` through every operation.
 *
 * @example
 * ```ts
 * import { randn, tensor } from "@x/core";
 * import { SparseTensor } from "@x/core/sparse";
 *
 * const sites = tensor([[0, 4, -2], [0, 5, -2], [1, 0, 0]], { dtype: "int32" }); // batch index, then position
 * const x = new SparseTensor(randn([3, 16]), sites);
 * ```
 */
export class SparseTensor {
  /** One row for each site: [size, channels]. */
  readonly features: Tensor;
  /** The sites. Tensors that share this object share its kernel maps. */
  readonly map: CoordinateMap;

  /** Features at the rows of an integer [sites, 1 + dimension]. Sites keep the order in which they first occur. */
  constructor(features: Tensor, coordinates: Tensor, options?: SparseTensorOptions);
  /** Features at the sites of an existing map. */
  constructor(features: Tensor, map: CoordinateMap);
  constructor(features: Tensor, sites: Tensor | CoordinateMap, options?: SparseTensorOptions) {
    const op = "SparseTensor";
    if (sites instanceof CoordinateMap) {
      if (options !== undefined) throw new TypeError(`${op}: a CoordinateMap takes no options`);
      this.features = checkFeatures(op, features, sites.table.keys);
      this.map = sites;
      return;
    }
    const { duplicates, ...grid } = readOptions(op, options, { duplicates: "sum", stride: 1, batchSize: undefined });
    const reduction = checkChoice(op, "duplicates", duplicates, REDUCTIONS);
    const rows = readCoordinates(op, sites);
    this.features = checkFeatures(op, features, rows);
    this.map = new CoordinateMap(rows, grid);
    if (this.map.size < rows.shape[0]) {
      this.features = reduceRows(reduction, Pattern.ofGroups(this.map.table.find(rows), this.map.size), features);
    }
  }

  /** The cells of a dense [batch, channels, …] that are not zero in every channel, in row-major order. */
  static fromDense(dense: Tensor, options?: DenseGridOptions & { stride?: PerAxis }): SparseTensor {
    const op = "SparseTensor.fromDense";
    const { origin, stride } = readOptions(op, options, { origin: 0, stride: 1 });
    return new SparseTensor(...gatherCells(op, dense, origin, stride));
  }

  /** The number of sites. */
  get size(): number {
    return this.map.size;
  }

  /** The number of features at each site. */
  get channels(): number {
    return this.features.shape[1];
  }

  /** The spacing of the grid along each axis. A strided layer widens it, and positions keep their units. */
  get stride(): Shape {
    return this.map.stride;
  }

  /** The batch index and the position of each site, as a new int32 [size, 1 + dimension]. */
  coordinates(): Tensor {
    return this.map.coordinates();
  }

  /** Other features at the same sites, as in `x.withFeatures(x.features.relu())`. */
  withFeatures(features: Tensor): SparseTensor {
    return new SparseTensor(features, this.map);
  }

  /** Converts the features to another floating-point dtype, or moves them and the sites to a device. */
  to(target: DType | Device): SparseTensor {
    const features = this.features.to(target);
    if (features.device === this.features.device) return this.withFeatures(features);
    const { stride, batchSize, table } = this.map;
    return new SparseTensor(features, new CoordinateMap(table.keys.to(features.device), { stride, batchSize }));
  }

  /** The features at each of the given coordinates, and zeros where there is no site. */
  featuresAt(coordinates: Tensor): Tensor {
    const blank = filledLike(this.features, 0, [1, this.channels]);
    return cat([blank, this.features]).indexSelect(0, this.map.indicesOf(coordinates).add(1));
  }

  /**
   * The features at fractional rows of [batch index, …position]: a multilinear blend of the 2^dimension sites around
   * each. An absent site counts as zeros.
   */
  interpolate(coordinates: Tensor): Tensor {
    return interpolateSites("interpolate", this.features, this.map, coordinates);
  }

  /** A field with the points of `field`, each with the features of the site whose cell holds it, or zeros if none does. */
  slice(field: TensorField): TensorField {
    const features = this.#featuresOver("slice", field);
    return field.withFeatures(features);
  }

  /** `slice`, with the field's own features after this tensor's. */
  catSlice(field: TensorField): TensorField {
    const features = this.#featuresOver("catSlice", field);
    commonDType("catSlice", features, field.features);
    return field.withFeatures(cat([features, field.features], 1));
  }

  #featuresOver(op: string, field: TensorField): Tensor {
    const points = field?.points;
    if (!(points instanceof PointSet)) throw new TypeError(`${op}: expected a TensorField, got ${describe(field)}`);
    this.map.checkCompatible(op, points.voxels);
    return this.featuresAt(floorToGrid(points.cells, this.stride));
  }

  /** The sites of each sample, in their order here. A sample without sites gives empty tensors. */
  decompose(): SparseSample[] {
    const { samples, table, batchSize } = this.map;
    if (batchSize === 0) return [];
    const sizes = samples.rowLengths().toArray() as number[];
    const order = samples.indices.to("int64");
    const coordinates = table.keys.slice(1, { start: 1 }).indexSelect(0, order).split(sizes);
    const features = this.features.indexSelect(0, order).split(sizes);
    return order.split(sizes).map((rows, at) => ({ coordinates: coordinates[at], features: features[at], rows }));
  }

  /** Only the sites at which the bool vector `keep` is true. */
  prune(keep: Tensor): SparseTensor {
    if (!sameShape(checkMask("prune", keep).shape, [this.size])) {
      throw new RangeError(`prune: expected a mask of shape [${this.size}], got ${formatShape(keep.shape)}`);
    }
    const rows = flatNonzero(keep);
    return new SparseTensor(
      this.features.indexSelect(0, rows),
      this.map.successor(this.map.table.keys.indexSelect(0, rows)),
    );
  }

  /** The sum with a tensor on the same grid, at the sites of either. */
  add(other: SparseTensor): SparseTensor {
    const theirs = this.map.checkCompatible("add", checkSparse("add", other).map, this.stride);
    commonDType("add", this.features, other.features);
    if (other.channels !== this.channels) {
      throw new RangeError(`add: channels differ: ${this.channels} and ${other.channels}`);
    }
    if (theirs === this.map) return this.withFeatures(this.features.add(other.features));
    const rows = cat([this.map.table.keys, theirs.table.keys]);
    const union = this.map.successor(rows, this.stride, Math.max(this.map.batchSize, theirs.batchSize));
    const groups = Pattern.ofGroups(union.table.find(rows), union.size);
    return new SparseTensor(reduceRows("sum", groups, cat([this.features, other.features])), union);
  }

  /** A dense [batch, channels, …size], by default just large enough. It throws if a site would fall outside. */
  toDense(options?: DenseGridOptions & { size?: PerAxis }): Tensor {
    const { origin, size } = readOptions("toDense", options, { origin: 0, size: undefined });
    return scatterCells("toDense", this.features, this.map, origin, size);
  }

  /** The counts of sites, channels and samples, the stride and the dtype. */
  toString(): string {
    const counts = `size=${this.size}, channels=${this.channels}, batchSize=${this.map.batchSize}`;
    return `SparseTensor(${counts}, stride=${formatShape(this.stride)}, dtype=${this.features.dtype})`;
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }
}

/** Returns `value`, or throws unless it is a sparse tensor. */
export function checkSparse(op: string, value: unknown): SparseTensor {
  if (value instanceof SparseTensor) return value;
  throw new TypeError(`${op}: expected a SparseTensor, got ${describe(value)}`);
}
