import { join } from "node:path";
import { defaultGenerator, ones } from "@x/core";
import { loadSafetensors, loadSafetensorsMetadata, saveSafetensors } from "@x/core/io";
import * as ff from "@x/ff";
import * as nn from "@x/nn";
import { Adam, SGD } from "@x/nn/optim";
import { fixturePath, temporaryFolder } from "@x/test-support";
import { expect, onTestFinished, test } from "vitest";
import { dataOf, KINDS, patterns, suiteOf } from "./small-suites.js";

const { loadModel } = ff;
const { Hardtanh, Module } = nn;

const newPath = () => join(temporaryFolder(), "model.safetensors");
const timeless = (history) => history.map(({ seconds, ...rest }) => rest);

async function saved(suite, epochs = 1) {
  const path = newPath();
  await suite.train(epochs);
  await suite.save(path);
  return path;
}

const STOPS = {
  "within an epoch": (stop) => ({ onBatch: ({ epoch, batch }) => epoch === 1 && batch === 3 && stop() }),
  "between epochs": (stop) => ({ onEpoch: ({ epoch }) => epoch === 2 && stop() }),
  "before a validation": (stop) => ({
    onBatch: ({ epoch, batch }) => epoch === 1 && batch === 5 && setImmediate(stop),
  }),
};

test.each(KINDS.flatMap((kind) => Object.keys(STOPS).map((stop) => [kind, stop])))(
  "%s, stopped %s and resumed from another seed, equals an unbroken run",
  async (kind, stop) => {
    const unbroken = suiteOf(kind);
    await unbroken.train(3, { schedule: "oneCycle" });
    const [first, controller, path] = [suiteOf(kind), new AbortController(), newPath()];
    const done = await first.train(3, {
      schedule: "oneCycle",
      signal: controller.signal,
      ...STOPS[stop](() => controller.abort()),
    });
    expect(done.length).toBeLessThan(3);
    await first.save(path);
    const second = suiteOf(kind, 99);
    await second.load(path);
    expect(timeless(await second.train(3))).toEqual(timeless(unbroken.history));
    expect(second.net.stateDict()).toEqualObjects(unbroken.net.stateDict());
  },
);

test.each(KINDS)("loadModel rebuilds %s from the file alone", async (kind) => {
  const suite = suiteOf(kind);
  const path = await saved(suite);
  const random = defaultGenerator.getState();
  const model = await loadModel(path);
  const { inputs, targets } = patterns().test;
  expect(defaultGenerator.getState()).toEqual(random);
  expect(String(model.net)).toBe(String(suite.net));
  expect(model.net.stateDict()).toEqualObjects(suite.net.stateDict());
  expect(model.predict(inputs).eq(targets).sum().item() / 60).toBe(await suite.test());
  expect(model).toMatchObject({ classes: ["one", "two", "three"], sampleShape: [1, 4, 4], history: suite.history });
  expect(() => model.predict(ones([2, 5]))).toThrow("expected [batch, 1, 4, 4], got [2, 5]");
});

test("an activation of one's own is supplied by name", async () => {
  class Magnitude extends Module {
    forward(x) {
      return x.abs();
    }
  }
  const suite = suiteOf("net", 0, { activationFn: new Magnitude() });
  const path = await saved(suite);
  const { inputs } = patterns().test;
  await expect(loadModel(path)).rejects.toThrow('"Magnitude"; pass that in activations');
  for (const supplied of [Magnitude, new Magnitude(), () => new Magnitude()]) {
    const model = await loadModel(path, { activations: { Magnitude: supplied } });
    expect(model.scores(inputs)).toEqualObjects(suite.probe.classGoodness(suite.data.scale(inputs)));
  }
});

function backpropSuite(...layers) {
  const net = new nn.Sequential(new nn.Unflatten(1, [4, 2, 2]), ...layers, new nn.Flatten(), new nn.Linear(16, 3));
  const optimizer = new Adam(net.parameters());
  return new ff.BPSuite(net, dataOf(), { optimizer, criterion: new nn.CrossEntropyLoss() });
}

test("loadModel rebuilds layers of @x/nn that hold other layers", async () => {
  const suite = backpropSuite(new nn.ResidualBlock(new nn.FReLU(4)), new nn.GroupNorm(2, 4, { eps: 0.1 }));
  const { net } = await loadModel(await saved(suite));
  expect(String(net)).toBe(String(suite.net));
  expect(net.stateDict()).toEqualObjects(suite.net.stateDict());
});

test("a subclass, and a layer that was built from a tensor, must be supplied", async () => {
  class Rectifier extends nn.ReLU {}
  await expect(loadModel(await saved(backpropSuite(new Rectifier())))).rejects.toThrow('describe its "Rectifier"');
  const encoding = backpropSuite(new nn.AsinhNumericalEncoder(ones([2, 1])));
  await expect(loadModel(await saved(encoding))).rejects.toThrow('describe its "AsinhNumericalEncoder"');
});

test.each(KINDS)("a minified program writes the same file: %s", async (kind) => {
  const written = async () => {
    const { network, optimizers } = JSON.parse((await loadSafetensorsMetadata(await saved(suiteOf(kind)))).state);
    return { network, optimizers };
  };
  const expected = await written();
  for (const type of Object.values({ ...ff, ...nn, Adam, SGD }).filter((value) => typeof value === "function")) {
    const name = Object.getOwnPropertyDescriptor(type, "name");
    onTestFinished(() => void Object.defineProperty(type, "name", name));
    Object.defineProperty(type, "name", { value: "a" });
  }
  expect(await written()).toEqual(expected);
});

test.each([
  ["a rank", () => new nn.AdaptiveAvgPool2d(2), { outputSize: 2, rank: 2 }],
  ["no settings", () => new nn.GroupNorm(2, 4), null],
])("a file of format 1 that gives a layer %s still resumes", async (_, build, settings) => {
  const first = backpropSuite(build());
  const path = await saved(first);
  const metadata = await loadSafetensorsMetadata(path);
  const state = JSON.parse(metadata.state);
  state.network.settings.layers[1].settings = settings;
  await saveSafetensors(path, await loadSafetensors(path), { metadata: { ...metadata, state: JSON.stringify(state) } });
  const second = backpropSuite(build());
  await second.load(path);
  expect(second.net.stateDict()).toEqualObjects(first.net.stateDict());
});

test("float64 weights and infinite settings survive", async () => {
  const suite = suiteOf("net", 0, { activationFn: new Hardtanh({ minVal: 0, maxVal: Infinity }) });
  suite.net.to("float64");
  const { net } = await loadModel(await saved(suite));
  expect(net.stateDict()).toEqualObjects(suite.net.stateDict());
  expect(net.layers[0].activationFn.maxVal).toBe(Infinity);
});

test.each([
  [() => suiteOf("mono"), 'network.kind is "FFNet" in it, but "MonoForwardNet" here'],
  [() => suiteOf("net", 0, { loss: "threshold" }), 'layers.0.settings.loss is "symba" in it, but "threshold" here'],
  [() => suiteOf("net", 0, { optimizer: SGD }), 'the optimizer of layer_0 is "Adam" in it, but "SGD" here'],
  [() => suiteOf("net", 0, { data: dataOf({ batchSize: 8 }) }), "data.batchSize is 32 in it, but 8 here"],
])("a checkpoint of another training is refused %#", async (build, cause) => {
  await expect(build().load(await saved(suiteOf("net")))).rejects.toThrow(cause);
});

test.each([
  [(_, metadata) => delete metadata.format, "was not saved by a suite"],
  [(_, metadata) => Object.assign(metadata, { version: "2" }), "has format version 2"],
  [(_, metadata) => Object.assign(metadata, { state: "{}" }), "is damaged"],
  [(tensors) => delete tensors["data.factor"], "is damaged: the input scaling"],
  [(tensors) => delete tensors["model.layer_1.bias"], "layer_1.bias"],
])("a spoiled file is refused, and changes nothing %#", async (spoil, cause) => {
  const path = await saved(suiteOf("net"));
  const [tensors, metadata] = [await loadSafetensors(path), await loadSafetensorsMetadata(path)];
  spoil(tensors, metadata);
  await saveSafetensors(path, tensors, { metadata });
  const suite = suiteOf("net", 1);
  await expect(suite.load(path)).rejects.toThrow(cause);
  await suite.train(1);
  const untouched = suiteOf("net", 1);
  await untouched.train(1);
  expect(suite.net.stateDict()).toEqualObjects(untouched.net.stateDict());
});

test.each(KINDS)("a file of format 1 still predicts and resumes: %s", async (kind) => {
  const path = fixturePath("ff-checkpoints", "v1", `${kind}.safetensors`);
  const { inputs, targets } = patterns().test;
  expect((await loadModel(path)).predict(inputs).eq(targets).sum().item()).toBeGreaterThan(54);
  const suite = suiteOf(kind, 5);
  await suite.load(path);
  expect(suite.history).toHaveLength(8);
  expect(await suite.train(10)).toHaveLength(10);
  expect(await suite.test()).toBeGreaterThan(0.9);
});
