import { zeros } from "@x/core";
import { Parameter } from "@x/nn";
import {
  ConstantLR,
  CosineAnnealingWarmRestarts,
  ExponentialLR,
  OneCycleLR,
  PolynomialLR,
  SequentialLR,
  SGD,
} from "@x/nn/optim";
import fc from "fast-check";
import { expect, test } from "vitest";

const newOptimizer = () => new SGD([new Parameter(zeros([1]))], { lr: 8, momentum: 0.5 });

/** The group's options now and after each further step. */
function trace(scheduler, steps) {
  const [group] = scheduler.optimizer.paramGroups;
  return Array.from({ length: steps + 1 }, (_, step) => {
    if (step > 0) scheduler.step();
    return { lr: group.lr, momentum: group.momentum };
  });
}

const rates = (scheduler, steps) => trace(scheduler, steps).map(({ lr }) => lr);

const constantThenHalving = (optimizer, milestone) =>
  new SequentialLR(
    optimizer,
    [new ConstantLR(optimizer, { factor: 0.25 }), new ExponentialLR(optimizer, 0.5)],
    [milestone],
  );

const nested = (optimizer) => {
  const cycle = new OneCycleLR(optimizer, 4, { totalSteps: 4 });
  const parts = [constantThenHalving(optimizer, 2), cycle, new CosineAnnealingWarmRestarts(optimizer, 1, { tMult: 2 })];
  return new SequentialLR(optimizer, parts, [4, 8]);
};

test("ConstantLR returns to the base rate even from 0", () => {
  expect(rates(new ConstantLR(newOptimizer(), { factor: 0, totalIters: 2 }), 3)).toEqual([0, 0, 8, 8]);
  expect(rates(new ConstantLR(newOptimizer(), { totalIters: 0 }), 1)).toEqual([8, 8]);
});

test("PolynomialLR combines with another scheduler on the same optimizer", () => {
  const optimizer = newOptimizer();
  const both = [new ExponentialLR(optimizer, 0.5), new PolynomialLR(optimizer, { totalIters: 2 })];
  const step = () => {
    for (const scheduler of both) scheduler.step();
  };
  expect(rates({ optimizer, step }, 3)).toEqual([8, 2, 0, 0]);
});

test("SequentialLR starts each scheduler from the base rate, and skips one that has no epochs", () => {
  expect(rates(constantThenHalving(newOptimizer(), 2), 3)).toEqual([2, 2, 8, 4]);
  expect(rates(constantThenHalving(newOptimizer(), 0), 2)).toEqual([8, 4, 2]);
});

test("a nested SequentialLR resumes its rates and its momentum after any step", () => {
  fc.assert(
    fc.property(fc.nat(12), (stop) => {
      const [scheduler, resumed] = [nested(newOptimizer()), nested(newOptimizer())];
      trace(scheduler, stop);
      resumed.loadStateDict(JSON.parse(JSON.stringify(scheduler.stateDict())));
      expect(trace(resumed, 6)).toEqual(trace(scheduler, 6));
    }),
  );
});

test("SequentialLR refuses what does not fit, and changes nothing", () => {
  const optimizer = newOptimizer();
  const parts = [1, 2, 3].map(() => new ConstantLR(optimizer, { factor: 1 }));
  expect(() => new SequentialLR(optimizer, parts, [3, 2])).toThrow("rising order");
  expect(() => new SequentialLR(newOptimizer(), parts, [1, 2])).toThrow("scheduler 0 belongs to another optimizer");
  const [scheduler, later] = [constantThenHalving(optimizer, 2), constantThenHalving(newOptimizer(), 2)];
  trace(later, 4);
  const before = scheduler.stateDict();
  expect(() => scheduler.loadStateDict({ ...later.stateDict(), base_lrs: [1, 2] })).toThrow("base_lrs has 2 entries");
  expect([scheduler.stateDict(), optimizer.paramGroups[0].lr]).toEqual([before, 2]);
});
