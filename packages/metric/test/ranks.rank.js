import { manualSeed, randint, randn } from "@x/core";
import { rank, worldSize } from "@x/core/distributed";
import * as metric from "@x/metric";

const SAMPLES = 23;
/** With three ranks, the first sees no data. */
const sizes = { 1: [SAMPLES], 2: [5, 18], 3: [0, 16, 7] }[worldSize()];

manualSeed(0);
const reals = [0, 1].map(() => randn([SAMPLES, 3]).exp());
const labels = [0, 1].map(() => randint(0, 2, [SAMPLES]));
const scores = [randn([SAMPLES, 6]), randint(0, 6, [SAMPLES])];
const ranked = [randn([SAMPLES]), labels[0]];

function fed(accumulator, data) {
  if (sizes[rank()] > 0) accumulator.update(...data.map((values) => values.split(sizes)[rank()]));
  return accumulator;
}

const plain = (figures) => Object.entries(figures).map(([key, value]) => [key, value.toArray?.() ?? value]);
const SPECIAL = {
  AbsoluteError: [reals, { state: { _target_: "ExtendedErrorState", quantiles: [0.1, 0.5] } }],
  Accuracy: [labels],
  AveragePrecision: [ranked],
  BinaryConfusionMatrix: [labels],
  CategoricalConfusionMatrix: [labels, { numClasses: 3 }],
  CategoricalCrossEntropy: [scores],
  RocAuc: [ranked],
  TopKAccuracy: [scores, { state: { _target_: "ExtendedAccuracyState" } }],
};

const names = Object.entries(metric)
  .filter(([name, kind]) => kind.prototype instanceof metric.BaseMetric && !name.startsWith("Base"))
  .map(([name]) => name);
const values = names.map((name) => {
  const [data, parameters] = SPECIAL[name] ?? [reals];
  const subject = fed(metric.setupMetric({ _target_: name, ...parameters }), data);
  subject.value();
  return [name, plain(subject.value())];
});

const trackers = [
  ...[metric.MeanTensorTracker, metric.ScalableTensorTracker, metric.TensorTracker].map((kind) =>
    fed(new kind(), [reals[0]]),
  ),
  fed(new metric.BinaryConfusionMatrixTracker(), labels),
  fed(metric.MulticlassConfusionMatrixTracker.fromNumClasses(4), labels),
  fed(new metric.ExtremaTensorTracker(), [reals[0]]),
];

const ofNumbers = [new metric.AverageTracker(), new metric.ScalarTracker()].map((tracker) => {
  for (const value of ranked[0].split(sizes)[rank()].toArray()) tracker.update(value);
  // The last values are each rank's own.
  const { values: _, ...shared } = tracker.allReduce().stateDict();
  return shared;
});

function failureOf(action) {
  try {
    action();
  } catch (error) {
    return error.name;
  }
}

export default {
  values,
  ofNumbers,
  trackers: trackers
    .map((tracker) => tracker.allReduce())
    .map((all) => plain(all.stateDict?.() ?? { all: all.matrix })),
  empty: failureOf(() => new metric.Accuracy().value()),
  ownCount: trackers[3].count,
};
