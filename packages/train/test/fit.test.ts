import { readdirSync } from "node:fs";
import { join } from "node:path";
import { full, manualSeed, ones, randn, tensor, zeros } from "@x/core";
import { DataLoader, MixUp, TensorDataset } from "@x/core/data";
import { FFLinear, FFNet, MonoForwardNet } from "@x/ff";
import { AbsoluteError, Accuracy, RocAuc } from "@x/metric";
import { Linear } from "@x/nn";
import { crossEntropy } from "@x/nn/functional";
import { ReduceLROnPlateau, SGD } from "@x/nn/optim";
import { temporaryFolder } from "@x/test-support";
import { fit, predict } from "@x/train";
import { beforeEach, describe, expect, test } from "vitest";
import { abortingAt, classes, stateful } from "./problems.js";

const progress = false;
const withoutTimes = ({ epochs }) => epochs.map(({ seconds: _, ...record }) => record);
const newPath = () => join(temporaryFolder(), "checkpoint.safetensors");

beforeEach(() => void manualSeed(0));

test("its steps are those of a loop written by hand", async () => {
  const { inputs, targets } = classes(10);
  const [model, twin] = [new Linear(3, 3), new Linear(3, 3)];
  twin.loadStateDict(model.stateDict());
  const loader = new DataLoader(new TensorDataset(inputs, targets), { batchSize: 4 });
  const optimizer = new SGD(model.parameters(), { lr: 0.1 });
  const { epochs } = await fit(model, loader, { epochs: 1, optimizer, schedule: "constant", progress });
  let sum = 0;
  for (const [x, y] of loader) {
    twin.zeroGrad();
    const loss = crossEntropy(twin.forward(x), y);
    loss.backward();
    new SGD(twin.parameters(), { lr: 0.1 }).step();
    sum += loss.item() * y.numel();
  }
  expect(model.stateDict()).toEqualObjects(twin.stateDict());
  expect(epochs[0].loss).toBeCloseTo(sum / 10, 10);
  expect(model.training).toBe(false);
});

test("validation gives each metric the form that it takes", async () => {
  const inputs = randn([90, 2]);
  const data = { inputs, targets: inputs.argmax(1) };
  const [model, auc] = [new Linear(2, 2), new RocAuc()];
  const metrics = { right: new Accuracy(), auc: new RocAuc() };
  const { epochs } = await fit(model, data, { epochs: 2, validation: data, metrics, progress });
  const logits = predict(model, inputs);
  auc.update(logits.softmax(1).select(1, 1), data.targets);
  const accuracy = logits.argmax(1).eq(data.targets).sum().item() / 90;
  expect(epochs[1].validation).toMatchObject({
    loss: expect.closeTo(crossEntropy(logits, data.targets).item(), 5),
    accuracy: expect.closeTo(accuracy, 10),
    right: expect.closeTo(accuracy, 10),
    auc: expect.closeTo(auc.value().roc_auc, 5),
  });
});

test("it fits numbers, one for each sample", async () => {
  const inputs = randn([200, 1]);
  const data = { inputs, targets: inputs.flatten().mul(3).add(1) };
  const model = new Linear(1, 1);
  const options = {
    epochs: 20,
    batchSize: 20,
    learningRate: 0.3,
    validation: data,
    metrics: { error: new AbsoluteError() },
  };
  const { epochs } = await fit(model, data, { ...options, progress });
  expect([model.weight.item(), model.bias.item()]).toEqual([expect.closeTo(3, 1), expect.closeTo(1, 1)]);
  expect(epochs.at(-1).validation["error.mean"]).toBeLessThan(0.05);
});

test.each([
  [undefined, 0.1],
  ["balanced", 0.5],
  [[1, 3], 0.25],
])("with the class weights %j, a rare class gets the probability %f", async (classWeights, expected) => {
  const data = { inputs: zeros([20, 1]), targets: tensor([1, 1, ...Array(18).fill(0)], { dtype: "int64" }) };
  const model = new Linear(1, 2);
  await fit(model, data, { epochs: 150, learningRate: 0.1, classWeights, progress });
  expect(model.bias.softmax(0).toArray()[1]).toBeCloseTo(expected, 2);
});

test("early stopping keeps the best epoch's weights", async () => {
  const model = new Linear(1, 1, { bias: false });
  model.loadStateDict({ weight: zeros([1, 1]) });
  // The weight halves its way to 8: 4, 6, 7, 7.5. The validation rows want 6.
  const [data, validation] = [8, 6].map((value) => ({ inputs: ones([1, 1]), targets: full([1], value) }));
  const optimizer = new SGD(model.parameters(), { lr: 0.25 });
  const history = await fit(model, data, {
    optimizer,
    schedule: "constant",
    validation,
    earlyStopping: { patience: 2 },
    progress,
  });
  expect(history).toMatchObject({ outcome: "stoppedEarly", keptEpoch: 2, epochs: { length: 4 } });
  expect(model.weight.item()).toBe(6);
});

test("a plateau scheduler steps once an epoch", async () => {
  const schedule = (optimizer) => new ReduceLROnPlateau(optimizer, { patience: 0, factor: 0.5, threshold: 0.9 });
  const { epochs } = await fit(new Linear(3, 3), classes(8), { epochs: 3, batchSize: 2, schedule, progress });
  expect(epochs.map(({ learningRate }) => learningRate)).toEqual([1e-3, 1e-3, 5e-4]);
});

test("it takes async datasets, mixed targets and layers that train themselves", async () => {
  const { inputs, targets } = classes(200);
  const slow = {
    length: 200,
    get: async (index) => [inputs.select(0, index).view([3, 1, 1]), targets.select(0, index)],
  };
  const options = { epochs: 8, batchSize: 20, progress };
  const augment = (images, labels) => new MixUp(3).forward(images, labels);
  const prepare = (images) => images.flatten(1);
  const tensorBoard = temporaryFolder();
  const histories = [
    await fit(new Linear(3, 3), slow, {
      ...options,
      learningRate: 0.1,
      augment,
      prepare,
      validation: slow,
      tensorBoard,
    }),
    await fit(
      MonoForwardNet.fromDimensions([3, 32, 3], { lr: 0.05 }),
      { inputs, targets },
      { ...options, validation: { inputs, targets } },
    ),
  ];
  for (const { epochs } of histories) expect(epochs.at(-1).validation.accuracy).toBeGreaterThan(0.9);
  expect(readdirSync(tensorBoard)).toEqual([expect.stringContaining("tfevents")]);
});

describe("resuming", () => {
  async function train(options, ownLoader = false) {
    const { model, data, validation } = stateful();
    const source = ownLoader
      ? new DataLoader(new TensorDataset(data.inputs, data.targets), { batchSize: 10, shuffle: true })
      : data;
    const settings = { epochs: 3, batchSize: 10, learningRate: 0.05, validation, earlyStopping: {}, progress };
    return { history: await fit(model, source, { ...settings, ...options }), state: model.stateDict() };
  }

  test.each(
    [1, 4, 6, 12].flatMap((steps) => [
      [steps, false],
      [steps, true],
    ]),
  )("after %i batches is exact (own loader: %s)", async (steps, ownLoader) => {
    const checkpoint = newPath();
    const unbroken = await train({}, ownLoader);
    expect((await train({ checkpoint, ...abortingAt(steps) }, ownLoader)).history.outcome).toBe("interrupted");
    const resumed = await train({ checkpoint, resume: true }, ownLoader);
    expect(resumed.state).toEqualObjects(unbroken.state);
    expect(withoutTimes(resumed.history)).toEqual(withoutTimes(unbroken.history));
  });

  test("Ctrl-C saves, and then has its usual meaning again", async () => {
    const checkpoint = newPath();
    const before = process.listeners("SIGINT");
    const onEpoch = () => process.listeners("SIGINT").find((listener) => !before.includes(listener))();
    expect((await train({ checkpoint, onEpoch })).history).toMatchObject({
      outcome: "interrupted",
      epochs: { length: 1 },
    });
    expect(process.listeners("SIGINT")).toEqual(before);
    expect((await train({ checkpoint, resume: true })).state).toEqualObjects((await train({})).state);
  });

  test("is refused if the training is another", async () => {
    const checkpoint = newPath();
    await expect(train({ checkpoint, resume: true })).rejects.toThrow(`there is no ${checkpoint}`);
    await train({ checkpoint, notes: { data: "a" } });
    const resume = (options) => train({ checkpoint, resume: true, notes: { data: "a" }, ...options });
    await expect(resume({ epochs: 4 })).rejects.toThrow('"planned epochs" has changed: it was 3, and is 4');
    await expect(resume({ notes: { data: "b" } })).rejects.toThrow('"data" has changed');
  });
});

test.each([
  [{ epoch: 1 }, 'did you mean "epochs"'],
  [{ metrics: { a: new Accuracy() } }, "metrics needs the option validation"],
  [{ resume: true }, "resume needs the option checkpoint"],
  [{ classWeights: "balanced", loss: crossEntropy }, "classWeights is for the default loss"],
  [{ classWeights: [1] }, "1 weights for 3 classes"],
  [{ schedule: "linear" }, "schedule"],
  [{ validation: classes(5), earlyStopping: { monitor: "f1", mode: "max" } }, 'no score is named "f1"'],
  [{ prepare: (inputs) => inputs.mul(NaN) }, "the loss of epoch 1 is NaN"],
])("it names the fault in options %#", async (options, cause) => {
  await expect(fit(new Linear(3, 3), classes(30), { progress, ...options })).rejects.toThrow(cause);
});

test("it refuses float classes, and networks that need negatives", async () => {
  const { inputs, targets } = classes(6);
  await expect(fit(new Linear(3, 3), { inputs, targets: targets.to("float32") }, { progress })).rejects.toThrow(
    "classes must be int64",
  );
  await expect(fit(new FFNet([new FFLinear(6, 4, 2, 0.1)]), { inputs, targets }, { progress })).rejects.toThrow(
    "use a suite",
  );
});
