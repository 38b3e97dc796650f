import { describe, readOptions } from "../../checks/options.js";
import { checkInteger } from "../../checks/values.js";
import { formatShape } from "../../tensor/shape.js";
import { checkTensor, Tensor } from "../../tensor/tensor.js";
import { filledLike, range } from "../creation/fill.js";
import { tensor } from "../creation/from-data.js";
import { flatNonzero } from "../indexing/positions.js";

/** The options of `PackedSequence`. */
export interface PackedSequenceOptions {
  /** The original position of each sequence, from the longest to the shortest. */
  sortedIndices?: Tensor | null;
  /** The inverse of `sortedIndices`, which is derived if left out. */
  unsortedIndices?: Tensor | null;
}

/** Sequences of different lengths without padding: all first steps, then all second steps, and so on. */
export class PackedSequence {
  /** The steps, [total length, …]. */
  readonly data: Tensor;
  /** How many sequences reach each step, as int64. */
  readonly batchSizes: Tensor;
  /** The original position of each sequence, longest first; null if they came sorted. */
  readonly sortedIndices: Tensor | null;
  /** The inverse of `sortedIndices`. */
  readonly unsortedIndices: Tensor | null;

  constructor(data: Tensor, batchSizes: Tensor, options?: PackedSequenceOptions) {
    const op = "PackedSequence";
    const { sortedIndices, unsortedIndices } = readOptions(op, options, { sortedIndices: null, unsortedIndices: null });
    this.data = checkTensor(op, data, "data");
    this.batchSizes = checkTensor(op, batchSizes, "batchSizes");
    this.sortedIndices = sortedIndices && checkTensor(op, sortedIndices, "sortedIndices");
    this.unsortedIndices = unsortedIndices
      ? checkTensor(op, unsortedIndices, "unsortedIndices")
      : (sortedIndices?.argsort() ?? null);
  }

  /** The same sequences with `data` converted as by `Tensor.to`. */
  to(target: Parameters<Tensor["to"]>[0]): PackedSequence {
    const data = this.data.to(target);
    const [sortedIndices, unsortedIndices] = [this.sortedIndices, this.unsortedIndices].map((indices) =>
      indices?.to(data.device),
    );
    return new PackedSequence(data, this.batchSizes, { sortedIndices, unsortedIndices });
  }
}

/** Packs a padded [steps, batch, …] tensor. Unless `enforceSorted` is false, `lengths` must not increase. */
export function packPaddedSequence(
  input: Tensor,
  lengths: Tensor | readonly number[],
  options?: { batchFirst?: boolean; enforceSorted?: boolean },
): PackedSequence {
  const op = "packPaddedSequence";
  const { batchFirst, enforceSorted } = readOptions(op, options, { batchFirst: false, enforceSorted: true });
  const given = (lengths instanceof Tensor ? lengths : tensor(lengths, { dtype: "int64" })).to("int64");
  const steps = checkTensor(op, input).ndim > 1 && batchFirst ? input.transpose(0, 1) : input;
  if (steps.ndim < 2 || given.ndim !== 1 || given.numel() !== steps.shape[1] || given.numel() === 0) {
    throw new RangeError(`${op}: lengths of shape ${formatShape(given.shape)} do not fit ${formatShape(input.shape)}`);
  }
  const { values: sorted, indices } = given.sort({ descending: true });
  const [longest, shortest] = [0, -1].map((index) => sorted.select(0, index).item());
  if (shortest < 1 || longest > steps.shape[0])
    throw new RangeError(`${op}: lengths must lie in 1 to ${steps.shape[0]}`);
  if (enforceSorted && !sorted.equal(given))
    throw new RangeError(`${op}: lengths must not increase, unless enforceSorted is false`);
  const present = range(input, longest).unsqueeze(1).lt(sorted);
  const data = steps.indexSelect(1, indices).flatten({ endDim: 1 }).indexSelect(0, flatNonzero(present));
  return new PackedSequence(data, present.sum(1), { sortedIndices: enforceSorted ? null : indices });
}

/** Undoes `packPaddedSequence`: gives the padded tensor and the int64 lengths, in the original order. */
export function padPackedSequence(
  sequence: PackedSequence,
  options?: { batchFirst?: boolean; paddingValue?: number; totalLength?: number },
): [padded: Tensor, lengths: Tensor] {
  const op = "padPackedSequence";
  if (!(sequence instanceof PackedSequence))
    throw new TypeError(`${op}: expected a PackedSequence, got ${describe(sequence)}`);
  const { data, batchSizes, unsortedIndices } = sequence;
  const longest = batchSizes.numel();
  const { batchFirst, paddingValue, totalLength } = readOptions(op, options, {
    batchFirst: false,
    paddingValue: 0,
    totalLength: longest,
  });
  const grid = [checkInteger(op, "totalLength", totalLength, longest), batchSizes.amax().item()];
  const present = range(data, grid[1]).lt(batchSizes.unsqueeze(1));
  const features = data.shape.slice(1);
  const rows = flatNonzero(present)
    .reshape([-1, ...features.map(() => 1)])
    .expand(data.shape);
  const padded = filledLike(data, paddingValue, [grid[0] * grid[1], ...features])
    .scatter(0, rows, data)
    .unflatten(0, grid);
  const restore = (sorted: Tensor, dim: number): Tensor =>
    unsortedIndices ? sorted.indexSelect(dim, unsortedIndices) : sorted;
  return [batchFirst ? restore(padded, 1).transpose(0, 1) : restore(padded, 1), restore(present.sum(0), 0)];
}
