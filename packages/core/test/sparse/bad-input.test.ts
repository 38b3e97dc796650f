import { ones, tensor, zeros } from "@x/core";
import {
  CoordinateMap,
  quantize,
  SparseMatrix,
  SparseTensor,
  sparseConv,
  sparseConvTranspose,
  sparseMaxPool,
} from "@x/core/sparse";
import { kernel } from "@x/test-support";
import { describe, expect, test } from "vitest";
import { int32 } from "./twins.js";

const eye = () => SparseMatrix.eye(2);
const sites = () => int32([0, -1, 0, 2], [2, 2]);
const x = () => new SparseTensor(ones([2, 1]), sites());
const csr = (offsets, columns) => SparseMatrix.csr(int32(offsets), int32(columns), ones([2]), [3, 3]);

test.each([
  [/each column index must be from 0 to 1, got 2/, () => SparseMatrix.coo(int32([[0], [2]]), ones([1]), [2, 2])],
  [
    /row index must be from 0 to 1, got 4294967296/,
    () => SparseMatrix.coo(tensor([[2n ** 32n], [0n]]), ones([1]), [2, 2]),
  ],
  [/indices must be int32 or int64, got float32/, () => SparseMatrix.coo(zeros([2, 1]), ones([1]), [2, 2])],
  [/expected indices of shape \[2, 3\]/, () => SparseMatrix.coo(int32([[0], [0]]), ones([3]), [2, 2])],
  [/rows are more than the limit/, () => SparseMatrix.coo(int32([[0], [0]]), ones([1]), [2 ** 31, 2])],
  [/never fall/, () => csr([0, 2, 1, 2], [0, 1])],
  [/colIndices must rise/, () => csr([0, 2, 2, 2], [1, 1])],
  [/expected a matrix/, () => SparseMatrix.fromDense(ones([2]))],
  [/inner sizes differ: \[2, 2\] × \[3, 1\]/, () => eye().matmul(ones([3, 1]))],
  [/must be a tensor, got null/, () => eye().matmul(null)],
  [/dtypes differ/, () => eye().matmul(eye().to("float64"))],
  [/shapes differ/, () => eye().add(SparseMatrix.eye(3))],
  [/threshold must be at least 0/, () => eye().prune({ threshold: NaN })],
  [/call toCsr/, () => eye().toCoo().transpose().crowIndices()],
  [/expected features of shape \[2, channels\]/, () => new SparseTensor(ones([3, 1]), sites())],
  [/batch index first/, () => new CoordinateMap(int32([[1]]))],
  [/each batch index must be from 0/, () => new CoordinateMap(int32([[-1, 0]]))],
  [/each batch index must be from 0 to 1, got 2/, () => new CoordinateMap(int32([[2, 0]]), { batchSize: 2 })],
  [/multiple of the stride \[2\]/, () => new CoordinateMap(sites(), { stride: 2 })],
  [/pass \{ origin: \[-1\] \}/, () => x().toDense()],
  [/need a size of \[4\]/, () => x().toDense({ origin: -1, size: 3 })],
  [/expected a mask of shape \[2\]/, () => x().prune(tensor([true]))],
  [/expected sites of stride \[1\], got \[2\]/, () => x().add(sparseMaxPool(x(), 2))],
  [/expected a SparseTensor/, () => sparseConv(ones([2, 1]), ones([1, 1, 3]))],
  [/1 channels in 1 dimensions does not fit a weight/, () => sparseConv(x(), ones([1, 1, 3, 3]))],
  [/the weight must be a tensor/, () => sparseConv(x(), null)],
  [/did you mean "stride"/, () => sparseConv(x(), ones([1, 1, 3]), { strides: 2 })],
  [/not both/, () => sparseConv(x(), ones([1, 1, 3]), { coordinates: x().map, expandCoordinates: true })],
  [/must be a multiple of the stride/, () => sparseConvTranspose(x(), ones([1, 1, 2]), { stride: 2 })],
  [/more than 1048576 taps/, () => sparseMaxPool(x(), 2 ** 30)],
  [/each point must be finite/, () => quantize(tensor([[NaN]]), 1)],
  [/voxelSize must be a positive number/, () => quantize(ones([1, 3]), 0)],
  [/expected features for \[1\] points, got \[2\]/, () => quantize(ones([1, 3]), 1, { features: ones([2, 1]) })],
])("refuses with %s", (message, call) => {
  expect(call).toThrow(message);
});

describe("a kernel checks each index that it reads", () => {
  const blank = (...shape) => zeros(shape, { dtype: "int32" });
  const diagonal = () => [int32([0, 1, 2]), int32([0, 1])];
  // Valid arguments, and the positions of those that hold indices.
  const CALLS = {
    sparseRows: [() => [blank(2), diagonal()[0]], [1]],
    sparseTranspose: [() => [blank(3), blank(2), blank(2), ...diagonal()], [3, 4]],
    sparseCoalesce: [() => [blank(3), blank(2), blank(2), int32([1, 0]), int32([0, 1])], [3]],
    sparseProductPattern: [() => [diagonal()[0], blank(2), ...diagonal(), ...diagonal(), 2], [0, 2, 3, 4, 5]],
    sparseProductValues: [
      () => [zeros([2]), ...diagonal(), ...diagonal(), ones([2]), ...diagonal(), ones([2]), 2],
      [1, 2, 3, 4, 6, 7],
    ],
    sparseTimesDense: [() => [zeros([2, 1]), ...diagonal(), null, ones([2, 1])], [1, 2]],
    sampledProduct: [() => [zeros([2]), ...diagonal(), ones([2, 1]), ones([2, 1])], [1, 2]],
    sparseMax: [() => [zeros([2, 1]), blank(2, 1), ...diagonal(), ones([2, 1])], [2, 3]],
    sparseConvolution: [() => [zeros([2, 1]), ...diagonal(), blank(2), ones([2, 1]), ones([1, 1, 1]), null], [1, 2, 3]],
    sparseConvolutionWeightGradient: [
      () => [zeros([1, 1, 1]), ...diagonal(), blank(2), ones([2, 1]), ones([2, 1])],
      [1, 2, 3],
    ],
  };

  test.each(Object.keys(CALLS))("%s", (name) => {
    const [valid, positions] = CALLS[name];
    kernel(name)(...valid());
    for (const position of positions) {
      for (const wrong of [-2, 2 ** 30]) {
        for (let element = 0; element < valid()[position].numel(); element++) {
          const args = valid();
          args[position].view([-1]).select(0, element).fill_(wrong);
          expect(() => kernel(name)(...args), `argument ${position}`).toThrow(
            new RegExp(`index ${wrong} is out of range|the row offsets (fall|must go)`),
          );
        }
      }
    }
  });

  describe("in a hash table", () => {
    const site = () => int32([[0, 7]]);
    const table = () => {
      const tensors = [blank(1, 2), blank(4), zeros([4], { dtype: "uint8" })];
      kernel("insertCoordinates")(...tensors, site());
      return tensors;
    };
    const find = (tensors) => kernel("findCoordinates")(blank(1), ...tensors, site());
    const resolve = (tensors, mask = 1) =>
      kernel("resolveNeighbors")(blank(2), blank(1), blank(1), int32([[mask]]), ...tensors, site(), blank(1, 2));

    test.each([find, resolve])("%o", (search) => {
      const [keys, slots, filter] = table();
      search([keys, slots, filter]);
      const twoRowsOn = slots.add(slots.ne(0).mul(2)).to("int32");
      expect(() => search([keys, twoRowsOn, filter])).toThrow(/index 2 is out of range/);
      expect(() => search([keys, blank(4).add(1), filter])).toThrow(/no empty slot/);
    });

    test("a candidate beyond the taps", () => {
      expect(() => resolve(table(), 2)).toThrow(/index 1 is out of range/);
    });
  });
});
