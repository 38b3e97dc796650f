import { ones, type Tensor, tensor } from "@x/core";
import { clipGradNorm_, clipGradValue_, Linear, Parameter } from "@x/nn";
import {
  Adam,
  AdamW,
  CosineAnnealingLR,
  LambdaLR,
  OneCycleLR,
  Optimizer,
  ReduceLROnPlateau,
  RMSprop,
  SGD,
  StepLR,
} from "@x/nn/optim";
import { describe, expect, test, vi } from "vitest";

const start = () => new Parameter(tensor([1, -2, 3]));
const throughJson = (value: unknown) => JSON.parse(JSON.stringify(value));

function descend(optimizer: Optimizer, steps: number, after = (_loss: Tensor) => {}) {
  const [x] = optimizer.paramGroups[0].params;
  for (let step = 0; step < steps; step++) {
    optimizer.zeroGrad();
    after(
      optimizer.step(() => {
        const loss = x.sin().sum();
        loss.backward();
        return loss;
      }),
    );
  }
}

describe("a saved state", () => {
  test.each([
    ["SGD and StepLR", SGD, { momentum: 0.9, dampening: 0.5 }, (optimizer) => new StepLR(optimizer, 2)],
    ["Adam and OneCycleLR", Adam, { amsgrad: true }, (optimizer) => new OneCycleLR(optimizer, 0.5, { totalSteps: 8 })],
    ["AdamW and CosineAnnealingLR", AdamW, {}, (optimizer) => new CosineAnnealingLR(optimizer, 8)],
    [
      "RMSprop and LambdaLR",
      RMSprop,
      { centered: true, momentum: 0.5 },
      (optimizer) => new LambdaLR(optimizer, (epoch) => 1 / (1 + epoch)),
    ],
    [
      "SGD and ReduceLROnPlateau",
      SGD,
      {},
      (optimizer) => new ReduceLROnPlateau(optimizer, { mode: "max", patience: 2 }),
    ],
  ])("resumes %s exactly", (_, Kind, options, schedule) => {
    const x = start();
    const optimizer = new Kind([x], { lr: 0.1, ...options });
    const scheduler = schedule(optimizer);
    descend(optimizer, 3, (loss) => scheduler.step(loss));

    const y = new Parameter(x.detach().clone());
    const resumed = new Kind([y]);
    const { state, param_groups } = optimizer.stateDict();
    resumed.loadStateDict({ state, param_groups: throughJson(param_groups) });
    const rescheduled = schedule(resumed);
    rescheduled.loadStateDict(throughJson(scheduler.stateDict()));

    descend(optimizer, 4, (loss) => scheduler.step(loss));
    descend(resumed, 4, (loss) => rescheduled.step(loss));
    expect([y.toArray(), rescheduled.getLastLr()]).toEqual([x.toArray(), scheduler.getLastLr()]);
  });

  test("is spelled as in PyTorch", () => {
    const optimizer = new Adam([{ params: [start()] }, { params: [start()], weightDecay: 0.5 }]);
    descend(optimizer, 2);
    const { state, param_groups } = optimizer.stateDict();
    expect(Object.keys(state)).toEqual(["0"]);
    expect(Object.keys(state[0])).toEqual(["step", "exp_avg", "exp_avg_sq"]);
    expect(param_groups[1]).toMatchObject({ params: [1], weight_decay: 0.5, lr: 0.001 });
  });

  test("that does not fit lists every mismatch and changes nothing", () => {
    const [optimizer, other] = [new Adam([start()]), new RMSprop([new Parameter(ones([2]))], { lr: 5 })];
    descend(optimizer, 1);
    descend(other, 2);
    expect(() => optimizer.loadStateDict(other.stateDict())).toThrow(
      /"state.0.exp_avg" is missing\n.*"state.0.exp_avg_sq" is missing/,
    );
    expect(() => optimizer.loadStateDict(new Adam([start(), start()]).stateDict())).toThrow(
      "[2] parameters, expected [1]",
    );
    expect([optimizer.paramGroups[0].lr, optimizer.stateDict().state[0].step.item()]).toEqual([0.001, 1]);
  });
});

test("an optimizer follows its module to another dtype", () => {
  const layer = new Linear(1, 1, { bias: false });
  const optimizer = new Adam(layer.parameters());
  descend(optimizer, 1);
  layer.to("float64");
  descend(optimizer, 1);
  expect(optimizer.stateOf(layer.weight)).toMatchObject({ step: 2, expAvg: { dtype: "float64" } });
});

test.each(["float16", "bfloat16"] as const)(
  "Adam moves %s weights by the learning rate, and leaves idle ones finite",
  (dtype) => {
    const x = new Parameter(tensor([1, 1], { dtype }));
    x.grad = tensor([1e-3, 0], { dtype });
    new Adam([x], { lr: 0.25 }).step();
    expect(x.toArray()).toEqual([0.75, 1]);
  },
);

test("a subclass needs only its state and its update", () => {
  class SignDescent extends Optimizer {
    constructor(parameters: Tensor[], options) {
      super(parameters, options, { lr: 1 });
    }
    update(parameter: Tensor, grad: Tensor, _state, { lr }) {
      parameter.sub_(grad.sign(), { alpha: lr });
    }
  }
  const x = start();
  descend(new SignDescent([x], { lr: 0.5 }), 1);
  expect(x.toArray()).toEqual([0.5, -1.5, 3.5]);
});

test("a rate that was changed to nonsense is refused before it reaches the weights", () => {
  const x = start();
  const optimizer = new SGD([x]);
  optimizer.paramGroups[0].lr = NaN;
  expect(() => descend(optimizer, 1)).toThrow("SGD: lr must be at least 0, got NaN");
  expect(x.toArray()).toEqual([1, -2, 3]);
});

test("gradients can be zeroed and clipped", () => {
  const x = start();
  x.grad = tensor([-5, 0.5, Infinity]);
  expect(() => clipGradNorm_(x, 1, { errorIfNonfinite: true })).toThrow("the norm of the gradients is Infinity");
  clipGradValue_([x], 2);
  expect(x.grad.toArray()).toEqual([-2, 0.5, 2]);
  new SGD([x]).zeroGrad({ setToNone: false });
  expect(x.grad.toArray()).toEqual([0, 0, 0]);
});

test("adding a group does not look through the others, yet finds a parameter that is listed twice", () => {
  const [first, ...others] = Array.from({ length: 4 }, () => tensor([1], { requiresGrad: true }));
  const optimizer = new SGD([first]);
  const readParams = vi.fn(() => [first]);
  Object.defineProperty(optimizer.paramGroups[0], "params", { get: readParams });
  for (const parameter of others) optimizer.addParamGroup({ params: [parameter] });
  expect(readParams).not.toHaveBeenCalled();
  expect(() => optimizer.addParamGroup({ params: [first] })).toThrow("listed twice");
  optimizer.paramGroups.shift();
  optimizer.addParamGroup({ params: [first] });
  expect(optimizer.paramGroups).toHaveLength(4);
});
