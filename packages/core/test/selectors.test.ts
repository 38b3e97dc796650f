import { arange, grad, ones, type Selector, type Tensor, tensor, zeros } from "@x/core";
import { ENGINE_ERROR } from "@x/test-support";
import fc from "fast-check";
import { expect, test } from "vitest";
import { LAYOUTS, numbers, wholeNumbers } from "./samples.js";

const SHAPE = [3, 3, 3, 3];
const position = fc.integer({ min: -3, max: 2 });
const bound = fc.option(fc.integer({ min: -5, max: 5 }));
const slice = (...steps: number[]) => fc.record({ start: bound, stop: bound, step: fc.constantFrom(...steps) });
const viewing = fc.oneof(position, slice(1, 2), fc.constant(null));
const picking = fc.oneof(
  fc.tuple(position, position),
  fc.array(fc.tuple(position), { minLength: 3, maxLength: 3 }),
  fc.constantFrom([true, false, true], [false, true, false]),
);
const listOf = (selector: fc.Arbitrary<Selector>) =>
  fc
    .tuple(fc.array(selector, { maxLength: 4 }), fc.nat(7))
    .map(([list, at]) => (at > list.length ? list : list.toSpliced(at, 0, "...")));
const selectors = listOf(fc.oneof(viewing, picking, slice(-1, -2)));
const layouts = fc.constantFrom((x: Tensor) => x, ...Object.values(LAYOUTS));
const counting = () => arange(81, { dtype: "float64" }).view(SHAPE);

test("indexPut_ writes to just the elements that index reads, in every layout", () => {
  fc.assert(
    fc.property(selectors, layouts, fc.boolean(), fc.nat(), (list, layout, accumulate, seed) => {
      const places = counting().index(...list);
      expect(layout(counting()).index(...list)).toBeAllclose(places);
      const values = wholeNumbers(places.shape, seed);
      const [expected, written] = [numbers(counting()), numbers(values)];
      for (const [at, place] of numbers(places).entries()) {
        expected[place] = written[at] + (accumulate ? expected[place] : 0);
      }
      expect(numbers(layout(counting()).indexPut_(list, values, { accumulate }))).toEqual(expected);
    }),
    { numRuns: 400 },
  );
});

test("the gradient of index is an accumulating indexPut", () => {
  fc.assert(
    fc.property(selectors, fc.nat(), (list, seed) => {
      const x = counting().requiresGrad_();
      const gradient = wholeNumbers(x.index(...list).shape, seed);
      const expected = zeros(SHAPE, { dtype: "float64" }).indexPut(list, gradient, { accumulate: true });
      expect(grad(x.index(...list), [x], { gradient })[0]).toBeAllclose(expected);
    }),
  );
});

test("numbers, forward slices, null and the ellipsis give a view", () => {
  fc.assert(
    fc.property(listOf(viewing), (list) => {
      const x = counting();
      x.index(...list).fill_(-1);
      expect(x).toBeAllclose(counting().indexPut(list, -1));
    }),
  );
});

test.each([[[0, 1, 2]], ["::-1"], [[true, true, true]], [true]])("%j gives a copy", (selector) => {
  const x = ones([3]);
  x.index(selector).zero_();
  expect(x.toArray()).toEqual([1, 1, 1]);
});

test("a vector mask picks rows of a square matrix", () => {
  const x = arange(4).view([2, 2]);
  expect(x.index(tensor([false, true])).toArray()).toEqual([[2, 3]]);
});

test("a value may overlap the elements that it is written to", () => {
  const x = arange(5);
  expect(x.indexPut_(["1:"], x.index(":-1")).toArray()).toEqual([0, 0, 1, 2, 3]);
  expect(x.indexPut_([[4, 3, 2, 1, 0]], x).toArray()).toEqual([3, 2, 1, 0, 0]);
});

test("indexSelect takes a plain array", () => {
  expect(arange(3).indexSelect(0, [2, 2, 0]).toArray()).toEqual([2, 2, 0]);
  expect(() => arange(3).indexSelect(0, [0.5])).toThrow("whole number");
});

test.each([
  [[2], "2 is out of range for dim 0 of [2, 3]"],
  [[":", [0, -4]], "-4 is out of range for dim 1 of [2, 3]"],
  [
    [
      [0, 0],
      [0, 3],
    ],
    "3 is out of range for dim 1",
  ],
  [[0, 0, 0], "the selectors name 3 dimensions"],
  [["...", "..."], 'only one selector can be "..."'],
  [["::0"], "step of a slice cannot be 0"],
  [["1"], "neither a slice"],
  [["0:1,2"], "neither a slice"],
  [[{ end: 1 }], 'unknown option "end"'],
  [[0.5], "whole number"],
  [[[0, true]], "whole number"],
  [[undefined], "got undefined"],
  [[[true, true, true]], "a mask of shape [3] does not fit at dim 0"],
  [[tensor([0])], "cannot select by float32"],
  [[tensor([0], { dtype: "uint8" })], "cannot select by uint8"],
  [
    [
      [0, 1],
      [0, 1, 2],
    ],
    "do not broadcast",
  ],
])("bad selectors %# are refused, and nothing is written", (list, message) => {
  const x = zeros([2, 3]);
  expect(() => x.index(...list)).toThrow(message);
  expect(() => x.indexPut_(list, 1)).toThrow(message);
  expect(x).toBeAllclose(zeros([2, 3]));
});

test("indexPut_ refuses a bare selector, and a value that does not fit", () => {
  expect(() => zeros([2]).indexPut_(tensor([true, false]), 1)).toThrow("an array of selectors");
  expect(() => zeros([2, 3]).indexPut_([0], ones([2, 3]))).toThrow("does not fit a selection of shape [3]");
  expect(() => zeros([2]).indexPut_([0], "1")).toThrow("expected a tensor or a number");
});

test("any selectors give a result or an error of our own", () => {
  fc.assert(
    fc.property(fc.array(fc.anything({ withSparseArray: true, withBigInt: true }), { maxLength: 3 }), (list) => {
      try {
        counting().index(...list);
      } catch (error) {
        expect(error.message).not.toMatch(ENGINE_ERROR);
      }
    }),
    { numRuns: 500 },
  );
});
