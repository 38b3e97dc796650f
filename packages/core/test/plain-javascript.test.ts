import assert from "node:assert/strict";
import { Generator, ones, type Tensor, tensor, zeros } from "@x/core";
import { nearestName } from "@x/core/internal";
import { SparseMatrix, SparseTensor } from "@x/core/sparse";
import fc from "fast-check";
import { describe, expect, test } from "vitest";

const COMPARISONS = {
  toEqual: (a, b) => expect(a).toEqual(b),
  toStrictEqual: (a, b) => expect(a).toStrictEqual(b),
  toMatchObject: (a, b) => expect({ value: a }).toMatchObject({ value: b }),
  deepStrictEqual: (a, b) => assert.deepStrictEqual(a, b),
};

describe.each(Object.entries(COMPARISONS))("%s", (_, compare) => {
  test("passes for equal values, whatever their layout and history", () => {
    const x = tensor([1, 2, 3, 4, 5, 6], { shape: [2, 3], requiresGrad: true });
    compare(x.t(), tensor([1, 4, 2, 5, 3, 6], { shape: [3, 2] }));
    compare(x.select(0, 1).mul(1), tensor([4, 5, 6]));
    compare(x.sum(), tensor(21));
    compare(zeros([1]).div(0), tensor([Number.NaN]));
    compare(zeros([0, 2]), zeros([0, 2]));
    compare(Object.freeze(ones([2])), ones([2]));
  });

  test("fails if one element differs", () => {
    const shapes = fc.array(fc.integer({ min: 1, max: 3 }), { maxLength: 3 });
    const dtypes = fc.constantFrom("float32", "float16", "int64", "uint8", "bool");
    fc.assert(
      fc.property(shapes, dtypes, fc.nat(), (shape, dtype, at) => {
        const [a, b] = [zeros(shape, { dtype }), zeros(shape, { dtype })];
        compare({ a }, { a: b });
        b.view([-1])
          .narrow(0, at % b.numel(), 1)
          .fill_(1);
        expect(() => compare({ a }, { a: b })).toThrow(/equal|match/);
      }),
      { numRuns: 40 },
    );
  });

  test("fails for another shape or dtype, and for int64 values that round to one number", () => {
    const pairs = [
      [zeros([2, 0]), zeros([2, 0, 1])],
      [zeros([0, 2]), zeros([0, 3])],
      [ones([2]), ones([2], { dtype: "float16" })],
      [tensor(new BigInt64Array([2n ** 60n])), tensor(new BigInt64Array([2n ** 60n + 1n]))],
    ];
    for (const [a, b] of pairs) expect(() => compare(a, b)).toThrow(/equal|match/);
  });

  test("sees where the entries of sparse tensors are, and the state of a generator", () => {
    const matrix = (row) => SparseMatrix.fromDense(tensor([row]));
    const sites = (x) => new SparseTensor(ones([1, 1]), tensor([[0, x]], { dtype: "int32" }));
    for (const make of [(n) => matrix([n, 1 - n]), sites, (seed) => new Generator(seed)]) {
      compare(make(0), make(0));
      expect(() => compare(make(0), make(1))).toThrow(/equal|match/);
    }
  });
});

test("a failed assertion and a snapshot show values", () => {
  expect(() => assert.deepStrictEqual(tensor([1234]), tensor([5678]))).toThrow(/1234.*5678/s);
  expect.extend({
    // A matcher gets the formatter that writes snapshots.
    toPrintAs(actual, text) {
      const printed = this.utils.stringify(actual, 10, { min: true });
      return { pass: printed === text, message: () => printed };
    },
  });
  expect(tensor([1.5])).toPrintAs('{"dtype": "float32", "shape": [1], "values": [1.5]}');
});

test("JSON keeps what a JSON number cannot hold", () => {
  const valuesOf = (x: Tensor) => JSON.parse(JSON.stringify(x)).values;
  expect(valuesOf(tensor([[Number.NaN, -Infinity, 2]]))).toEqual([["NaN", "-Infinity", 2]]);
  expect(valuesOf(tensor(new BigInt64Array([2n ** 60n, 3n])))).toEqual(["1152921504606846976", 3]);
  expect(valuesOf(tensor(true))).toBe(true);
});

test("one element converts to its number, more throw, and text stays text", () => {
  expect([tensor(9) < tensor([[10]]), tensor(2) + 1, +tensor(true), Math.max(tensor(4), 3)]).toEqual([true, 3, 1, 4]);
  for (const x of [ones([2]), ones([0])]) {
    for (const use of [() => x < 3, () => x + 1, () => Number(x)]) expect(use).toThrow(/one element.*the shape \[/);
  }
  expect(`${tensor(2)}`).toBe("tensor(2., shape=[], dtype=float32)");
});

test("a tensor iterates over views of its first dimension, which carry gradients", () => {
  const x = tensor([1, 2, 3, 4], { shape: [2, 2], requiresGrad: true });
  const [first, second] = x;
  first.mul(second).sum().backward();
  expect(x.grad.toArray().flat()).toEqual([3, 4, 1, 2]);
  const plain = zeros([2, 1]);
  for (const row of plain) row.add_(1);
  expect(plain.toArray()).toEqual([[1], [1]]);
  expect(() => [...tensor(1)]).toThrow(/not iterable|not a function/);
});

test("toArray refuses at once what JavaScript's arrays cannot hold", () => {
  const byte = zeros([], { dtype: "uint8" });
  for (const shape of [[2e8], [1e5, 1e5], [2e9, 0], [1e9, 1]]) {
    expect(() => byte.expand(shape).toArray()).toThrow(/^toArray: .* use data\(\)/);
    expect(() => JSON.stringify(byte.expand(shape))).toThrow(/^toJSON: .* use data\(\)/);
  }
  expect(byte.expand([0, 2e9]).toArray()).toEqual([]);
  const long = zeros([2 ** 25 + 2], { dtype: "uint8" });
  long.narrow(0, -1, 1).fill_(7);
  const values = long.toArray();
  expect([values.length, values.at(-2), values.at(-1)]).toEqual([2 ** 25 + 2, 0, 7]);
});

test("a hint is a close name or a synonym, and otherwise the options are listed", () => {
  const known = ["lr", "betas", "eps", "weightDecay", "amsgrad", "dim", "keepdim", "p"];
  const hints = { learningRate: "lr", weight_decay: "weightDecay", axis: "dim", keepDims: "keepdim", esp: "eps" };
  for (const [given, meant] of Object.entries(hints)) expect(nearestName(given, known)).toBe(meant);
  for (const given of ["momentum", "q", "", "verbose"]) expect(nearestName(given, known)).toBeUndefined();
  expect(() => ones([1]).sum({ verbose: true })).toThrow(/unknown option "verbose"; the options are dim, keepdim/);
});
