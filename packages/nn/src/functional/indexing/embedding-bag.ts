import { arange, searchsorted, type Tensor } from "@x/core";
import {
  checkChoice,
  checkFloating,
  commonDType,
  filledLike,
  inFullPrecision,
  readOptions,
  requireAll,
} from "@x/core/internal";
import { checkIndices, checkIntegral, checkRank, checkShapeIs } from "../../checks.js";
import { type EmbeddingLookupOptions, embedding, LOOKUP_DEFAULTS, resolvePaddingIdx } from "./embedding.js";
import { pad } from "./padding.js";

/** The options that `embeddingBag` shares with its layer. The row `paddingIdx` is left out of every bag. */
export interface BagOptions extends EmbeddingLookupOptions {
  /** How the rows of a bag are combined. Default `"mean"`. */
  mode?: "sum" | "mean" | "max";
  /** Whether `offsets` ends with the position at which the last bag ends. Default false. */
  includeLastOffset?: boolean;
}

/** What describes the bags of one call. */
export interface BagContents {
  /** For a vector as the input: the position at which each bag starts. */
  offsets?: Tensor;
  /** In the mode `"sum"`: a factor for each element of the input. */
  perSampleWeights?: Tensor;
}

/** The defaults of `BagOptions`. */
export const BAG_DEFAULTS = { ...LOOKUP_DEFAULTS, mode: "mean", includeLastOffset: false } as const;

/** The defaults of `BagContents`. */
export const CONTENTS_DEFAULTS = { offsets: undefined, perSampleWeights: undefined } as const;

/** Returns `mode`, or throws unless it is one of a bag's. */
export function checkBagMode(op: string, mode: unknown): "sum" | "mean" | "max" {
  return checkChoice(op, "mode", mode, ["sum", "mean", "max"]);
}

/** The bag of each element, and the number of bags. Elements that belong to none get that number. */
function assignBags(op: string, input: Tensor, offsets: Tensor | undefined, hasLast: boolean): [Tensor, number] {
  const places = arange(input.numel(), { device: input.device });
  if ((input.ndim === 2) !== (offsets === undefined)) {
    throw new TypeError(`${op}: expected a matrix whose rows are bags, or a vector with offsets`);
  }
  if (offsets === undefined) return [places.floorDivide(input.shape[1] || 1), input.shape[0]];
  const starts = checkRank(op, "offsets", checkIntegral(op, "offsets", offsets), 1);
  const count = starts.numel() - Number(hasLast);
  if (count < 0 || (starts.numel() === 0 && input.numel() > 0)) throw new RangeError(`${op}: offsets is empty`);
  const rule = `${op}: offsets must rise from 0 to at most ${input.numel()}`;
  requireAll(starts.slice(0, { stop: 1 }).eq(0), rule);
  requireAll(starts.diff({ append: filledLike(starts, input.numel(), [1]) }).ge(0), rule);
  return [searchsorted(starts.slice(0, { start: 1 }), places, { right: true }), count];
}

/** The largest of each bag. As in PyTorch, the first of several gets the whole gradient. */
function maxima(rows: Tensor, bags: Tensor, shape: number[]): Tensor {
  const [length] = rows.shape;
  const best = filledLike(rows, -Infinity, shape).indexReduce(0, bags, rows.detach(), "amax");
  const hasLost = rows.ne(best.indexSelect(0, bags)).logicalAnd(rows.eq(rows));
  const places = arange(length, { device: rows.device }).unsqueeze(1).maskedFill(hasLost, length);
  const winners = filledLike(places, length, shape).indexReduce(0, bags, places, "amin");
  return pad(rows, [0, 0, 0, 1]).gather(0, winners);
}

/** The sum, mean or maximum of each bag of the rows of `weight` that `input` names. An empty bag gives zeros. */
export function embeddingBag(input: Tensor, weight: Tensor, options?: BagOptions & BagContents): Tensor {
  const op = "embeddingBag";
  const settings = readOptions(op, options, { ...BAG_DEFAULTS, ...CONTENTS_DEFAULTS });
  const { mode, includeLastOffset, offsets, perSampleWeights: factors, ...lookup } = settings;
  const [size, width] = checkRank(op, "the weight", checkFloating(op, weight, "the weight"), 2).shape;
  const ids = checkIndices(op, "the input", checkRank(op, "the input", input, 1, 2), size).flatten();
  if (checkBagMode(op, mode) !== "sum" && factors !== undefined) {
    throw new TypeError(`${op}: only the mode "sum" takes perSampleWeights`);
  }
  if (factors !== undefined) commonDType(op, weight, checkShapeIs(op, "perSampleWeights", factors, input.shape));
  const [assigned, count] = assignBags(op, input, offsets, includeLastOffset);
  const paddingIdx = resolvePaddingIdx(op, lookup.paddingIdx, size);
  const bags = paddingIdx === undefined ? assigned : assigned.maskedFill(ids.eq(paddingIdx), count);
  return inFullPrecision(embedding(ids, weight, lookup), (rows) => {
    if (mode === "max") return maxima(rows, bags, [count + 1, width]).narrow(0, 0, count);
    const terms = factors === undefined ? rows : rows.mul(factors.flatten().unsqueeze(1));
    const zeros = filledLike(rows, 0, [count + 1, width]);
    const sums = zeros.indexAdd(0, bags, terms).narrow(0, 0, count);
    if (mode === "sum") return sums;
    const lengths = filledLike(bags, 0, [count + 1]).indexAdd_(0, bags, filledLike(bags, 1));
    return sums.div(lengths.narrow(0, 0, count).clamp({ min: 1 }).unsqueeze(1));
  });
}
