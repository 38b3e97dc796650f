import { randn, type Tensor } from "@x/core";
import * as nn from "@x/nn";
import { expect, test } from "vitest";

const { Module, registerModule, setupModule } = nn;

test("a module is returned as it is", () => {
  const layer = new nn.ReLU();
  expect(setupModule(layer)).toBe(layer);
});

test("a configuration may use Python's spelling, and may nest", () => {
  const linear = { _target_: "torch.nn.Linear", in_features: 3, outFeatures: 3, bias: false };
  const block = setupModule<nn.Layer>({
    _target_: "karbonn.modules.ResidualBlock",
    residual: { _target_: "Sequential", layers: [linear, { _target_: "Clamp", min: null }] },
    skip: null,
  });
  const layers = [new nn.Linear(3, 3, { bias: false }), new nn.Clamp({ min: null })];
  expect(String(block)).toBe(String(new nn.ResidualBlock(new nn.Sequential(...layers))));
  expect(block.forward(randn([2, 3])).shape).toEqual([2, 3]);
});

test("registerModule adds a class", () => {
  class Scale extends Module {
    constructor(
      readonly factor: number,
      readonly options?: { addedValue?: number },
    ) {
      super();
    }

    forward(input: Tensor): Tensor {
      return input.mul(this.factor);
    }
  }
  registerModule(Scale, { positional: ["factor"] });
  expect({ ...setupModule({ _target_: "my.Scale", factor: 2, added_value: 1 }) }).toMatchObject({
    factor: 2,
    options: { addedValue: 1 },
  });
  expect(() => registerModule(Scale, { name: "Linear" })).toThrow("already names another class");
  expect(() => registerModule(Date as never)).toThrow("extends Module");
});

test.each([
  [{}, "an object with a _target_"],
  [{ _target_: "Linaer" }, 'did you mean "Linear"'],
  [{ _target_: "constructor" }, 'no module is named "constructor"'],
  [{ _target_: "Linear", in_features: 1 }, 'needs the parameter "outFeatures"'],
  [{ _target_: "Snake", frequncy: 1 }, 'did you mean "frequency"'],
  [{ _target_: "Sequential", children: [] }, 'has no parameter "children"'],
  [{ _target_: "FocalLoss", ignore_index: 1, ignoreIndex: 2 }, "twice"],
])("%j is refused", (config, message) => {
  expect(() => setupModule(config as never)).toThrow(message);
});
