import { describe, readOptions } from "../../checks/options.js";
import { checkChoice, checkNumber } from "../../checks/values.js";
import type { Device } from "../../device/backend.js";
import type { DType } from "../../device/dtype.js";
import { ones, TENSOR_DEFAULTS, type TensorOptions } from "../../ops/creation/factories.js";
import { filledLike, range } from "../../ops/creation/fill.js";
import { cat, stack } from "../../ops/indexing/join.js";
import { flatNonzero } from "../../ops/indexing/positions.js";
import { checkShape, formatShape, type Shape, sameShape } from "../../tensor/shape.js";
import { checkFloating, checkTensor, commonDType, type Tensor } from "../../tensor/tensor.js";
import { checkCount } from "../indices.js";
import { timesDense } from "./dense-product.js";
import { Pattern } from "./pattern.js";
import { type Compressed, timesSparse, transposeCompressed } from "./sparse-product.js";
import { checkMatrixShape, countValues, flatPositions, readPattern, readTriplets } from "./structure.js";
import { type MatrixShape, Triplets } from "./triplets.js";

/** `"coo"` lists entries in any order, and those at one position add up. `"csr"` holds sorted, compressed rows. */
export type SparseLayout = "coo" | "csr";

/**
 * A floating-point matrix that stores only some entries, and is zero elsewhere. Their positions never change.
 * Gradients flow to `values` through every operation, and a result has the layout of its left operand.
 */
export class SparseMatrix {
  /** The number of rows and of columns. */
  readonly shape: MatrixShape;
  /** How the entries are listed. */
  readonly layout: SparseLayout;
  /** The stored entries, as a vector in the order of `indices()`. */
  readonly values: Tensor;
  // A coalesced COO matrix is held as compressed rows too, so that products need no conversion.
  readonly #structure: Pattern | Triplets;

  private constructor(layout: SparseLayout, structure: Pattern | Triplets, values: Tensor) {
    if (!(structure instanceof Pattern || structure instanceof Triplets)) {
      throw new TypeError("SparseMatrix: use SparseMatrix.coo, csr or fromDense to make one");
    }
    this.shape = structure instanceof Pattern ? [structure.rows, structure.columns] : structure.shape;
    this.layout = layout;
    this.values = values;
    this.#structure = structure;
    // Deep comparisons read only own properties, and would otherwise overlook where the entries are.
    Object.defineProperty(this, "positions", { enumerable: true, get: () => this.indices() });
  }

  /** A COO matrix. `indices` is [2, entries]: the rows, then the columns. It is copied, and `values` is shared. */
  static coo(indices: Tensor, values: Tensor, shape: Shape): SparseMatrix {
    const op = "SparseMatrix.coo";
    const triplets = readTriplets(op, indices, countValues(op, values), checkMatrixShape(op, shape));
    return new SparseMatrix("coo", triplets, values);
  }

  /** A CSR matrix, whose row r is the entries from `crowIndices[r]` up to `crowIndices[r + 1]`. `values` is shared. */
  static csr(crowIndices: Tensor, colIndices: Tensor, values: Tensor, shape: Shape): SparseMatrix {
    const op = "SparseMatrix.csr";
    const pattern = readPattern(op, crowIndices, colIndices, countValues(op, values), checkMatrixShape(op, shape));
    return new SparseMatrix("csr", pattern, values);
  }

  /** The non-zero entries of a dense matrix, by default as CSR. */
  static fromDense(dense: Tensor, options?: { layout?: SparseLayout }): SparseMatrix {
    const op = "SparseMatrix.fromDense";
    const layout = checkChoice(op, "layout", readOptions(op, options, { layout: "csr" }).layout, ["coo", "csr"]);
    const [, columns] = checkMatrixShape(op, checkFloating(op, dense).shape);
    const mask = dense.ne(0);
    const positions = flatNonzero(mask);
    checkCount(op, "entries", positions.numel());
    const [offsets, indices] = [totalsBefore(mask.sum(1)), positions.remainder(columns || 1).to("int32")];
    return new SparseMatrix(layout, new Pattern(offsets, indices, columns), dense.flatten().indexSelect(0, positions));
  }

  /** The identity of `n` rows, as CSR. */
  static eye(n: number, options?: TensorOptions): SparseMatrix {
    const op = "SparseMatrix.eye";
    const values = ones(checkMatrixShape(op, [n, n]).slice(1), readOptions(op, options, TENSOR_DEFAULTS));
    checkFloating(op, values, "the dtype");
    return new SparseMatrix("csr", Pattern.ofOnePerRow(range(values, n).to("int32"), n), values);
  }

  /** The number of stored entries, duplicates and stored zeros included. */
  get nnz(): number {
    return this.values.numel();
  }

  /** The type of the values. */
  get dtype(): DType {
    return this.values.dtype;
  }

  /** Where the matrix lives. */
  get device(): Device {
    return this.values.device;
  }

  /** Whether the entries are known to be in row-major order, with no position repeated. */
  get isCoalesced(): boolean {
    return this.#structure instanceof Pattern;
  }

  /** The row and the column of each entry, as a new int64 [2, nnz]. */
  indices(): Tensor {
    return stack(this.#positions()).to("int64");
  }

  /** Where each row starts among the entries, and then `nnz`, as a new int64 vector. The matrix must be coalesced. */
  crowIndices(): Tensor {
    if (this.#structure instanceof Pattern) return this.#structure.offsets.to("int64");
    throw new TypeError("crowIndices: the entries are not sorted by row; call toCsr() first");
  }

  /** The column of each entry, as a new int64 vector. */
  colIndices(): Tensor {
    return (this.#structure instanceof Pattern ? this.#structure.indices : this.#structure.columns).to("int64");
  }

  /** Other values at the same positions. All that was worked out about the positions is shared. */
  withValues(values: Tensor): SparseMatrix {
    if (countValues("withValues", values) === this.nnz) return new SparseMatrix(this.layout, this.#structure, values);
    throw new RangeError(`withValues: expected ${this.nnz} values, got ${values.numel()}`);
  }

  /** Converts the values to another floating-point dtype, or moves the matrix to a device. */
  to(target: DType | Device): SparseMatrix {
    const values = checkFloating("to", this.values.to(target), "a sparse matrix");
    const { device } = values;
    if (device === this.device) return this.withValues(values);
    const own = this.#structure;
    const moved =
      own instanceof Pattern
        ? new Pattern(own.offsets.to(device), own.indices.to(device), own.columns)
        : new Triplets(own.rows.to(device), own.columns.to(device), own.shape);
    return new SparseMatrix(this.layout, moved, values);
  }

  /** Sorts the entries in row-major order, and sums those at one position. */
  coalesce(): SparseMatrix {
    return this.isCoalesced ? this : this.#like(this.#compress());
  }

  /** The same matrix as COO. */
  toCoo(): SparseMatrix {
    return new SparseMatrix("coo", this.#structure, this.values);
  }

  /** The same matrix as CSR, which is always coalesced. */
  toCsr(): SparseMatrix {
    const { pattern, values } = this.#compress();
    return new SparseMatrix("csr", pattern, values);
  }

  /** The same matrix with every entry stored. */
  toDense(): Tensor {
    const [rows, columns] = checkShape("toDense", this.shape);
    const dense = filledLike(this.values, 0, [rows * columns]);
    const merged = this.coalesce();
    return dense.indexAdd_(0, flatPositions(...merged.#positions(), this.shape), merged.values).view(this.shape);
  }

  /** Swaps rows and columns. */
  transpose(): SparseMatrix {
    if (this.layout === "csr") return this.#like(transposeCompressed(this.#compress()));
    const [rows, columns] = this.#positions();
    return new SparseMatrix("coo", new Triplets(columns, rows, [this.shape[1], this.shape[0]]), this.values);
  }

  /** Coalesces, then drops the zeros and the entries whose magnitude is below `threshold` (default 0). NaN stays. */
  prune(options?: { threshold?: number }): SparseMatrix {
    const threshold = checkNumber("prune", "threshold", readOptions("prune", options, { threshold: 0 }).threshold);
    if (!(threshold >= 0)) throw new RangeError(`prune: threshold must be at least 0, got ${threshold}`);
    const { pattern, values } = this.#compress();
    const keep = values.detach().abs().lt(threshold).logicalOr(values.eq(0)).logicalNot();
    const kept = flatNonzero(keep);
    const offsets = totalsBefore(keep).indexSelect(0, pattern.offsets);
    const pruned = new Pattern(offsets, pattern.indices.indexSelect(0, kept), pattern.columns);
    return this.#like({ pattern: pruned, values: values.indexSelect(0, kept) });
  }

  /** Multiplies every stored entry by a number. */
  mul(factor: number): SparseMatrix {
    return this.withValues(this.values.mul(checkNumber("mul", "the factor", factor)));
  }

  /** The coalesced sum with a sparse matrix of the same shape. */
  add(other: SparseMatrix): SparseMatrix {
    if (!(other instanceof SparseMatrix)) throw new TypeError(`add: expected a SparseMatrix, got ${describe(other)}`);
    if (!sameShape(this.shape, other.shape)) {
      throw new RangeError(`add: shapes differ: ${formatShape(this.shape)} and ${formatShape(other.shape)}`);
    }
    commonDType("add", this.values, other.values);
    checkCount("add", "entries", this.nnz + other.nnz);
    const [ours, theirs] = [this.#positions(), other.#positions()];
    const both = new Triplets(cat([ours[0], theirs[0]]), cat([ours[1], theirs[1]]), this.shape);
    return this.#like(both.compress(cat([this.values, other.values])));
  }

  /** The dense product with a dense matrix or vector. */
  matmul(other: Tensor): Tensor;
  /** The coalesced product with a sparse matrix. Entries that cancel stay, as stored zeros. */
  matmul(other: SparseMatrix): SparseMatrix;
  matmul(other: Tensor | SparseMatrix): Tensor | SparseMatrix {
    commonDType("matmul", this.values, other instanceof SparseMatrix ? other.values : checkTensor("matmul", other));
    if (other.shape.length > 2 || other.shape[0] !== this.shape[1]) {
      const cause = other.shape.length > 2 ? "expected a matrix or a vector" : "inner sizes differ";
      throw new RangeError(`matmul: ${cause}: ${formatShape(this.shape)} × ${formatShape(other.shape)}`);
    }
    if (other instanceof SparseMatrix) return this.#like(timesSparse("matmul", this.#compress(), other.#compress()));
    if (other.ndim === 1) return this.matmul(other.unsqueeze(1)).squeeze(1);
    const { pattern, values } = this.#compress();
    return timesDense(pattern, values, other);
  }

  /** The layout, shape, number of entries and dtype. */
  toString(): string {
    return `SparseMatrix(layout=${this.layout}, shape=${formatShape(this.shape)}, nnz=${this.nnz}, dtype=${this.dtype})`;
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }

  #positions(): [rows: Tensor, columns: Tensor] {
    const structure = this.#structure;
    if (structure instanceof Pattern) return [structure.rowIndices(), structure.indices];
    return [structure.rows, structure.columns];
  }

  #compress(): Compressed {
    const structure = this.#structure;
    return structure instanceof Pattern ? { pattern: structure, values: this.values } : structure.compress(this.values);
  }

  #like({ pattern, values }: Compressed): SparseMatrix {
    return new SparseMatrix(this.layout, pattern, values);
  }
}

/** The sum of the counts before each position, and then of all, as int32. */
function totalsBefore(counts: Tensor): Tensor {
  const totals = filledLike(counts, 0, [counts.numel() + 1], "int32");
  totals.narrow(0, 1, counts.numel()).copy_(counts.cumsum(0));
  return totals;
}
