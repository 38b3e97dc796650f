import { declareKernel } from "../../dispatch/kernel.js";
import { allocateLike, type Tensor } from "../../tensor/tensor.js";
import { allocateIndices, checkCount, trim } from "../indices.js";

/** A hash table as kernels take it. */
export type TableArguments = [keys: Tensor, slots: Tensor, filter: Tensor];

/** Those arguments, in a kernel's declaration. */
export const TABLE = ["keys: tensor", "slots: tensor", "filter: tensor"] as const;

const insertKernel = declareKernel(
  "insertCoordinates",
  "keys: out",
  "slots: out",
  "filter: out",
  "coordinates: tensor",
);
const findKernel = declareKernel("findCoordinates", "rows: out", ...TABLE, "queries: tensor");

/** An open-addressed table from integer coordinates to their row. It lives in tensors, since kernels keep no state. */
export class HashTable {
  private constructor(
    /** The distinct coordinates, int32 [size, width]. */
    readonly keys: Tensor,
    /** Each names a row of `keys`. More than half are empty. */
    private readonly slots: Tensor,
    /** Eight bits a slot, set by the hashes of the keys. Most lookups miss, and end here. */
    private readonly filter: Tensor,
  ) {}

  /** Holds the distinct rows of a contiguous int32 matrix, in the order in which they first occur. */
  static of(op: string, coordinates: Tensor): HashTable {
    const count = checkCount(op, "coordinates", coordinates.shape[0]);
    const capacity = 2 ** Math.ceil(Math.log2(2 * count + 2));
    const [keys, slots] = [allocateLike(coordinates), allocateIndices(coordinates, capacity)];
    const filter = allocateLike(coordinates, [capacity], "uint8");
    const size = insertKernel(keys, slots, filter, coordinates);
    // After many duplicates, a second and smaller table repays its cost in cache misses.
    if (4 * size < count) return HashTable.of(op, keys.narrow(0, 0, size));
    return new HashTable(trim(keys, size), slots, filter);
  }

  get arguments(): TableArguments {
    return [this.keys, this.slots, this.filter];
  }

  /** The row of each query, or -1, as int32. */
  find(queries: Tensor): Tensor {
    const rows = allocateIndices(this.keys, queries.shape[0]);
    findKernel(rows, ...this.arguments, queries);
    return rows;
  }
}
