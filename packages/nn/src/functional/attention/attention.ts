import type { Shape, Tensor } from "@x/core";
import {
  attend,
  broadcastShapes,
  checkFloating,
  checkNumber,
  checkRange,
  checkTensor,
  commonDType,
  countElements,
  drawDropout,
  formatShape,
  readOptions,
  sameShape,
} from "@x/core/internal";
import { checkBroadcastsTo, checkRank } from "../../checks.js";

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

const OP = "scaledDotProductAttention";

const broadcastAll = (shapes: readonly Shape[]): Shape => shapes.reduce((a, b) => broadcastShapes(OP, a, b));

/** The size of dimension -3, which a matrix lacks. */
const headsOf = (x: Tensor): number => x.shape.at(-3) ?? 1;

/** How many heads the result has, and how many the key and the value are given. */
function countHeads(query: Tensor, key: Tensor, value: Tensor, enableGqa: boolean): [heads: number, shared: number] {
  const inputs = [query, key, value];
  if (enableGqa) for (const input of inputs) checkRank(OP, "each input of enableGqa", input, 3, Infinity);
  const [heads] = enableGqa ? [headsOf(query)] : broadcastAll(inputs.map((input) => [headsOf(input)]));
  for (const present of [key, value].map(headsOf)) {
    if (present !== heads && heads % present !== 0)
      throw new RangeError(`${OP}: ${present} heads cannot be shared among ${heads} query heads`);
  }
  return [heads, heads > 0 && headsOf(key) === headsOf(value) ? headsOf(key) : heads];
}

/** `input` as [batch, heads, rows, columns], with the dimensions `leading` joined into the batch. */
function asHeads(input: Tensor, leading: Shape, heads: number): Tensor {
  const present = headsOf(input);
  const repeated = present === heads || present === 1 ? input : input.repeatInterleave(heads / present, -3);
  const matrices = [heads, ...input.shape.slice(-2)];
  const shape = [countElements(leading), ...matrices];
  return sameShape(repeated.shape, shape) ? repeated : repeated.expand([...leading, ...matrices]).reshape(shape);
}

/** Checks a mask, and joins its leading dimensions as those of the inputs are joined. */
function readMask(mask: Tensor, scores: Shape, leading: Shape): Tensor {
  if (checkBroadcastsTo(OP, "attnMask", mask, scores).dtype !== "bool")
    checkFloating(OP, mask, "attnMask, unless it is bool,");
  if (mask.ndim <= 3 || leading.length === 1) return mask;
  const isShared = countElements(mask.shape.slice(0, -3)) === 1;
  return isShared ? mask.reshape(mask.shape.slice(-3)) : asHeads(mask, leading, headsOf(mask));
}

/** softmax(query · keyᵀ · scale) · value, for a query [..., L, E], a key [..., S, E] and a value [..., S, V]. */
export function scaledDotProductAttention(
  query: Tensor,
  key: Tensor,
  value: Tensor,
  options?: AttentionOptions,
): Tensor {
  const settings = readOptions(OP, options, DEFAULTS);
  commonDType(
    OP,
    checkFloating(OP, query, "the query"),
    checkTensor(OP, key, "the key"),
    checkTensor(OP, value, "the value"),
  );
  const shapes = [query, key, value].map((x) => checkRank(OP, "each input", x, 2, Infinity).shape);
  if (query.shape.at(-1) !== key.shape.at(-1) || key.shape.at(-2) !== value.shape.at(-2)) {
    throw new RangeError(
      `${OP}: expected [..., L, E], [..., S, E] and [..., S, V], got ${shapes.map(formatShape).join(", ")}`,
    );
  }
  const [heads, shared] = countHeads(query, key, value, settings.enableGqa);
  const leading = broadcastAll(shapes.map((shape) => shape.slice(0, -3)));
  const [length, features] = query.shape.slice(-2);
  const rows = shapes.some((shape) => shape.length > 2) ? [...leading, heads, length] : [length];
  const mask = settings.attnMask ? readMask(settings.attnMask, [...rows, key.shape[key.ndim - 2]], leading) : null;
  const output = attend(
    asHeads(query, leading, heads),
    asHeads(key, leading, shared),
    asHeads(value, leading, shared),
    mask,
    {
      scale: checkNumber(OP, "scale", settings.scale ?? (features || 1) ** -0.5),
      isCausal: settings.isCausal,
      dropout: drawDropout(checkRange(OP, "dropoutP", settings.dropoutP, 0, 1)),
    },
  );
  return leading.length === 1 ? output : output.reshape([...rows, output.shape[3]]);
}
