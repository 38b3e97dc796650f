import { noGrad, type Tensor, where, zeros } from "@x/core";
import {
  apply,
  checkFloating,
  checkInteger,
  checkPositive,
  checkTensor,
  defineOp,
  filledLike,
  offerGradientRows,
  readOptions,
} from "@x/core/internal";
import { checkIndices, checkRank } from "../../checks.js";

/** The options of `embedding`. */
export interface EmbeddingLookupOptions {
  /** A row that gets no gradient. It counts from the end if negative. */
  paddingIdx?: number;
  /** Shrinks each row that is looked up to at most this norm, in the weight itself. */
  maxNorm?: number;
  /** The p of that norm. Default 2. */
  normType?: number;
  /** Divides each row's gradient by the number of times it is looked up. Default false. */
  scaleGradByFreq?: boolean;
  /** Keeps only the used rows of the gradient, so that `SparseAdam` and plain `SGD` cost by them. Default false. */
  sparse?: boolean;
}

/** The defaults of `EmbeddingLookupOptions`. */
export const LOOKUP_DEFAULTS = {
  paddingIdx: undefined,
  maxNorm: undefined,
  normType: 2,
  scaleGradByFreq: false,
  sparse: false,
} as const;

/** `paddingIdx` as a position among `rows`. */
export function resolvePaddingIdx(op: string, paddingIdx: number | undefined, rows: number): number | undefined {
  if (paddingIdx === undefined) return undefined;
  if (checkInteger(op, "paddingIdx", paddingIdx) >= -rows && paddingIdx < rows) return (paddingIdx + rows) % rows;
  throw new RangeError(`${op}: paddingIdx ${paddingIdx} is out of range for ${rows} rows`);
}

function limitNorms(weight: Tensor, positions: Tensor, maxNorm: number, p: number): void {
  const used = positions.unique();
  const rows = weight.indexSelect(0, used);
  const norms = rows.norm({ p, dim: 1, keepdim: true });
  const limited = where(norms.gt(maxNorm), rows.mul(maxNorm).div(norms.add(1e-7)), rows);
  weight.scatter_(0, used.unsqueeze(1).expand(rows.shape), limited);
}

type GradientOptions = Pick<EmbeddingLookupOptions, "paddingIdx" | "scaleGradByFreq" | "sparse">;

/** What each lookup adds to the gradient of its row. */
function sharesOfRows(grad: Tensor, positions: Tensor, { paddingIdx, scaleGradByFreq }: GradientOptions): Tensor {
  const shares = paddingIdx === undefined ? grad : grad.maskedFill(positions.eq(paddingIdx).unsqueeze(1), 0);
  if (!scaleGradByFreq) return shares;
  const [, places, counts] = positions.unique({ returnInverse: true, returnCounts: true }) as Tensor[];
  return shares.div(counts.indexSelect(0, places).unsqueeze(1));
}

const embeddingOp = defineOp<[weight: Tensor, positions: Tensor], GradientOptions>({
  name: "embedding",
  decompose: ([weight, positions]) => [weight.indexSelect(0, positions)],
  saves: () => ({ inputs: [false, true] }),
  gradient([grad], { inputs: [, positions], edges: [edge] }, options) {
    const values = sharesOfRows(grad, positions, options);
    if (options.sparse && offerGradientRows(edge, { indices: positions, values })) return [null];
    return [filledLike(grad, 0, edge.shape).indexAdd_(0, positions, values)];
  },
});

/** The rows of `weight` that the integers of `input` name, in a new last dimension. */
export function embedding(input: Tensor, weight: Tensor, options?: EmbeddingLookupOptions): Tensor {
  const op = "embedding";
  const { maxNorm, normType, scaleGradByFreq, sparse, ...settings } = readOptions(op, options, LOOKUP_DEFAULTS);
  const [count, width] = checkRank(op, "the weight", weight, 2).shape;
  const paddingIdx = resolvePaddingIdx(op, settings.paddingIdx, count);
  const positions = checkIndices(op, "the input", input, count).flatten();
  if (maxNorm !== undefined) {
    noGrad(() =>
      limitNorms(checkFloating(op, weight, "the weight"), positions, checkPositive(op, "maxNorm", maxNorm), normType),
    );
  }
  const [rows] = apply(embeddingOp, [weight, positions], { paddingIdx, scaleGradByFreq, sparse });
  return rows.view([...input.shape, width]);
}

/** An int64 tensor with a new last dimension, 1 at each class of `input` and 0 elsewhere. */
export function oneHot(
  input: Tensor,
  options?: { /** Default: one more than the largest class. */ numClasses?: number },
): Tensor {
  const op = "oneHot";
  const { numClasses } = readOptions(op, options, { numClasses: -1 });
  const inferred = checkInteger(op, "numClasses", numClasses, -1) === -1;
  if (inferred && checkTensor(op, input).numel() === 0) throw new RangeError(`${op}: an empty input needs numClasses`);
  const classes = checkIndices(op, "the input", input, inferred ? Infinity : numClasses);
  const shape = [...input.shape, inferred ? classes.max().item() + 1 : numClasses];
  return zeros(shape, { dtype: "int64", device: input.device }).scatter_(-1, classes.unsqueeze(-1), 1);
}
