import { readOptions } from "../../checks/options.js";
import { checkInteger } from "../../checks/values.js";
import { apply } from "../../dispatch/apply.js";
import { declareKernel } from "../../dispatch/kernel.js";
import { defineOp } from "../../dispatch/op.js";
import { packed } from "../../dispatch/operands.js";
import { contiguousStrides, countElements, formatShape, normalizeDim, sameShape } from "../../tensor/shape.js";
import { checkTensor, type Tensor } from "../../tensor/tensor.js";
import { filledLike, range } from "../creation/fill.js";
import { cat, stack } from "./join.js";
import { flatNonzero } from "./positions.js";

/** The options of `bincount`. */
export interface BincountOptions {
  /** One weight for each element, summed in place of counting. */
  weights?: Tensor;
  /** The least number of bins. Default 0. */
  minlength?: number;
}

/** The options of `unique`. */
export interface UniqueOptions {
  /** Compares whole entries along this dimension. Default: single elements. */
  dim?: number;
  /** Also gives each input's position in the result. */
  returnInverse?: boolean;
  /** Also gives how often each result occurs. */
  returnCounts?: boolean;
}

const bincountKernel = declareKernel("bincount", "counts: out", "values: tensor");

const bincountOp = defineOp<[values: Tensor], { bins: number }>({
  name: "bincount",
  infer: (_, { bins }) => [{ shape: [bins], dtype: "int64" }],
  run: ([out], [values]) => bincountKernel(out, packed(values)),
  gradient: "constant",
});

/** The coordinates of the non-zero elements, as int64 [count, ndim]. */
export function nonzero(this: Tensor): Tensor {
  const flat = flatNonzero(this);
  if (this.ndim === 0) return filledLike(flat, 0, [flat.numel(), 0]);
  const coordinate = (stride: number, dim: number): Tensor =>
    flat.div(stride, { roundingMode: "trunc" }).remainder(this.shape[dim] || 1);
  return stack(contiguousStrides(this.shape).map(coordinate), 1);
}

/** How often each of 0, 1, 2, … occurs in a vector of non-negative integers. */
export function bincount(this: Tensor, options?: BincountOptions): Tensor {
  const { weights, minlength } = readOptions("bincount", options, { weights: undefined, minlength: 0 });
  const empty = this.numel() === 0;
  if (this.ndim !== 1 || (!empty && (this.isFloatingPoint() || this.dtype === "bool" || this.amin().item() < 0))) {
    throw new RangeError(
      `bincount: expected a vector of non-negative integers, got ${this.dtype} ${formatShape(this.shape)}`,
    );
  }
  const values = this.to("int64");
  const bins = Math.max(checkInteger("bincount", "minlength", minlength, 0), empty ? 0 : values.amax().item() + 1);
  if (weights === undefined) return apply(bincountOp, [values], { bins })[0];
  if (!sameShape(checkTensor("bincount", weights, "weights").shape, this.shape)) {
    throw new RangeError(
      `bincount: expected weights of shape ${formatShape(this.shape)}, got ${formatShape(weights.shape)}`,
    );
  }
  const terms = weights.dtype === "float32" ? weights : weights.to("float64");
  return filledLike(terms, 0, [bins]).indexAdd_(0, values, terms);
}

/** The order that sorts the rows of a matrix: a stable sort for each column, from the last. */
function lexicalOrder(rows: Tensor): Tensor {
  const byColumn = (order: Tensor, column: Tensor): Tensor =>
    order.indexSelect(0, column.indexSelect(0, order).argsort());
  return rows.unbind(1).reduceRight(byColumn, range(rows, rows.shape[0]));
}

/** The distinct values, sorted. */
export function unique(this: Tensor, options?: { dim?: number; returnInverse?: false; returnCounts?: false }): Tensor;
/** The distinct values, sorted, followed by the inverse and the counts if asked for. */
export function unique(
  this: Tensor,
  options: UniqueOptions & ({ returnInverse: true } | { returnCounts: true }),
): Tensor[];
export function unique(this: Tensor, options?: UniqueOptions): Tensor | Tensor[] {
  const defaults = { dim: undefined, returnInverse: false, returnCounts: false };
  const { dim, returnInverse, returnCounts } = readOptions("unique", options, defaults);
  const input = dim === undefined || this.ndim === 0 ? this.detach().flatten() : this.detach();
  const along = normalizeDim("unique", dim ?? 0, input.ndim);
  const count = input.shape[along];
  const rows = input.movedim(along, 0).reshape([count, countElements(input.shape.toSpliced(along, 1))]);
  const order = lexicalOrder(rows);
  const sorted = rows.indexSelect(0, order);
  const differs = sorted
    .slice(0, { start: 1 })
    .ne(sorted.slice(0, { stop: -1 }))
    .any(1);
  const isFirst = cat([filledLike(this, true, [Math.min(1, count)], "bool"), differs]);
  const values = input.indexSelect(along, order.maskedSelect(isFirst));
  if (!returnInverse && !returnCounts) return values;
  const groups = isFirst.cumsum(0).sub(1);
  const inverse = filledLike(order, 0)
    .scatter_(0, order, groups)
    .view(dim === undefined ? this.shape : [count]);
  return [values, ...(returnInverse ? [inverse] : []), ...(returnCounts ? [groups.bincount()] : [])];
}
