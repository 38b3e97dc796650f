import { checkpoint, grad, manualSeed, ones, randn, type Tensor, tensor } from "@x/core";
import { interceptOps } from "@x/core/internal";
import { svdvals } from "@x/core/linalg";
import * as nn from "@x/nn";
import { Adam, AveragedModel, SGD, SparseAdam } from "@x/nn/optim";
import { describe, expect, test } from "vitest";

describe("weight norms", () => {
  test("weightNorm and its removal leave the outputs as they are", () => {
    const layer = new nn.Linear(4, 3);
    const x = randn([2, 4]);
    const before = layer.forward(x).detach();
    expect(nn.weightNorm(layer).forward(x).detach()).toBeAllclose(before, { atol: 1e-6 });
    expect(nn.removeParametrizations(layer, "weight").forward(x).detach()).toBeAllclose(before, { atol: 1e-6 });
    expect(Object.keys(layer.stateDict()).sort()).toEqual(["bias", "weight"]);
  });

  test("spectralNorm brings the largest singular value to 1, and iterates only in training", () => {
    manualSeed(0);
    const layer = nn.spectralNorm(new nn.Linear(5, 4), { nPowerIterations: 50 });
    expect(svdvals(layer.weight).amax().item()).toBeCloseTo(1, 4);
    const u = layer.getBuffer("parametrizations.weight.0._u").fill_(0.5);
    layer.eval().forward(randn([1, 5]));
    expect(u.toArray()).toEqual([0.5, 0.5, 0.5, 0.5]);
  });

  test("spectralNorm allows two passes before backward, and keeps the parameter's identity", () => {
    const layer = new nn.Linear(3, 3);
    const { weight } = layer;
    nn.spectralNorm(layer);
    layer
      .forward(layer.forward(randn([2, 3])))
      .sum()
      .backward();
    expect(weight.grad?.shape).toEqual([3, 3]);
    const normalized = layer.eval().weight.detach();
    expect(nn.removeParametrizations(layer, "weight").weight).toBe(weight);
    expect(weight.detach()).toBeAllclose(normalized);
  });

  test("mistakes are named", () => {
    const layer = nn.weightNorm(new nn.Linear(2, 2));
    expect(() => nn.spectralNorm(layer)).toThrow('"weight" of this Linear is computed already');
    expect(() => nn.weightNorm(new nn.ReLU())).toThrow("is no floating-point parameter");
    expect(() => Object.assign(layer, { weight: ones([2, 2]) })).toThrow("call removeParametrizations");
    expect(() => nn.removeParametrizations(layer, "bias")).toThrow("is not parametrized");
    expect(() => nn.removeParametrizations(layer, "weight", { leaveParametrized: false })).toThrow("no original");
  });
});

describe("AveragedModel", () => {
  function afterUpdates(model, values: number[], options) {
    const average = new AveragedModel(model, options);
    for (const value of values) {
      for (const state of Object.values<Tensor>(model.stateDict())) state.fill_(value);
      average.updateParameters(model);
    }
    return average.module;
  }

  test("averages floating-point buffers if asked to, with a decay that may follow the updates", () => {
    const options = { decay: (updates) => updates / 4, useBuffers: true };
    const { runningMean, numBatchesTracked } = afterUpdates(new nn.BatchNorm1d(1), [8, 4, 1], options);
    expect([runningMean.item(), numBatchesTracked.item()]).toEqual([3, 1]);
  });

  test("does not round away the updates of a 16-bit model", () => {
    const { weight } = afterUpdates(new nn.Linear(1, 1).to("bfloat16"), [1, 2], { decay: 0.999 });
    expect(weight.item()).toBeCloseTo(1.001, 6);
  });

  test("refuses another model", () => {
    const average = new AveragedModel(new nn.Linear(2, 2));
    expect(() => average.updateParameters(new nn.Linear(1, 2))).toThrow("differ at weight [2, 2]");
    expect(average.nAveraged.item()).toBe(0);
  });
});

describe("a sparse Embedding", () => {
  const ids = tensor([2, 7, 2, 0], { dtype: "int64" });
  const lossOf = (table: nn.Embedding) => table.forward(ids).sin().sum();

  test.each([SGD, SparseAdam])("makes no tensor of the table's size in a clipped step of %o", (Optimizer) => {
    const table = new nn.Embedding(1000, 4, { sparse: true });
    const optimizer = new Optimizer(table.parameters());
    optimizer.stateOf(table.weight);
    const before = table.weight.detach().clone();
    let largest = 0;
    const stop = interceptOps(({ op, written }, proceed) => {
      const outputs = proceed();
      if (!op.view && written.length === 0) largest = Math.max(largest, ...outputs.map((output) => output.numel()));
      return outputs;
    });
    try {
      lossOf(table).backward();
      nn.clipGradNorm_(table.parameters(), 1);
      optimizer.step();
      optimizer.zeroGrad({ setToNone: false });
    } finally {
      stop();
    }
    expect(largest).toBe(16);
    expect(table.weight.ne(before).any(1).nonzero().flatten().toArray()).toEqual([0, 2, 7]);
  });

  const USES: Record<string, (table: nn.Embedding) => unknown> = {
    "two passes": (table) => [lossOf(table).backward(), lossOf(table).backward()],
    "a read between passes": (table) => [lossOf(table).backward(), table.weight.grad, lossOf(table).backward()],
    "tied weights": (table) => lossOf(table).add(table.weight.square().sum()).add(lossOf(table)).backward(),
    clipping: (table) => [lossOf(table).backward(), nn.clipGradNorm_(table.parameters(), 0.1)],
    "a hook": (table) => [table.weight.registerHook((found) => found.mul(3)), lossOf(table).backward()],
    "a checkpoint": (table) => checkpoint(() => lossOf(table)).backward(),
    "a computed table": (table) => lossOf(nn.spectralNorm(table)).backward(),
    "grad()": (table) => {
      const [found] = grad(lossOf(table), [table.weight]);
      expect(table.weight.grad).toBeNull();
      table.weight.grad = found;
    },
    "a second derivative": (table) => {
      lossOf(table).backward(undefined, { createGraph: true });
      table.weight.grad.square().sum().backward();
    },
    "a step of Adam": (table) => [lossOf(table).backward(), new Adam(table.parameters()).step()],
    "a step of SGD with decay": (table) => [
      lossOf(table).backward(),
      new SGD(table.parameters(), { weightDecay: 1 }).step(),
    ],
    "a step of SparseAdam": (table) => [lossOf(table).backward(), new SparseAdam(table.parameters()).step()],
  };

  test.each(Object.keys(USES))("has the gradient and the weights of a dense one after %s", (use) => {
    const [sparse, dense] = [true, false].map((isSparse) => {
      manualSeed(1);
      const table = new nn.Embedding(9, 3, { sparse: isSparse, paddingIdx: 7, scaleGradByFreq: true });
      USES[use](table);
      return table.parameters().flatMap((parameter) => [parameter.detach(), parameter.grad.detach()]);
    });
    expect(sparse).toBeAllclose(dense);
  });
});
