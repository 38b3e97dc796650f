// Only reading a value waits for the device. The emulation counts the waits.
import { readFileSync } from "node:fs";
import { manualSeed, noGrad, ones, rand, randint, randn, setDefaultDevice, tensor, zeros } from "@x/core";
import { DataLoader, randomSplit, TensorDataset } from "@x/core/data";
import { quantize } from "@x/core/sparse";
import * as nn from "@x/nn";
import { binaryCrossEntropy, crossEntropy, mseLoss, nllLoss, oneHot } from "@x/nn/functional";
import { Adam, AdamW, OneCycleLR, RMSprop, SGD } from "@x/nn/optim";
import { kernel } from "@x/test-support";
import { beforeEach, describe, expect, test } from "vitest";
import { ConformalLayers, Conv2d, Flatten, ReSPro } from "../../packages/conformal/dist/index.js";
import { KINDS, suiteOf } from "../../packages/ff/test/small-suites.js";
import { IS_EMULATED } from "./emulation.js";

const waitsSoFar = () => kernel("countWaits")(zeros([], { device: "cuda" }));

function waitsIn(body) {
  const start = waitsSoFar();
  body();
  return waitsSoFar() - start;
}

function step(model, optimizer, inputs, targets, criterion = crossEntropy) {
  const loss = criterion(model.forward(inputs), targets);
  optimizer.zeroGrad();
  loss.backward();
  nn.clipGradNorm_(model.parameters(), 1);
  optimizer.step();
  return loss;
}

beforeEach(() => {
  manualSeed(0);
  setDefaultDevice("cuda");
  return () => setDefaultDevice("cpu");
});

describe.runIf(IS_EMULATED)("back-propagation", () => {
  const network = () =>
    new nn.Sequential(
      ...[new nn.Embedding(9, 6), new nn.Unflatten(1, [1, 6]), new nn.Conv2d(1, 4, 3), new nn.BatchNorm2d(4)],
      ...[new nn.ReLU(), new nn.DropBlock2d({ blockSize: 3 }), new nn.MaxPool2d(2), new nn.Flatten()],
      ...[new nn.Dropout(), new nn.LayerNorm([16]), new nn.BatchNorm1d(16, { momentum: null }), new nn.Linear(16, 3)],
    );

  test.each(Object.entries({ SGD, Adam, AdamW, RMSprop }))(
    "an epoch with %s waits only for its loss",
    (_, Optimizer) => {
      const [data] = randomSplit(new TensorDataset(randint(0, 9, [20, 6]), randint(0, 3, [20])), [15, 5]);
      const [model, loader] = [network(), new DataLoader(data, { batchSize: 5, shuffle: true })];
      const optimizer = new Optimizer(model.parameters(), { lr: 0.01 });
      const schedule = new OneCycleLR(optimizer, 0.1, { totalSteps: 3, cycleMomentum: false });
      const total = zeros([]);
      const epoch = () => {
        for (const [inputs, targets] of loader) {
          total.add_(step(model, optimizer, inputs, targets).detach());
          schedule.step();
        }
      };
      expect(waitsIn(epoch)).toBe(0);
      expect(waitsIn(() => expect(total.item()).toBeGreaterThan(0))).toBe(1);
    },
  );

  const encoded = (classes) => oneHot(classes, { numClasses: 3 }).to("float32");
  test.each([
    ["weighted crossEntropy", (x, y) => crossEntropy(x, y, { weight: ones([3]), labelSmoothing: 0.1, ignoreIndex: 1 })],
    ["nllLoss", (x, y) => nllLoss(x.logSoftmax(1), y)],
    ["binaryCrossEntropy", (x, y) => binaryCrossEntropy(x.sigmoid(), encoded(y))],
    ["mseLoss", (x, y) => mseLoss(x, encoded(y))],
    ["FocalLoss", (x, y) => new nn.FocalLoss().forward(x, y)],
  ])("a step on a batch from the CPU with %s does not wait", (_, criterion) => {
    const model = network();
    const batch = [randint(0, 9, [5, 6], { device: "cpu" }), randint(0, 3, [5], { device: "cpu" })];
    const optimizer = new Adam(model.parameters());
    expect(waitsIn(() => step(model, optimizer, ...batch.map((part) => part.to("cuda")), criterion))).toBe(0);
  });

  test("a sparse network waits only until its sites and kernel maps are built", () => {
    const { voxels } = quantize([randn([60, 3]), randn([60, 3])], 0.5, { features: [randn([60, 2]), randn([60, 2])] });
    const body = [new nn.SparseConv(2, 4, 3), new nn.SparseBatchNorm(4), new nn.SparseMaxPool(2)];
    const model = new nn.SparseSequential(...body, new nn.SparseConv(4, 3, 3), new nn.SparseGlobalAvgPool());
    const [optimizer, targets] = [new Adam(model.parameters()), randint(0, 3, [2])];
    const [first, second] = [0, 1].map(() => waitsIn(() => step(model, optimizer, voxels, targets)));
    expect([first > 0, second]).toEqual([true, 0]);
  });
});

describe.runIf(IS_EMULATED)("a Forward-Forward step", () => {
  async function waitsOfSteps(suite) {
    const counts = [];
    await suite.train(1, { onBatch: () => counts.push(waitsSoFar()) });
    return new Set(counts.slice(1).map((count, at) => count - counts[at]));
  }

  // FF+C makes two calls that return losses.
  test.each(KINDS)("of the suite %s waits only to read its losses", async (kind) => {
    expect(await waitsOfSteps(suiteOf(kind))).toEqual(new Set([kind === "classifier" ? 2 : 1]));
  });

  test("on data that stays on the CPU does the same", async () => {
    setDefaultDevice("cpu");
    const suite = suiteOf("net");
    suite.net.to("cuda");
    expect(await waitsOfSteps(suite)).toEqual(new Set([1]));
  });
});

describe.runIf(IS_EMULATED)("a conformal network", () => {
  const stack = (plan) =>
    new ConformalLayers(
      ...[new Conv2d(1, 2, 3, { bias: true }), new ReSPro(), new Conv2d(2, 3, 3), new ReSPro(), new Flatten()],
      { plan },
    );

  test("trains without a wait", () => {
    const model = stack("auto");
    expect(waitsIn(() => step(model, new Adam(model.parameters()), rand([4, 1, 5, 5]), randint(0, 3, [4])))).toBe(0);
  });

  test.each(["direct", "dense", "sparse"])("predicts by the plan %s without a wait, once that is built", (plan) => {
    const [model, images] = [stack(plan).eval(), rand([4, 1, 5, 5])];
    for (const form of [model, model.collapse([1, 5, 5])]) {
      const predict = () => noGrad(() => form.forward(images));
      predict();
      expect(waitsIn(predict)).toBe(0);
    }
  });
});

describe.runIf(IS_EMULATED)("an operation", () => {
  const counts = () => tensor([2, 1, 2], { dtype: "int64" });

  test.each([
    ["bernoulli", () => rand([5]).bernoulli()],
    ["multinomial", () => rand([2, 5]).multinomial(2)],
    ["quantile", () => rand([5]).quantile(rand([2]))],
    ["median", () => rand([5], { requiresGrad: true }).median().backward()],
    ["remainder", () => counts().remainder(counts())],
    ["scatter", () => zeros([3]).scatter(0, counts(), 1)],
    ["sort", () => rand([5]).sort()],
  ])("such as %s, which checks or orders values, does not wait", (_, operation) => {
    expect(waitsIn(operation)).toBe(0);
  });

  const manual = readFileSync(new URL("../../docs/cuda.md", import.meta.url), "utf8");
  test.each([
    ["nonzero", () => counts().nonzero()],
    ["maskedSelect", () => counts().maskedSelect(counts().gt(1))],
    ["unique", () => counts().unique()],
    ["bincount", () => counts().bincount()],
    ["repeatInterleave", () => counts().repeatInterleave(counts(), 0)],
    ["oneHot", () => oneHot(counts())],
  ])("such as %s, whose result's size depends on the data, waits, and the manual says so", (name, operation) => {
    expect(waitsIn(operation)).toBeGreaterThan(0);
    expect(manual.split("## Waiting")[1].split("\n## ")[0]).toContain(`\`${name}\``);
  });

  test("that copies to the device waits only when the device is far behind", () => {
    const upload = (megabytes) => () => ones([megabytes, 2 ** 18], { device: "cpu" }).to("cuda");
    for (let round = 0; round < 3; round++) {
      ones([]).item();
      expect(waitsIn(upload(12))).toBe(0);
    }
    expect(waitsIn(upload(12))).toBeGreaterThan(0);
  });
});
