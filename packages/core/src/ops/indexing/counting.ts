import { type Defaults, readOptions } from "../../checks/options.js";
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

/** The options of `unique` and `uniqueConsecutive`. */
export interface UniqueOptions {
  /** Compares whole entries along this dimension. Default: single elements. */
  dim?: number;
  /** Also gives each input's position in the result. */
  returnInverse?: boolean;
  /** Also gives how often each result occurs. */
  returnCounts?: boolean;
  /** Accepted as in PyTorch. The result of `unique` is always sorted. */
  sorted?: boolean;
}

const bincountKernel = declareKernel("bincount", "counts: out", "values: tensor");

const bincountOp = defineOp<[values: Tensor], { bins: number }>({
  name: "bincount",
  infer: (_, { bins }) => [{ shape: [bins], dtype: "int64" }],
  run: ([out], [values]) => bincountKernel(out, packed(values)),
  gradient: "constant",
});

function coordinatesOfNonzero(x: Tensor): Tensor[] {
  const flat = flatNonzero(x);
  if (x.ndim <= 1) return [flat];
  return contiguousStrides(x.shape).map((stride, dim) =>
    flat.div(stride, { roundingMode: "trunc" }).remainder(x.shape[dim] || 1),
  );
}

/** The coordinates of the non-zero elements, as int64 [count, ndim]. */
export function nonzero(this: Tensor, options?: { asTuple?: false }): Tensor;
/** The coordinates of the non-zero elements, as one int64 vector for each dimension, which `index` takes. */
export function nonzero(this: Tensor, options: { asTuple: true }): Tensor[];
export function nonzero(this: Tensor, options?: { asTuple?: boolean }): Tensor | Tensor[] {
  const { asTuple } = readOptions("nonzero", options, { asTuple: false });
  const coordinates = coordinatesOfNonzero(this);
  if (asTuple) return coordinates;
  return this.ndim > 0 ? stack(coordinates, 1) : filledLike(this, 0, [coordinates[0].numel(), 0], "int64");
}

/** The coordinates of the non-zero elements, as int64 [count, ndim]. */
export function argwhere(this: Tensor): Tensor {
  return this.nonzero();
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

function distinct(op: "unique" | "uniqueConsecutive", x: Tensor, options?: UniqueOptions): Tensor | Tensor[] {
  const defaults = { dim: undefined, returnInverse: false, returnCounts: false };
  const known = (op === "unique" ? { ...defaults, sorted: true } : defaults) as Defaults<UniqueOptions>;
  const { dim, returnInverse, returnCounts } = readOptions(op, options, known);
  const input = dim === undefined || x.ndim === 0 ? x.detach().flatten() : x.detach();
  const along = normalizeDim(op, dim ?? 0, input.ndim);
  const count = input.shape[along];
  const rows = input.movedim(along, 0).reshape([count, countElements(input.shape.toSpliced(along, 1))]);
  const order = op === "unique" ? lexicalOrder(rows) : range(rows, count);
  const sorted = rows.indexSelect(0, order);
  const differs = sorted
    .slice(0, { start: 1 })
    .ne(sorted.slice(0, { stop: -1 }))
    .any(1);
  const isFirst = cat([filledLike(x, true, [Math.min(1, count)], "bool"), differs]);
  const values = input.indexSelect(along, order.maskedSelect(isFirst));
  if (!returnInverse && !returnCounts) return values;
  const groups = isFirst.cumsum(0).sub(1);
  const inverse = filledLike(order, 0)
    .scatter_(0, order, groups)
    .view(dim === undefined ? x.shape : [count]);
  return [values, ...(returnInverse ? [inverse] : []), ...(returnCounts ? [groups.bincount()] : [])];
}

/** The distinct values, sorted. */
export function unique(
  this: Tensor,
  options?: { dim?: number; returnInverse?: false; returnCounts?: false; sorted?: boolean },
): Tensor;
/** The distinct values, sorted, followed by the inverse and the counts if asked for. */
export function unique(
  this: Tensor,
  options: UniqueOptions & ({ returnInverse: true } | { returnCounts: true }),
): Tensor[];
export function unique(this: Tensor, options?: UniqueOptions): Tensor | Tensor[] {
  return distinct("unique", this, options);
}

/** The first value of each run of equal ones. */
export function uniqueConsecutive(
  this: Tensor,
  options?: { dim?: number; returnInverse?: false; returnCounts?: false },
): Tensor;
/** The first value of each run of equal ones, followed by the inverse and the counts if asked for. */
export function uniqueConsecutive(
  this: Tensor,
  options: Omit<UniqueOptions, "sorted"> & ({ returnInverse: true } | { returnCounts: true }),
): Tensor[];
export function uniqueConsecutive(this: Tensor, options?: UniqueOptions): Tensor | Tensor[] {
  return distinct("uniqueConsecutive", this, options);
}
