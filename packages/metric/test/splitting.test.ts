import { arange, manualSeed, randint, randn, randperm, tensor } from "@x/core";
import * as metric from "@x/metric";
import fc from "fast-check";
import { expect, test } from "vitest";

/** Sizes of batches, some of them empty, and the seed of their data. */
const splits = fc.tuple(
  fc.array(fc.nat(40), { minLength: 1, maxLength: 6 }).map((sizes) => [...sizes, 1]),
  fc.nat(),
);

const total = (sizes) => sizes.reduce((sum, size) => sum + size);
const reals = (n) => [0, 1].map(() => randn([n, 3]).mul(5).exp());
const labels = (classes) => (n) => [0, 1].map(() => randint(0, classes, [n]));
const scores = (n) => [randn([n, 6]), randint(0, 6, [n])];
const tiedScores = (n) => [randn([n]).mul(3).round(), randint(0, 2, [n])];

const METRICS = [
  ["AbsoluteError", reals, { state: { _target_: "ExtendedErrorState", quantiles: [0.1, 0.5] } }],
  ["AbsoluteRelativeError", reals],
  ["SymmetricAbsoluteRelativeError", reals],
  ["LogCoshError", reals],
  ["SquaredError", reals],
  ["RootMeanSquaredError", reals],
  ["SquaredLogError", reals],
  ["SquaredAsinhError", reals],
  ["NormalizedMeanSquaredError", reals],
  ["CategoricalCrossEntropy", scores],
  ["TopKAccuracy", scores, { state: { _target_: "ExtendedAccuracyState" } }],
  ["Accuracy", labels(3)],
  ["R2Score", reals],
  ["RocAuc", tiedScores],
  ["AveragePrecision", tiedScores],
  ["BinaryConfusionMatrix", labels(2)],
  ["CategoricalConfusionMatrix", labels(4), { numClasses: 4, betas: [0.5, 1] }],
];

test.each(METRICS)("%s has the same bits however its data is ordered and split", (name, draw, parameters) => {
  fc.assert(
    fc.property(splits, ([sizes, seed]) => {
      manualSeed(seed);
      const data = draw(total(sizes));
      const [whole, batched] = [0, 1].map(() => metric.setupMetric({ _target_: name, ...parameters }));
      whole.update(...data);
      const order = randperm(total(sizes));
      const [predictions, targets] = data.map((x) => x.indexSelect(0, order).split(sizes));
      for (const [at, prediction] of predictions.entries()) batched.update(prediction, targets[at]);
      expect(batched.value()).toEqualObjects(whole.value(), { equalNan: true });
    }),
    { numRuns: 25 },
  );
});

const wideRange = (n) => [randn([n], { dtype: "float64" }).mul(randn([n], { dtype: "float64" }).mul(20).exp())];

test.each([
  ["MeanTensorTracker", () => new metric.MeanTensorTracker(), wideRange],
  ["ScalableTensorTracker", () => new metric.ScalableTensorTracker(), wideRange],
  ["ExtremaTensorTracker", () => new metric.ExtremaTensorTracker(), wideRange],
  ["TensorTracker", () => new metric.TensorTracker(), wideRange],
  ["BinaryConfusionMatrixTracker", () => new metric.BinaryConfusionMatrixTracker(), labels(2)],
  ["MulticlassConfusionMatrixTracker", () => metric.MulticlassConfusionMatrixTracker.fromNumClasses(5), labels(5)],
])("%s merges exactly", (_, create, draw) => {
  const fed = (data) => {
    const tracker = create();
    tracker.update(...data);
    return tracker;
  };
  fc.assert(
    fc.property(splits, ([sizes, seed]) => {
      manualSeed(seed);
      const data = draw(total(sizes));
      const pieces = data.map((x) => x.split(sizes));
      const [first, ...others] = sizes.map((_, at) => fed(pieces.map((piece) => piece[at])));
      expect(first.merge(others)).toEqualObjects(fed(data));
      expect(first.count).toBe(sizes[0]);
      expect(others.reduce((merged, other) => merged.merge_([other.allReduce()]), first)).toEqualObjects(fed(data));
      expect(first).not.toEqualObjects(first.merge([first]));
    }),
    { numRuns: 40 },
  );
});

function sumOf(values) {
  const tracker = new metric.MeanTensorTracker();
  tracker.update(tensor(Float64Array.from(values)));
  return tracker.total;
}

test("a sum is rounded once, as one addition is", () => {
  const finite = fc.double({ noNaN: true, noDefaultInfinity: true });
  const nearby = fc.tuple(finite, fc.double({ min: -4, max: 4, noNaN: true })).map(([a, factor]) => [a, a * factor]);
  fc.assert(
    fc.property(fc.oneof(fc.tuple(fc.double(), fc.double()), nearby), fc.array(finite), ([a, b], noise) => {
      expect(sumOf([...noise, a, ...noise.map((value) => -value), b])).toEqualObjects(a + b, { equalNan: true });
    }),
    { numRuns: 2000 },
  );
});

test("a sum breaks a near tie by its smallest term, and stays exact over millions of values", () => {
  expect([0, 5e-324].map((tiny) => sumOf([2 ** 53, 1, tiny]))).toEqual([2 ** 53, 2 ** 53 + 2]);
  const tracker = new metric.MeanTensorTracker();
  const count = 5_000_000;
  const values = arange(count)
    .neg()
    .add(2 ** 53 - 1);
  tracker.update(values);
  const exact = BigInt(count) * (2n ** 53n - 1n) - (BigInt(count) * BigInt(count - 1)) / 2n;
  expect([tracker.total, new metric.TensorTracker({ values }).sum()]).toEqual([Number(exact), Number(exact)]);
  tracker.update(tensor([-Number(exact)], { dtype: "float64" }));
  expect(tracker.clone().total).toBe(Number(exact - BigInt(Number(exact))));
});
