import { tensor } from "@x/core";
import { Accuracy, AveragePrecision, MaxScalarRecord, R2Score, RocAuc } from "@x/metric";
import fc from "fast-check";
import { expect, test } from "vitest";

const exact = (values) => tensor(values, { dtype: "float64" });
const sum = (values) => values.reduce((total, value) => total + value, 0);

function figuresOf(metric, predictions, targets) {
  metric.update(exact(predictions), exact(targets));
  return metric.value();
}

const score = fc.oneof(fc.constantFrom(-Infinity, -0, 0, 1, Infinity), fc.double({ noNaN: true }));
const examples = fc.array(fc.tuple(score, fc.nat(1)), { minLength: 1, maxLength: 30 });

test("RocAuc and AveragePrecision equal their definitions, with ties, zeros of both signs and infinities", () => {
  const check = (pairs) => {
    const [scores, labels] = [0, 1].map((column) => pairs.map((pair) => pair[column]));
    const [negatives, positives] = [0, 1].map((label) => scores.filter((_, at) => labels[at] === label));
    const wins = positives.flatMap((high) => negatives.map((low) => (high === low ? 0.5 : Number(high > low))));
    expect(figuresOf(new RocAuc(), scores, labels).roc_auc).toBe(sum(wins) / wins.length);
    const atLeast = (values, threshold) => values.filter((value) => value >= threshold).length;
    const precisions = positives.map((threshold) => atLeast(positives, threshold) / atLeast(scores, threshold));
    const { average_precision } = figuresOf(new AveragePrecision(), scores, labels);
    expect(average_precision).toBeCloseTo(sum(precisions) / Math.max(positives.length, 1), 12);
  };
  fc.assert(fc.property(examples, check));
});

test("R2Score has the same bits when all values move far from zero", () => {
  const small = fc.integer({ min: -50, max: 50 });
  const check = (pairs, offset) => {
    const at = (shift) => figuresOf(new R2Score(), ...[0, 1].map((side) => pairs.map((pair) => pair[side] + shift)));
    expect(at(offset)).toEqual(at(0));
  };
  fc.assert(fc.property(fc.array(fc.tuple(small, small), { minLength: 2 }), fc.constantFrom(1e9 + 0.5, -4e15), check));
});

test("R2Score sees constant targets whose mean is inexact, and passes on NaN", () => {
  const tenths = [0.1, 0.1, 0.1];
  const scores = [tenths, [0.1, 0.1, 0.2], [0.1, NaN, 0.1]].map((p) => figuresOf(new R2Score(), p, tenths).r2_score);
  expect(scores).toEqual([1, 0, NaN]);
  expect(figuresOf(new R2Score(), tenths, [1, 2, Infinity]).r2_score).toBeNaN();
});

test("each score has one record, in which higher is better", () => {
  const records = [RocAuc, AveragePrecision, R2Score].flatMap((Kind) => new Kind().getRecords({ prefix: "val_" }));
  expect(records).toEqualObjects(
    ["val_roc_auc", "val_average_precision", "val_r2_score"].map((name) => new MaxScalarRecord(name)),
  );
});

test("Accuracy refuses what is no class on either side, and takes any whole numbers", () => {
  const accuracy = new Accuracy();
  expect(() => accuracy.update(tensor([1, 0.75]), tensor([1, 1]))).toThrow(/got 0.75 at position 1; .*`transform`/);
  for (const bad of [0.5, NaN, Infinity]) {
    expect(() => accuracy.update(tensor([1]), tensor([bad]))).toThrow(`each target must be a whole number, got ${bad}`);
  }
  expect(figuresOf(accuracy, [-1, 1], [-1, -1])).toEqual({ accuracy: 0.5, count: 2 });
});
