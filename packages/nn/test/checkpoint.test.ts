import {
  checkpoint,
  collectGarbage,
  Generator,
  grad,
  manualSeed,
  memoryStats,
  noGrad,
  rand,
  randn,
  type Tensor,
} from "@x/core";
import { BatchNorm1d, Dropout, Linear, ReLU, Sequential, Tanh } from "@x/nn";
import { expectHigherDerivatives } from "@x/test-support";
import fc from "fast-check";
import { expect, test } from "vitest";
import { leaf, sampler } from "./tensors.js";

const direct = (fn, ...inputs) => fn(...inputs);

test("checkpoints, nested ones too, change no result, gradient, running statistic or random stream", () => {
  const train = (seed: number, around: (typeof direct)[]) => {
    manualSeed(seed);
    const generator = new Generator(seed);
    const block = () =>
      new Sequential(
        new ReLU({ inplace: true }),
        new Linear(4, 4),
        new BatchNorm1d(4),
        new Dropout(),
        new Tanh(),
        new Dropout({ generator }),
      );
    const model = new Sequential(new Linear(4, 4), block(), block());
    const [first, second, third] = [...model].map((layer) => (x: Tensor) => layer.forward(x));
    const rest = (x: Tensor) => around[2](third, around[1](second, x).clone());
    const loss = around[3](rest, around[0](first, randn([6, 4])))
      .square()
      .sum();
    loss.backward({ retainGraph: true });
    const again = grad(loss, model.parameters());
    return [
      loss.detach(),
      model.parameters().map((p) => p.grad),
      again,
      model.stateDict(),
      rand([2]),
      generator.getState(),
    ];
  };
  const choices = fc.array(fc.constantFrom(direct, checkpoint), { minLength: 4, maxLength: 4 });
  fc.assert(
    fc.property(fc.nat(), choices, (seed, around) => {
      expect(train(seed, around)).toEqualObjects(train(seed, [direct, direct, direct, direct]));
    }),
    { numRuns: 30 },
  );
});

test("a checkpoint keeps none of the tensors that its function makes", () => {
  const x = randn([2 ** 18], { requiresGrad: true });
  const deep = (input: Tensor) =>
    Array.from({ length: 10 })
      .reduce((y: Tensor) => y.tanh(), input)
      .sum();
  const heldMb = (around: typeof direct) => {
    collectGarbage();
    const before = memoryStats().liveBytes;
    const loss = around(deep, x);
    collectGarbage();
    const held = memoryStats().liveBytes - before;
    grad(loss, [x]);
    return Math.round(held / 2 ** 20);
  };
  expect([heldMb(direct), Math.abs(heldMb(checkpoint))]).toEqual([10, 0]);
});

test("a checkpoint has second derivatives, and its function may take gradients itself", () => {
  const slope = (x: Tensor) => grad(x.sin().exp().sum(), [x], { createGraph: true })[0].tanh();
  const x = leaf(sampler(1)(3));
  expectHigherDerivatives((input) => checkpoint((y) => y.sin().exp().square(), input), [x]);
  expect(grad(checkpoint(slope, x).sum(), [x])).toBeAllclose(grad(slope(x).sum(), [x]));
});

test("backward refuses a checkpoint that would not run as it did", () => {
  const model = new Sequential(new Linear(3, 3), new Dropout(), new Tanh());
  const forward = () => checkpoint((x) => model.forward(x).sum(), randn([2, 3]));
  const beforeUpdate = forward();
  noGrad(() => model.getParameter("0.bias").add_(1));
  expect(() => beforeUpdate.backward()).toThrow("gradient of checkpoint needs was changed in place");
  const inTraining = forward();
  model.eval();
  expect(() => inTraining.backward()).toThrow("ran other operations");
  expect(() => checkpoint((x) => x.exp().add_(1), leaf(randn([1]))).backward()).toThrow("gradient of exp");
  expect(() => checkpoint(async () => 1)).toThrow("must not be async");
});
