import { manualSeed, noGrad, randint, randn } from "@x/core";
import { crossEntropy } from "@x/nn/functional";
import * as models from "@x/nn/models";
import { SGD } from "@x/nn/optim";
import { expect, test } from "vitest";

const byName = { ...models };
const { freeze, mobilenetV2, resnet18, unet, unfreeze } = models;

const DEFAULT_CLASSES = {
  resnet18: 1000,
  resnet34: 1000,
  resnet50: 1000,
  mobilenetV2: 1000,
  rexnet10x: 1000,
  repvggA0: 10,
  darknet19: 10,
  cspdarknet53: 10,
  tridentnet50: 10,
  pyconvResnet50: 10,
  unet: 10,
};

/** The same batch and the same dropout at each call. */
function lossOf(model) {
  manualSeed(1);
  const scores = model.forward(randn([4, 3, 32, 32]));
  expect(scores.shape[1]).toBe(model.numClasses);
  return crossEntropy(scores, randint(0, model.numClasses, scores.shape.toSpliced(1, 1)));
}

/** The state keys whose values a training step changes. */
function changedByStep(model) {
  const before = Object.entries(model.stateDict()).map(([key, value]) => [key, value.clone()]);
  lossOf(model.train()).backward();
  new SGD(model.parameters(), { lr: 0.1, weightDecay: 0.1 }).step();
  const after = model.stateDict();
  return before.filter(([key, value]) => value.ne(after[key]).any().item()).map(([key]) => key);
}

test.each(Object.entries(DEFAULT_CLASSES))("%s takes a new head, and a step lowers its loss", (name, classes) => {
  manualSeed(0);
  const model = byName[name]();
  expect(model.numClasses).toBe(classes);
  const keys = Object.keys(model.stateDict());
  expect(Object.keys(model.replaceHead(3).stateDict())).toEqual(keys);
  const loss = lossOf(model);
  loss.backward();
  expect(model.namedParameters().filter(([, { grad }]) => grad === null)).toEqual([]);
  // To first order, this rate lowers the loss by 0.02.
  const squaredNorm = model.parameters().reduce((sum, { grad }) => sum + grad.square().sum().item(), 0);
  new SGD(model.parameters(), { lr: 0.02 / squaredNorm }).step();
  expect(noGrad(() => lossOf(model)).item()).toBeLessThan(loss.item() - 0.005);
});

test("convolutions start Kaiming-normal by their outputs, and MobileNet's head at a spread of 0.01", () => {
  manualSeed(0);
  const state = mobilenetV2().stateDict();
  expect(state["features.18.0.weight"].std().item()).toBeCloseTo(Math.sqrt(2 / 1280), 3);
  expect(state["classifier.1.weight"].std().item()).toBeCloseTo(0.01, 4);
  expect(state["classifier.1.bias"].abs().max().item()).toBe(0);
});

test("training a frozen network changes only what is new or unfrozen", () => {
  const model = resnet18({ numClasses: 2 });
  lossOf(model).backward();
  freeze(model).replaceHead(5);
  expect(changedByStep(model)).toEqual(["fc.weight", "fc.bias"]);
  unfreeze(model.layer4);
  const tuned = Object.keys(model.stateDict()).filter((key) => /^(layer4|fc)/.test(key));
  expect(changedByStep(model)).toEqual(tuned);
  freeze(model, { runningStats: false }).replaceHead(5);
  expect(changedByStep(model)).toEqual([...model.namedBuffers().map(([key]) => key), "fc.weight", "fc.bias"]);
});

test("a new head has the dtype and the mode of its network", () => {
  const model = mobilenetV2({ numClasses: 2 }).to("float64").eval().replaceHead(4);
  expect(model.getParameter("classifier.1.weight").dtype).toBe("float64");
  expect(model.modules().filter(({ training }) => training)).toEqual([]);
});

test("bad input is refused by name", () => {
  expect(() => resnet18({ numClasses: 0 })).toThrow(/resnet18: numClasses/);
  expect(() => resnet18({ num_classes: 3 })).toThrow(/did you mean "numClasses"/);
  const model = unet();
  expect(() => model.forward(randn([1, 1, 16, 16]))).toThrow(/expected images \[N, 3, H, W\]/);
  expect(() => model.forward(randn([1, 3, 16, 24]))).toThrow(/multiples of 16/);
  expect(() => model.replaceHead(1.5)).toThrow(/replaceHead: numClasses/);
  expect(() => freeze(model.parameters())).toThrow(/freeze: the module/);
  expect(() => unfreeze(null)).toThrow(/unfreeze: the module/);
});
