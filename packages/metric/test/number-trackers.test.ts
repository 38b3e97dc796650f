import { AverageTracker, ExponentialMovingAverage, MovingAverage, ScalarTracker } from "@x/metric";
import fc from "fast-check";
import { expect, test } from "vitest";

const numbers = fc.array(fc.double({ min: -1e20, max: 1e20, noNaN: true }));

function fed(tracker, values) {
  for (const value of values) tracker.update(value);
  return tracker;
}

test.each([AverageTracker, ScalarTracker])("%o merges to the same bits in any grouping", (Kind) => {
  const withoutWindow = (tracker) => ({ ...tracker.stateDict(), values: null });
  const check = (first, others) => {
    const merged = fed(new Kind(), first).merge(others.toReversed().map((values) => fed(new Kind(), values)));
    expect(withoutWindow(merged)).toEqual(withoutWindow(fed(new Kind(), [first, ...others].flat())));
  };
  fc.assert(fc.property(numbers, fc.array(numbers), check));
});

test("a window holds the last values in order", () => {
  const check = (start, added, size) => {
    const last = [...start, ...added].slice(-size);
    expect(fed(new MovingAverage({ values: start, windowSize: size }), added).values).toEqual(last);
    expect(fed(new ScalarTracker({ values: start, maxSize: size }), added).clone().values).toEqual(last);
  };
  fc.assert(fc.property(numbers, numbers, fc.integer({ min: 1, max: 12 }), check));
});

test("a NaN leaves the figures of a window when it leaves the window", () => {
  const trackers = [new MovingAverage({ windowSize: 2 }), new ScalarTracker({ maxSize: 2 })];
  const after = (values) => [fed(trackers[0], values).smoothedAverage(), fed(trackers[1], values).median()];
  expect(after([NaN, 1])).toEqual([NaN, NaN]);
  expect(after([3])).toEqual([2, 1]);
});

test("the mean of an empty batch adds nothing to an AverageTracker", () => {
  const tracker = fed(new AverageTracker(), [2]);
  tracker.update(NaN, { numExamples: 0 });
  expect(tracker.average()).toBe(2);
});

test.each([AverageTracker, ScalarTracker, MovingAverage, ExponentialMovingAverage])(
  "%o is unchanged by a value or a state that it refuses",
  (Kind) => {
    const tracker = fed(new Kind(), [1, 2]);
    const before = tracker.clone();
    expect(() => tracker.update("3")).toThrow('the value must be a number, got "3"');
    const other = fed(new Kind(), [7]).stateDict();
    for (const key of Object.keys(other)) {
      expect(() => tracker.loadStateDict({ ...other, [key]: undefined })).toThrow("loadStateDict");
    }
    expect(tracker.equal(before)).toBe(true);
  },
);
