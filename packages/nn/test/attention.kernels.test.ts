import { cat, full, manualSeed, memoryStats, noGrad, ones, type Tensor, zeros } from "@x/core";
import { scaledDotProductAttention } from "@x/nn/functional";
import { expectHigherDerivatives, kernel, runComposed, runFused } from "@x/test-support";
import fc from "fast-check";
import { expect, test } from "vitest";
import { expectSameOnAnyThreads, expectWithin, kernelTest } from "./sequence-checks.js";
import { leaf, sampler, scattered, withGradients } from "./tensors.js";

const KERNELS = ["attention", "attentionGradient"];

/** The output and the three gradients. Each call draws the same dropout. */
function attendAndBack(inputs: Tensor[], options = {}): Tensor[] {
  manualSeed(7);
  const { output, gradients } = withGradients((q, k, v) => scaledDotProductAttention(q, k, v, options), inputs);
  return [output, ...gradients];
}

/** The oracle is the composed form, in float64 unless there is dropout, whose draw depends on the dtype. */
function expectComposedValues(inputs: Tensor[], options = {}) {
  const wide = options.dropoutP ? inputs : inputs.map((input) => input.to("float64"));
  const expected = runComposed(KERNELS, () => attendAndBack(wide, options));
  expectWithin(
    runFused(KERNELS, () => attendAndBack(inputs, options)),
    expected,
  );
}

const MASKS = {
  none: () => null,
  "added, for each head": (sample, [, heads, queries, keys]) => sample(heads, queries, keys),
  "added, for each key": (sample, [batch, , , keys]) => sample(batch, 1, 1, keys),
  "added, with −∞": (sample, shape) => sample(...shape).maskedFill(sample(...shape).gt(0), -Infinity),
  bool: (sample, [, , queries, keys]) => sample(queries, keys).gt(0),
  "bool, transposed": (sample, [, , queries, keys]) => sample(keys, queries).gt(-1).transpose(0, 1),
  "bool, for each key": (sample, [batch, , , keys]) => sample(batch, 1, 1, keys).gt(0),
  "bool, for each query": (sample, [, , queries]) => sample(queries, 1).gt(0),
};

// Around the vector widths, a block of 32 or 64 queries, a tile of 96 keys, and a sum of 256 terms.
const lengths = fc.constantFrom(1, 2, 5, 8, 9, 16, 31, 33, 64, 65, 96, 97, 130, 200);
const widths = fc.constantFrom(1, 3, 8, 17, 32, 65, 260);
const problems = fc.record({
  batch: fc.integer({ min: 1, max: 2 }),
  groups: fc.integer({ min: 1, max: 2 }),
  sharers: fc.integer({ min: 1, max: 3 }),
  queries: lengths,
  keys: lengths,
  features: widths,
  valueFeatures: widths,
  dtype: fc.constantFrom("float32", "float64"),
  isCausal: fc.boolean(),
  dropoutP: fc.constantFrom(0, 0, 0.3),
  isScattered: fc.boolean(),
  seed: fc.nat(),
});

kernelTest.each(Object.keys(MASKS))("equals its composed form with the mask: %s", (kind) => {
  fc.assert(
    fc.property(problems, (problem) => {
      const { batch, groups, queries, keys, features, isCausal, dropoutP } = problem;
      const heads = groups * problem.sharers;
      const sample = sampler(problem.seed, problem.dtype);
      const inputs = [
        sample(batch, heads, queries, features),
        sample(batch, groups, keys, features),
        sample(batch, groups, keys, problem.valueFeatures),
      ];
      const attnMask = MASKS[kind](sample, [batch, heads, queries, keys]);
      expectComposedValues(problem.isScattered ? inputs.map(scattered) : inputs, {
        attnMask,
        isCausal,
        dropoutP,
        enableGqa: true,
      });
    }),
    { numRuns: 12 },
  );
});

kernelTest.each([
  [
    [3, 2],
    [4, 2],
    [4, 5],
    [3, 4],
  ],
  [
    [2, 3, 2],
    [4, 2],
    [1, 4, 5],
    [2, 1, 4],
  ],
  [[3, 2], [2, 4, 2], [3, 1, 4, 5], [4]],
  [
    [2, 3, 1, 3, 2],
    [3, 2, 4, 2],
    [2, 1, 1, 4, 5],
    [3, 1, 3, 4],
  ],
  [
    [2, 3, 2, 3, 2],
    [4, 2],
    [4, 5],
    [1, 1, 2, 1, 4],
  ],
])("broadcasts %j, %j and %j, with a mask %j", (...shapes) => {
  const sample = sampler(1);
  const [query, key, value, attnMask] = shapes.map((shape) => sample(...shape));
  const byHand = (q, k, v) => q.matmul(k.transpose(-2, -1)).mul(0.3).add(attnMask).softmax(-1).matmul(v);
  const { output, gradients } = withGradients(byHand, [query, key, value]);
  expectWithin(
    runFused(KERNELS, () => attendAndBack([query, key, value], { attnMask, scale: 0.3 })),
    [output, ...gradients],
  );
});

test("keys and values may be shared among different numbers of heads", () => {
  const sample = sampler(1);
  const [query, key, value] = [6, 2, 3].map((heads) => sample(heads, 4, 5));
  const repeated = scaledDotProductAttention(query, key.repeatInterleave(3, 0), value.repeatInterleave(2, 0));
  expectWithin([scaledDotProductAttention(query, key, value, { enableGqa: true })], [repeated]);
});

kernelTest.each([1, 40])(
  "scores that grow, vanish or lie under a huge mask lose nothing, for %d queries",
  (queries) => {
    const sample = sampler(2, "float32");
    const inputs = [sample(queries, 4), sample(300, 4), sample(300, 4)];
    for (const levels of [
      [0, 100, 200],
      [200, 100, 0],
      [-Infinity, -Infinity, 0],
      [0, -3e38, -Infinity],
    ]) {
      const attnMask = cat(levels.map((level) => full([100], level)));
      expectComposedValues(inputs, { attnMask });
    }
    // In float32 this mask swallows every score, which leaves equal weights.
    const [output, , , ofValue] = attendAndBack(inputs, { attnMask: full([300], -1e30) });
    const [even, , , ofEven] = attendAndBack(inputs, { scale: 0 });
    expectWithin([output, ofValue], [even, ofEven]);
  },
);

test.each([2, 20])("NaN reaches the queries that see it, and no others, of %d", (queries) => {
  const key = ones([queries, 2]);
  key.select(0, 1).fill_(NaN);
  const output = scaledDotProductAttention(ones([queries, 2]), key, ones([queries, 1]), { isCausal: true });
  expect(output.flatten().toArray()).toEqual([1, ...Array(queries - 1).fill(NaN)]);
});

test("a dropout of 1, or no keys, gives zeros", () => {
  const x = ones([3, 2]);
  expect(attendAndBack([x, x, x], { dropoutP: 1 })).toBeAllclose(Array(4).fill(zeros([3, 2])));
  expect(attendAndBack([x, ones([0, 2]), ones([0, 2])]).slice(0, 2)).toBeAllclose(Array(2).fill(zeros([3, 2])));
});

test("second derivatives see the same dropout, and reach a learned mask", () => {
  const sample = sampler(3);
  function attend(query, key, value, attnMask) {
    manualSeed(1);
    return scaledDotProductAttention(query, key, value, { attnMask, dropoutP: 0.4, enableGqa: true });
  }
  const inputs = [sample(2, 3, 2), sample(1, 3, 2), sample(1, 3, 2), sample(3, 3)].map(leaf);
  expectHigherDerivatives(attend, inputs);
  expectHigherDerivatives(attend, inputs.slice(0, 3));
});

test("the output may be changed in place before the backward pass", () => {
  const x = sampler(4)(3, 2);
  const scaled = (change) => withGradients((q) => change(scaledDotProductAttention(q, q, q)), [x]).gradients;
  expectWithin(
    scaled((y) => y.mul_(2)),
    scaled((y) => y.mul(2)),
  );
});

kernelTest("no tensor of the size of the scores is made", () => {
  const x = ones([1024, 2]);
  const before = memoryStats().liveBytes;
  noGrad(() => scaledDotProductAttention(x, x, x, { isCausal: true, dropoutP: 0.1 }));
  attendAndBack([x, x, x], { attnMask: ones([1024], { dtype: "bool" }) });
  expect(memoryStats().liveBytes - before).toBeLessThan(1024 * 1024);
});

kernelTest("the thread count changes nothing", () => {
  const sample = sampler(5, "float32");
  const inputs = [sample(4, 300, 16), sample(2, 300, 16), sample(2, 300, 16)];
  expectSameOnAnyThreads(() => attendAndBack(inputs, { isCausal: true, dropoutP: 0.1, enableGqa: true }));
});

kernelTest.each([
  ["2 heads cannot be shared among 3", [1, 2, 4, 2], null],
  ["a size of 5 does not fit 4", [1, 3, 4, 2], [5]],
  ["not empty", [1, 3, 0, 2], null],
])("the kernel refuses with: %s", (message, keyShape, maskShape) => {
  const [query, key] = [ones([1, 3, 2, 2]), ones(keyShape)];
  const outputs = [zeros(query.shape), zeros([1, 3, 2, 2])];
  expect(() =>
    kernel("attention")(...outputs, query, key, key, maskShape && ones(maskShape), 1, false, 0, 0, 0),
  ).toThrow(message);
});
