import { gradcheck, rand, randn, tensor, zeros } from "@x/core";
import { SparseMatrix } from "@x/core/sparse";
import { expectHigherDerivatives } from "@x/test-support";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { between, expectTwins, forAll, int32, leaf } from "./twins.js";

/** Positions in any order and with repeats, in either layout. */
function structures(rows, columns) {
  const positions = () =>
    fc.array(fc.tuple(between(0, rows - 1), between(0, columns - 1)), { maxLength: 60, size: "max" });
  return fc.record({
    shape: fc.constant([rows, columns]),
    entries: rows * columns === 0 ? fc.constant([]) : positions(),
    layout: fc.constantFrom("coo", "csr"),
  });
}

const size = fc.oneof(between(0, 7), fc.constant(150));
const anyStructure = fc.tuple(size, size).chain((shape) => structures(...shape));

function build({ shape, entries, layout }, dtype = "float64") {
  const values = leaf([entries.length], dtype);
  const coo = SparseMatrix.coo(int32(entries.flat(), [entries.length, 2]).t(), values, shape);
  const flat = int32(entries.map(([row, column]) => row * shape[1] + column));
  const dense = zeros([shape[0] * shape[1]], { dtype }).indexAdd(0, flat, values);
  return { values, sparse: layout === "coo" ? coo : coo.toCsr(), dense: dense.view(shape) };
}

function expectCoalesced(matrix) {
  const [rows, columns] = matrix.indices().toArray();
  const flat = rows.map((row, at) => row * matrix.shape[1] + columns[at]);
  expect(matrix.isCoalesced).toBe(true);
  expect(flat).toEqual([...new Set(flat)].sort((a, b) => a - b));
}

describe("a sparse matrix equals its dense twin, gradients included", () => {
  test.each(["coalesce", "toCoo", "toCsr"])("after %s", (method) => {
    forAll(anyStructure, (structure) => {
      const { values, sparse, dense } = build(structure);
      expectTwins(sparse[method]().toDense(), dense, [values]);
      if (method !== "toCoo") expectCoalesced(sparse[method]());
    });
  });

  test("when rebuilt from its parts, or from the dense matrix", () => {
    forAll(anyStructure, (structure) => {
      const { values, sparse, dense } = build(structure);
      const csr = sparse.toCsr();
      const rebuilt = SparseMatrix.csr(csr.crowIndices(), csr.colIndices(), csr.values, csr.shape);
      const found = SparseMatrix.fromDense(dense, { layout: structure.layout });
      expect(found.indices()).toEqualObjects(rebuilt.indices());
      expectTwins(rebuilt.values, found.values, [values]);
    });
  });

  test("when transposed", () => {
    forAll(anyStructure, (structure) => {
      const { values, sparse, dense } = build(structure);
      expect(sparse.transpose().layout).toBe(structure.layout);
      expectTwins(sparse.transpose().toDense(), dense.t(), [values]);
    });
  });

  test("when pruned", () => {
    forAll(fc.tuple(anyStructure, fc.constantFrom(0, 0.5, 2, Infinity)), ([structure, threshold]) => {
      const { values, sparse, dense } = build(structure);
      const [pruned, expected] = [sparse.prune({ threshold }), dense.maskedFill(dense.abs().lt(threshold), 0)];
      expect(pruned.nnz).toBe(expected.ne(0).sum().item());
      expectTwins(pruned.toDense(), expected, [values]);
    });
  });

  test("when scaled and added", () => {
    const pairs = fc.tuple(size, size).chain((shape) => fc.tuple(structures(...shape), structures(...shape)));
    forAll(pairs, (pair) => {
      const [a, b] = pair.map((structure) => build(structure));
      const sum = a.sparse.add(b.sparse.mul(-3));
      expectCoalesced(sum);
      expectTwins(sum.toDense(), a.dense.sub(b.dense.mul(3)), [a.values, b.values]);
    });
  });

  test.each(["float32", "float64"])("times a dense %s matrix or vector", (dtype) => {
    forAll(fc.tuple(anyStructure, fc.option(between(0, 140))), ([structure, width]) => {
      const { values, sparse, dense } = build(structure, dtype);
      const other = leaf(width === null ? [sparse.shape[1]] : [width, sparse.shape[1]], dtype);
      expectTwins(sparse.matmul(other.t()), dense.matmul(other.t()), [values, other]);
    });
  });

  test.each(["float32", "float64"])("times a sparse %s matrix", (dtype) => {
    // In a very wide result, the columns of a row are sorted in another way.
    const width = fc.oneof(size, size, fc.constant(5000));
    const pairs = fc.tuple(size, size, width).chain(([m, k, n]) => fc.tuple(structures(m, k), structures(k, n)));
    forAll(pairs, (pair) => {
      const [a, b] = pair.map((structure) => build(structure, dtype));
      const product = a.sparse.matmul(b.sparse);
      expectCoalesced(product);
      expect(product.nnz).toBe(a.dense.abs().matmul(b.dense.abs()).ne(0).sum().item());
      expectTwins(product.toDense(), a.dense.matmul(b.dense), [a.values, b.values]);
    });
  });

  test.each([0.003, 0.6])("at a size that is shared among threads, with a density of %f", (density) => {
    const [a, b] = [leaf([500, 600]), leaf([600, 70])];
    const masks = [a, b].map(({ shape }) => rand(shape).lt(density));
    const operands = () => [a.mul(masks[0]), b.mul(masks[1])];
    const twin = () => operands().reduce((left, right) => left.matmul(right));
    const [left, right] = operands().map((dense) => SparseMatrix.fromDense(dense));
    expectTwins(left.matmul(right).toDense(), twin(), [a, b]);
    expectTwins(SparseMatrix.fromDense(operands()[0]).matmul(operands()[1]), twin(), [a, b]);
  });
});

test("products agree with finite differences", () => {
  const indices = tensor([2, 0, 2, 1, 0, 1, 0, 1, 2, 2], { shape: [2, 5], dtype: "int64" });
  const chain = (values, dense) => {
    const matrix = SparseMatrix.coo(indices, values, [3, 3]);
    return matrix.matmul(matrix.transpose()).add(matrix).matmul(dense);
  };
  expect(gradcheck(chain, [leaf([5]), leaf([3, 2])])).toBe(true);
  expectHigherDerivatives(chain, [leaf([5]), leaf([3, 2])]);
});

test.each(["float16", "bfloat16"])("%s is summed in float32", (dtype) => {
  const row = SparseMatrix.fromDense(zeros([1, 4096], { dtype }).add(1));
  expect(row.matmul(zeros([4096], { dtype }).add(1))).toEqualObjects(tensor([4096], { dtype }));
  expect(row.matmul(row.transpose()).values).toEqualObjects(tensor([4096], { dtype }));
});

test("the identity changes nothing", () => {
  const dense = randn([5, 3]);
  expect(SparseMatrix.eye(5).matmul(dense)).toEqualObjects(dense);
});
