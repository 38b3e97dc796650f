import { describe, readOptions } from "../../checks/options.js";
import { checkInteger } from "../../checks/values.js";
import { formatShape, type Shape, sameShape } from "../../tensor/shape.js";
import type { Tensor } from "../../tensor/tensor.js";
import { buildLasting, checkBounds, checkCount, MAX_INDEX } from "../indices.js";
import { Pattern } from "../matrix/pattern.js";
import { HashTable } from "./hash-table.js";
import { KernelMap } from "./kernel-map.js";
import { checkOnGrid, readCoordinates } from "./lattice.js";
import { type PerAxis, perAxis, readWindow, type TapOptions, tapOffsets, type Window, windowKey } from "./window.js";

/** The grid that a set of sites lies on. */
export interface CoordinateOptions {
  /** The spacing of the grid, of which every position is a multiple. Default 1. */
  stride?: PerAxis;
  /** The number of samples, some of which may have no sites. Default: the largest batch index plus 1. */
  batchSize?: number;
}

function cached<Key, Value>(
  cache: { get(key: Key): Value | undefined; set(key: Key, value: Value): unknown },
  key: Key,
  build: () => Value,
): Value {
  const value = cache.get(key) ?? buildLasting(build);
  cache.set(key, value);
  return value;
}

/**
 * A fixed set of sites, hashed by their coordinates: a batch index and then a position. It caches the coarser sets
 * and the kernel maps that are derived from it, so every layer and every pass that meets it shares them.
 */
export class CoordinateMap {
  /** The spacing of the grid along each axis. */
  readonly stride: Shape;
  /** The number of samples. */
  readonly batchSize: number;
  /** @internal */
  readonly table: HashTable;
  #source?: CoordinateMap;
  #samples?: Pattern;
  readonly #derived = new Map<string, CoordinateMap>();
  readonly #kernelMaps = new WeakMap<CoordinateMap, Map<string, KernelMap>>();

  /** Holds the distinct rows of an integer [sites, 1 + dimension], in the order in which they first occur. */
  constructor(coordinates: Tensor, options?: CoordinateOptions) {
    const op = "CoordinateMap";
    const { stride, batchSize } = readOptions(op, options, { stride: 1, batchSize: undefined });
    const rows = readCoordinates(op, coordinates);
    this.stride = perAxis(op, "stride", stride, rows.shape[1] - 1, 1);
    checkOnGrid(op, rows, this.stride);
    const samples = rows.select(1, 0);
    const limit = checkCount(op, "samples", checkInteger(op, "batchSize", batchSize ?? MAX_INDEX, 0));
    checkBounds(op, "each batch index", samples, 0, limit - 1);
    this.batchSize = batchSize ?? (samples.numel() === 0 ? 0 : samples.amax().item() + 1);
    this.table = HashTable.of(op, rows);
  }

  /** The number of sites. */
  get size(): number {
    return this.table.keys.shape[0];
  }

  /** The number of axes of a position. */
  get dimension(): number {
    return this.stride.length;
  }

  /** The batch index and the position of each site, as a new int32 [size, 1 + dimension]. */
  coordinates(): Tensor {
    return this.table.keys.clone();
  }

  /** The row of each of the given coordinates, or -1 where there is no site, as int64. */
  indicesOf(coordinates: Tensor): Tensor {
    return this.table.find(readCoordinates("indicesOf", coordinates, this.dimension)).to("int64");
  }

  /** The sites of this map that a window finds around each site of `output`. It is built once. */
  kernelMap(output: CoordinateMap, kernelSize: PerAxis, options?: TapOptions): KernelMap {
    const op = "kernelMap";
    const taps = readOptions(op, options, { dilation: undefined, padding: undefined, region: undefined });
    return this.pairWith(op, output, readWindow(op, this.dimension, kernelSize, taps));
  }

  /** @internal `kernelMap` for a checked window. */
  pairWith(op: string, output: CoordinateMap, window: Window): KernelMap {
    const { keys } = this.checkCompatible(op, output).table;
    const byWindow = cached(this.#kernelMaps, output, () => new Map<string, KernelMap>());
    return cached(byWindow, windowKey(window), () =>
      KernelMap.search(op, this.table, keys, tapOffsets(op, window, this.stride, keys)),
    );
  }

  /** @internal Returns `other`, or throws unless it is a map of this dimension, and of `stride` if that is given. */
  checkCompatible(op: string, other: unknown, stride?: Shape): CoordinateMap {
    if (!(other instanceof CoordinateMap))
      throw new TypeError(`${op}: expected a CoordinateMap, got ${describe(other)}`);
    if (other.dimension !== this.dimension) {
      throw new RangeError(`${op}: expected sites of dimension ${this.dimension}, got ${other.dimension}`);
    }
    if (stride === undefined || sameShape(other.stride, stride)) return other;
    throw new RangeError(`${op}: expected sites of stride ${formatShape(stride)}, got ${formatShape(other.stride)}`);
  }

  /** @internal A row for each sample, whose columns are its sites. */
  get samples(): Pattern {
    this.#samples ??= buildLasting(() => Pattern.ofGroups(this.table.keys.select(1, 0).contiguous(), this.batchSize));
    return this.#samples;
  }

  /** @internal Other sites, which remember the finer maps that led to them. */
  successor(coordinates: Tensor, stride: Shape = this.stride, batchSize: number = this.batchSize): CoordinateMap {
    const map = new CoordinateMap(coordinates, { stride, batchSize });
    map.#source = sameShape(stride, this.stride) ? this.#source : this;
    return map;
  }

  /** @internal `successor`, built once for each `key`. */
  derive(key: string, stride: Shape, coordinates: (own: Tensor) => Tensor): CoordinateMap {
    return cached(this.#derived, `${key};${stride}`, () => this.successor(coordinates(this.table.keys), stride));
  }

  /** @internal This map if it has `stride`, or else the latest one with it that led here. */
  lastWithStride(stride: Shape): CoordinateMap | undefined {
    return sameShape(this.stride, stride) ? this : this.#source?.lastWithStride(stride);
  }
}
