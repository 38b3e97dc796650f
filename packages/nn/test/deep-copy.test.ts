import { defaultGenerator, Generator, manualSeed, noGrad, ones, randn, type Tensor } from "@x/core";
import * as nn from "@x/nn";
import * as models from "@x/nn/models";
import { expect, test } from "vitest";
import { exampleArguments, MODULE_CLASSES } from "./example-modules.js";

/** The same tree and state, in other memory. */
function expectIndependentCopy(original: nn.Module, copy: nn.Module): void {
  expect(String(copy)).toBe(String(original));
  expect(copy.stateDict()).toBeAllclose(original.stateDict(), { rtol: 0, atol: 0 });
  const partsOf = (module) => [
    ...module.modules(),
    ...[...module.parameters(), ...module.buffers()].map((x) => x.storage),
  ];
  const parts = new Set(partsOf(original));
  expect(partsOf(copy).filter((part) => parts.has(part)).length).toBe(0);
}

function expectSameOutput(original, copy, x: Tensor): void {
  expect(noGrad(() => copy.forward(x))).toBeAllclose(noGrad(() => original.forward(x)));
}

test.each(MODULE_CLASSES)("%s is copied", (_, moduleClass) => {
  for (const args of exampleArguments(moduleClass)) {
    const original = new moduleClass(...args);
    expectIndependentCopy(original, nn.deepCopy(original));
  }
});

test.each(["resnet18", "darknet19", "mobilenetV2", "repvggA0", "rexnet10x"])("the model %s is copied", (name) => {
  const original = Reflect.get(models, name)({ numClasses: 3 }).replaceHead(4).eval();
  const copy = nn.deepCopy(original);
  expectIndependentCopy(original, copy);
  expectSameOutput(original, copy, randn([1, 3, 32, 32]));
  expect([copy.numClasses, copy.replaceHead(5).numClasses, original.numClasses]).toEqual([4, 5, 4]);
});

class Plain extends nn.Module {
  first: nn.Linear;
  second: nn.Linear;
  settings = { sizes: [1, 2], seen: new Map([["a", ones([1])]]), owner: this };

  constructor(size: number) {
    super();
    this.first = new nn.Linear(size, size);
    this.second = new nn.Linear(size, size);
    this.second.weight = this.first.weight;
    this.registerBuffer("scale", randn([size]), { persistent: false });
  }

  forward(x: Tensor): Tensor {
    return this.second.forward(this.first.forward(x)).mul(this.scale);
  }
}

class Secretive extends nn.Module {
  layers = new nn.Sequential(new nn.Linear(2, 2), new nn.BatchNorm1d(2));
  #last = this.layers.at(0);
  #factor: number;

  constructor(factor = 1) {
    super();
    this.#factor = factor;
  }

  get factor(): number {
    return this.#factor;
  }

  forward(x: Tensor): Tensor {
    return this.#last.forward(this.layers.forward(x)).mul(this.#factor);
  }
}

test("a class with plain fields is copied with its data, ties, modes and frozen parameters", () => {
  const original = new Plain(3).to("float64");
  original.first.bias.requiresGrad_(false);
  original.second.eval();
  original
    .forward(randn([1, 3], { dtype: "float64" }))
    .sum()
    .backward();
  const copy = nn.deepCopy(original);
  expectIndependentCopy(original, copy);
  expectSameOutput(original, copy, randn([2, 3], { dtype: "float64" }));
  expect([copy.second.weight === copy.first.weight, copy.settings.owner === copy]).toEqual([true, true]);
  expect([copy.first.bias.requiresGrad, copy.second.training, copy.first.weight.grad]).toEqual([false, false, null]);
  copy.settings.sizes.push(3);
  copy.settings.seen.get("a").zero_();
  expect([original.settings.sizes, original.settings.seen.get("a").item()]).toEqual([[1, 2], 1]);
});

test("a class with private members is refused, unless it is built or tells its arguments", () => {
  class Telling extends Secretive {
    constructorArguments() {
      return [this.factor];
    }
  }
  const x = randn([4, 2]);
  const original = new nn.Sequential(new Secretive(3), new nn.Linear(2, 1));
  nn.weightNorm(original.at(1));
  expect(() => nn.deepCopy(original)).toThrow(/cannot copy a Secretive.*build.*constructorArguments/);
  const build = () => new nn.Sequential(new Secretive(3), new nn.Linear(2, 1));
  const telling = new Telling(5);
  for (const [from, copy] of [
    [original, nn.deepCopy(original, { build })],
    [telling, nn.deepCopy(telling)],
  ]) {
    expectIndependentCopy(from, copy);
    expectSameOutput(from, copy, x);
  }
  expect(() => nn.deepCopy(original, { build: () => original })).toThrow("build must return a new Sequential");
});

test("an arrow function of the copy uses the copy", () => {
  class Arrow extends nn.Module {
    layer = new nn.Linear(1, 1, { bias: false });
    forward = (x: Tensor) => this.layer.forward(x);
  }
  const original = new Arrow();
  expect(() => nn.deepCopy(original)).toThrow("cannot copy a Arrow");
  const copy = nn.deepCopy(original, { build: () => new Arrow() });
  nn.init.constant_(copy.layer.weight, 7);
  expect(copy.forward(ones([1, 1])).item()).toBe(7);
});

test("a layer that was replaced is copied as it is now", () => {
  const build = () => new nn.ModuleDict({ resize: new nn.Upsample({ scaleFactor: 2 }) });
  const original = build().set("resize", new nn.Upsample({ scaleFactor: 3 }));
  const copy = nn.deepCopy(original, { build });
  expect(copy.get("resize").forward(ones([1, 1, 2])).shape).toEqual([1, 1, 6]);
});

test("a layer that is used twice is one layer in the copy", () => {
  const layer = new nn.Linear(2, 2);
  const build = () => new nn.Sequential(new nn.Linear(2, 2), new nn.Linear(2, 2));
  const copy = nn.deepCopy(new nn.Sequential(layer, layer), { build });
  expect(copy.at(0) === copy.at(1)).toBe(true);
});

test("hooks, norms and generators come along, and the default generator does not move", () => {
  const dropout = new nn.Dropout({ generator: new Generator(1) });
  const original = new nn.Sequential(nn.spectralNorm(new nn.Linear(9, 9)), dropout, new nn.Embedding(2, 2));
  const seen: nn.Module[] = [];
  dropout.registerForwardHook((module) => void seen.push(module));
  const state = manualSeed(3).getState();
  const copy = nn.deepCopy(original);
  expect(defaultGenerator.getState()).toEqual(state);
  expectIndependentCopy(original, copy);
  for (const at of [0, 1]) expectSameOutput(original.at(at), copy.at(at), ones([4, 9]));
  expect(seen.map((module) => module === dropout)).toEqual([false, true]);
});
