// Replays short trainings that PyTorch ran. The state keys are its own, so its checkpoints load.
import { readFileSync } from "node:fs";
import { getDefaultDevice, tensor } from "@x/core";
import * as nn from "@x/nn";
import { AveragedModel, SGD, SparseAdam } from "@x/nn/optim";
import { fixturePath } from "@x/test-support";
import { expect, test } from "vitest";

const runs = JSON.parse(readFileSync(fixturePath("weights.json"), "utf8"));
const normed = () => new nn.Sequential(new nn.Linear(2, 3), new nn.BatchNorm1d(3));
const table = () => new nn.Embedding(6, 2, { paddingIdx: 1, sparse: true });

const SETUPS = {
  weightNorm: { build: () => nn.weightNorm(new nn.Conv1d(2, 3, 2)) },
  "weightNorm of the whole": { build: () => nn.weightNorm(new nn.Linear(2, 3), { dim: null }) },
  "weightNorm of the last dimension": { build: () => nn.weightNorm(new nn.Conv1d(2, 3, 2), { dim: 2 }) },
  spectralNorm: { build: () => nn.spectralNorm(new nn.Linear(4, 3), { nPowerIterations: 2 }) },
  "spectralNorm of a transposed convolution": { build: () => nn.spectralNorm(new nn.ConvTranspose1d(2, 3, 2)) },
  "spectralNorm of a vector": { build: () => nn.spectralNorm(new nn.Linear(2, 3), { name: "bias" }) },
  "equal average": { build: normed, averaging: {} },
  "moving average": { build: normed, averaging: { decay: 0.9 } },
  SparseAdam: { build: table, optimize: (parameters) => new SparseAdam(parameters, { lr: 0.1, eps: 0.01 }) },
  "sparse SGD": { build: table },
  "sparse SGD with momentum": { build: table, optimize: (params) => new SGD(params, { lr: 0.1, momentum: 0.9 }) },
};

function stateOf(recorded: object) {
  const dtypeOf = (key: string) => (/tracked|averaged/.test(key) ? "int64" : "float64");
  return Object.fromEntries(
    Object.entries(recorded).map(([key, data]) => [key, tensor(data, { dtype: dtypeOf(key) })]),
  );
}

test.each(Object.keys(runs))("%s trains as in PyTorch", (name) => {
  const { build, averaging, optimize = (parameters) => new SGD(parameters, { lr: 0.1 }) } = SETUPS[name];
  const model = build().to("float64");
  model.loadStateDict(stateOf(runs[name].before));
  const optimizer = optimize(model.parameters());
  const average = averaging && new AveragedModel(model, averaging);
  for (const batch of runs[name].batches) {
    optimizer.zeroGrad();
    const output = model.forward(tensor(batch, { dtype: build === table ? "int64" : "float64" }));
    output.sin().sum().backward();
    optimizer.step();
    average?.updateParameters(model);
  }
  // The count of updates is kept on the CPU, whatever the default device.
  const state = (average?.to(getDefaultDevice()) ?? model).stateDict();
  expect(state).toBeAllclose(stateOf(runs[name].after), { rtol: 1e-9, atol: 1e-11 });
});
