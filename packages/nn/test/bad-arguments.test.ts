import { ones, tensor } from "@x/core";
import { isPlainObject } from "@x/core/internal";
import { SparseTensor } from "@x/core/sparse";
import * as nn from "@x/nn";
import * as functional from "@x/nn/functional";
import * as optim from "@x/nn/optim";
import { testBadArguments } from "@x/test-support";
import { describe } from "vitest";

const layer = () => new nn.Linear(2, 2);
const loss = () => new nn.BCELoss({ reduction: "none" });
const parameters = () => layer().parameters();
const optimizer = () => new optim.SGD(parameters(), { lr: 0.1 });
const sites = () => new SparseTensor(ones([1, 2]), tensor([[0, 1, 1]], { dtype: "int32" }));

/** The default one has 44 million parameters, which is too many to build on every call. */
class Transformer extends nn.Transformer {
  constructor(options = {}) {
    super(isPlainObject(options) ? { dModel: 2, nhead: 2, dimFeedforward: 2, ...options } : options);
  }
}

describe("modules", () => {
  const values = [layer, loss, parameters, sites, () => layer().stateDict(), () => () => null];
  const instances = [
    () => new nn.BinaryFocalLoss(loss()),
    () => new nn.PyConv2d(4, 4, 3, { numLevels: 1 }),
    () => new nn.SlimConv2d(8, 3),
    () => new nn.Upsample({ scaleFactor: 2 }),
    () => new nn.Fold(2, 1),
    () => new nn.Unflatten(1, [2]),
    () => new nn.LambdaLayer(2, 4, 2, { r: 3 }),
    () => new nn.MulticlassFlatten(new nn.CrossEntropyLoss()),
    () => new nn.ClassBalancedWrapper(new nn.CrossEntropyLoss(), [1, 2]),
  ];
  testBadArguments("nn/src", { ...nn, Transformer }, { values, instances });
});
describe("init", () => testBadArguments("nn/src/module", nn.init));
describe("functional", () => testBadArguments("nn/src/functional", functional));
describe("optim", () => {
  const instances = [
    () => new optim.LRScheduler(optimizer(), () => 0.1),
    () => new optim.LambdaLR(optimizer(), () => 0.1),
    () => new optim.AveragedModel(layer()),
    () => new optim.MultiStepLR(optimizer(), [2]),
    () => new optim.OneCycleLR(optimizer(), 0.1, { totalSteps: 9 }),
    () => {
      const scheduled = optimizer();
      return new optim.SequentialLR(scheduled, [new optim.ConstantLR(scheduled)], []);
    },
  ];
  const values = [parameters, optimizer, () => optimizer().stateDict(), () => instances[0]().stateDict()];
  testBadArguments("nn/src/optim", optim, { values, instances });
});
