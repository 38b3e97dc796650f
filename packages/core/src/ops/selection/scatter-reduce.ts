// Writes that combine all the values which meet at one position.

import { readOptions } from "../../checks/options.js";
import { checkChoice } from "../../checks/values.js";
import { apply } from "../../dispatch/apply.js";
import { defineOp, type Op } from "../../dispatch/op.js";
import { normalizeDim } from "../../tensor/shape.js";
import type { Tensor } from "../../tensor/tensor.js";
import { filledLike } from "../creation/fill.js";
import { assign } from "../elementwise/copy.js";
import { inFullPrecision } from "../elementwise/precision.js";
import { where } from "../elementwise/where.js";
import { cat } from "../indexing/join.js";
import { checkEntries, checkPositions, checkSource, prepareScatter, spreadAlong } from "../indexing/positions.js";
import { checkIndexRange } from "../indexing/range-checks.js";
import { pairsApart, scanByDoubling } from "../reduction/doubling.js";
import type { Along } from "../reduction/lines.js";

/** How the values that meet at one position are combined. */
export type ScatterReduction = "sum" | "prod" | "mean" | "amax" | "amin";

/** The options of `scatterReduce` and `indexReduce`. */
export interface ScatterReduceOptions {
  /** Whether the value that was at a position takes part. One that nothing is sent to always stays. Default true. */
  includeSelf?: boolean;
}

type Inputs = [input: Tensor, index: Tensor, source: Tensor];

/** `index` without the repeats that `expand` gave it outside `dim`, which need not be sorted again. */
function withoutRepeats(index: Tensor, dim: number): Tensor {
  return index.strides.reduce((part, stride, at) => (stride === 0 && at !== dim ? part.narrow(at, 0, 1) : part), index);
}

/** Sorts the values by their position, and combines each run. No position is then written twice, on any device. */
function combineRuns([input, index, source]: Inputs, dim: number, method: "mul" | "maximum" | "minimum"): Tensor {
  const { values: keys, indices: order } = withoutRepeats(index, dim).sort(dim);
  const isSameRun = (reach: number): Tensor => {
    const [earlier, later] = pairsApart(keys, dim, reach);
    return earlier.eq(later);
  };
  const running = scanByDoubling(source.gather(dim, order.expand(source.shape)), dim, (earlier, later, reach) =>
    where(isSameRun(reach), earlier, method === "mul" ? filledLike(later, 1, []) : later)[method](later),
  );
  const totals = input.gather(dim, keys.expand(source.shape))[method](running);
  // All but the last of a run go to a spare position, which is then cut off.
  const size = input.shape[dim];
  const goesOn = cat([isSameRun(1), filledLike(keys, false, keys.shape.with(dim, 1), "bool")], dim);
  const widened = cat([input, filledLike(input, 0, input.shape.with(dim, 1))], dim);
  return widened.scatter(dim, keys.maskedFill(goesOn, size).expand(source.shape), totals).narrow(dim, 0, size).clone();
}

function extremumOp(name: string, method: "maximum" | "minimum"): Op<Inputs, Along> {
  return defineOp<Inputs, Along>({
    name,
    decompose: (inputs, { dim }) => [combineRuns(inputs, dim, method)],
    saves: () => ({ inputs: [true, true, true], outputs: [true] }),
    // Ties share the gradient.
    gradient([grad], { inputs: [input, index, source], outputs: [best] }, { dim }) {
      const [stayed, won] = [input.eq(best), source.eq(best.gather(dim, index))].map((flags) => flags.to(grad.dtype));
      const shares = grad.div(stayed.scatterAdd(dim, index, won));
      return [shares.mul(stayed), null, shares.gather(dim, index).mul(won)];
    },
  });
}

const COMBINING_OPS = {
  amax: extremumOp("scatterAmax", "maximum"),
  amin: extremumOp("scatterAmin", "minimum"),
  prod: defineOp<Inputs, Along>({
    name: "scatterProd",
    decompose: (inputs, { dim }) => [combineRuns(inputs, dim, "mul")],
    gradient: "decomposed",
  }),
};

const NEUTRAL: Record<ScatterReduction, number> = { sum: 0, prod: 1, mean: 0, amax: -Infinity, amin: Infinity };

function combine([input, index, source]: Inputs, dim: number, reduce: ScatterReduction, includeSelf: boolean): Tensor {
  // Integers have no infinity, but any one of the values leaves their extremum as it is.
  const neutral = input.isFloatingPoint() || Number.isFinite(NEUTRAL[reduce]) ? NEUTRAL[reduce] : source;
  const start = includeSelf ? input : input.scatter(dim, index, neutral);
  if (reduce !== "sum" && reduce !== "mean" && index.numel() > 0) {
    return apply(COMBINING_OPS[reduce], [start, index, source], { dim })[0];
  }
  const sums = start.scatterAdd(dim, index, source);
  if (reduce !== "mean") return sums;
  const counts = filledLike(index, Number(includeSelf), input.shape)
    .scatterAdd_(dim, index, filledLike(index, 1, []).expand(index.shape))
    .clamp({ min: 1 });
  return sums.div(counts, { roundingMode: input.isFloatingPoint() ? null : "floor" });
}

function reduceInto(op: string, inputs: Inputs, dim: number, reduce: unknown, options?: ScatterReduceOptions): Tensor {
  const { includeSelf } = readOptions(op, options, { includeSelf: true });
  const reduction = checkChoice(op, "reduce", reduce, ["sum", "prod", "mean", "amax", "amin"]);
  const [input, index, source] = inputs.map((x) => (x.ndim === 0 ? x.unsqueeze(0) : x));
  checkIndexRange(op, "the index", index.numel() > 0 ? withoutRepeats(index, dim) : index, input.shape[dim]);
  const result = inFullPrecision(input, (wide) =>
    combine([wide, index, source.to(wide.dtype)], dim, reduction, includeSelf),
  );
  return result.view(inputs[0].shape);
}

/** As `scatter`, but combines the values that meet at one position. The mean of integers is rounded down. */
export function scatterReduce(
  this: Tensor,
  dim: number,
  index: Tensor,
  source: Tensor,
  reduce: ScatterReduction,
  options?: ScatterReduceOptions,
): Tensor {
  const op = "scatterReduce";
  const operands = prepareScatter(op, this, dim, index, checkSource(op, this, source));
  return reduceInto(op, [this, ...operands], normalizeDim(op, dim, this.ndim), reduce, options);
}

/** `scatterReduce`, in place. */
export function scatterReduce_(
  this: Tensor,
  dim: number,
  index: Tensor,
  source: Tensor,
  reduce: ScatterReduction,
  options?: ScatterReduceOptions,
): Tensor {
  return assign("scatterReduce_", this, this.clone().scatterReduce(dim, index, source, reduce, options));
}

/** As `indexCopy`, but combines the entries that meet at one position. The mean of integers is rounded down. */
export function indexReduce(
  this: Tensor,
  dim: number,
  index: Tensor,
  source: Tensor,
  reduce: ScatterReduction,
  options?: ScatterReduceOptions,
): Tensor {
  const op = "indexReduce";
  const at = normalizeDim(op, dim, this.ndim);
  const positions = checkPositions(op, this, index);
  const entries = checkEntries(op, this, at, positions, source);
  return reduceInto(op, [this, spreadAlong(positions, at, entries.shape), entries], at, reduce, options);
}
