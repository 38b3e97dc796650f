import { ones, type Tensor } from "@x/core";
import {
  checkFloating,
  checkNumber,
  checkRange,
  checkTensor,
  commonDType,
  formatShape,
  inFullPrecision,
  readOptions,
} from "@x/core/internal";
import { checkBroadcastsTo, checkRank } from "../../checks.js";
import { dropout } from "../random/dropout.js";

/** The options of `scaledDotProductAttention`. */
export interface AttentionOptions {
  /** Broadcasts to [..., L, S]. As bool it is true where a query may attend, and as floats it is added to the scores. */
  attnMask?: Tensor | null;
  /** The probability of dropping a weight. It applies whatever the mode. Default 0. */
  dropoutP?: number;
  /** Lets query i attend only to the keys up to i. Default false. */
  isCausal?: boolean;
  /** The factor on the scores. Default 1 / √E. */
  scale?: number;
  /** Lets runs of query heads (dimension -3) share one head of the keys and values. Default false. */
  enableGqa?: boolean;
}

const DEFAULTS = { attnMask: null, dropoutP: 0, isCausal: false, scale: undefined, enableGqa: false } as const;

/** How much each query takes of each key, [..., L, S]. A query with every key masked takes nothing. */
export function attentionWeights(op: string, query: Tensor, key: Tensor, options: AttentionOptions): Tensor {
  const { attnMask, dropoutP = 0, isCausal, scale = (query.shape[query.ndim - 1] || 1) ** -0.5 } = options;
  let scores = query.mul(checkNumber(op, "scale", scale)).matmul(key.transpose(-2, -1));
  if (isCausal) {
    const later = ones(scores.shape.slice(-2), { dtype: "bool", device: scores.device }).triu({ diagonal: 1 });
    scores = scores.maskedFill(later, -Infinity);
  }
  const p = checkRange(op, "dropoutP", dropoutP, 0, 1);
  if (!attnMask) return dropout(scores.softmax(-1), { p });

  checkBroadcastsTo(op, "attnMask", attnMask, scores.shape);
  if (attnMask.dtype === "bool") scores = scores.maskedFill(attnMask.logicalNot(), -Infinity);
  else scores = scores.add(checkFloating(op, attnMask, "attnMask, unless it is bool,").to(scores.dtype));
  const unseeing = scores.eq(-Infinity).all({ dim: -1, keepdim: true });
  return dropout(scores.maskedFill(unseeing, 0).softmax(-1).maskedFill(unseeing, 0), { p });
}

function shareHeads(op: string, query: Tensor, shared: Tensor): Tensor {
  const [wanted, present] = [query, shared].map(
    (x) => checkRank(op, "each input of enableGqa", x, 3, Infinity).shape[x.ndim - 3],
  );
  if (wanted % present === 0) return shared.repeatInterleave(wanted / present, -3);
  throw new RangeError(`${op}: ${present} heads cannot be shared among ${wanted} query heads`);
}

/** softmax(query · keyᵀ · scale) · value, for a query [..., L, E], a key [..., S, E] and a value [..., S, V]. */
export function scaledDotProductAttention(
  query: Tensor,
  key: Tensor,
  value: Tensor,
  options?: AttentionOptions,
): Tensor {
  const op = "scaledDotProductAttention";
  const settings = readOptions(op, options, DEFAULTS);
  commonDType(
    op,
    checkFloating(op, query, "the query"),
    checkTensor(op, key, "the key"),
    checkTensor(op, value, "the value"),
  );
  const shapes = [query, key, value].map((x) => checkRank(op, "each input", x, 2, Infinity).shape);
  if (query.shape.at(-1) !== key.shape.at(-1) || key.shape.at(-2) !== value.shape.at(-2)) {
    throw new RangeError(
      `${op}: expected [..., L, E], [..., S, E] and [..., S, V], got ${shapes.map(formatShape).join(", ")}`,
    );
  }
  return inFullPrecision(query, (queries) => {
    const [keys, values] = [key, value].map((x) =>
      (settings.enableGqa ? shareHeads(op, query, x) : x).to(queries.dtype),
    );
    return attentionWeights(op, queries, keys, settings).matmul(values);
  });
}
