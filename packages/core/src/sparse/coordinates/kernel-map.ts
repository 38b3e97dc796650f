import { declareKernel } from "../../dispatch/kernel.js";
import { stack } from "../../ops/indexing/join.js";
import { allocateLike, type Tensor } from "../../tensor/tensor.js";
import { allocateIndices, buildLasting, checkCount, trim } from "../indices.js";
import { Pattern } from "../matrix/pattern.js";
import type { HashTable, TableArguments } from "./hash-table.js";
import { TABLE } from "./hash-table.js";

type Search = [...TableArguments, sites: Tensor, tapOffsets: Tensor];

const SEARCH = [...TABLE, "sites: tensor", "tapOffsets: tensor"] as const;
const screenKernel = declareKernel("screenNeighbors", "candidates: out", ...SEARCH);
const resolveKernel = declareKernel(
  "resolveNeighbors",
  "offsets: out",
  "indices: out",
  "taps: out",
  "candidates: tensor",
  ...SEARCH,
);

/** Which input site each tap of a window finds, for each output site. Get one from `CoordinateMap.kernelMap`. */
export class KernelMap {
  /** @internal A row for each output site, whose columns are input sites. */
  readonly pattern: Pattern;
  /** @internal The tap of each entry of `pattern`. */
  readonly taps: Tensor;
  #transposed?: KernelMap;

  private constructor(pattern: Pattern, taps: Tensor) {
    this.pattern = pattern;
    this.taps = taps;
  }

  /** @internal Looks up every site plus every offset among the keys of `inputs`. */
  static search(op: string, inputs: HashTable, sites: Tensor, tapOffsets: Tensor): KernelMap {
    const search: Search = [...inputs.arguments, sites, tapOffsets];
    // The filter alone bounds the number of pairs, so that the table is probed only once for each.
    const candidates = allocateLike(sites, [sites.shape[0], Math.ceil(tapOffsets.shape[0] / 32)]);
    const most = checkCount(op, "pairs of sites", screenKernel(candidates, ...search));
    const [offsets, indices, taps] = [sites.shape[0] + 1, most, most].map((length) => allocateIndices(sites, length));
    const size = resolveKernel(offsets, indices, taps, candidates, ...search);
    candidates.dispose();
    return new KernelMap(new Pattern(offsets, trim(indices, size), inputs.keys.shape[0]), trim(taps, size));
  }

  /** The number of pairs of an input site and an output site. */
  get size(): number {
    return this.pattern.entries;
  }

  /** @internal The same pairs with inputs and outputs swapped. */
  get transposed(): KernelMap {
    if (this.#transposed) return this.#transposed;
    const { pattern, order } = this.pattern.transposed;
    const taps = buildLasting(() => this.taps.indexSelect(0, order));
    this.#transposed = new KernelMap(pattern, taps);
    this.#transposed.#transposed = this;
    return this.#transposed;
  }

  /** A new int64 [3, size]: each pair's output row, input row and tap, which counts in the order of a weight's. */
  pairs(): Tensor {
    return stack([this.pattern.rowIndices(), this.pattern.indices, this.taps]).to("int64");
  }
}
