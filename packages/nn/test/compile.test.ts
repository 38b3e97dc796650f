import { manualSeed, noGrad, ones, rand, randint, randn, tensor } from "@x/core";
import { compile } from "@x/core/graph";
import * as nn from "@x/nn";
import { mobilenetV2, repvggA0, resnet18, rexnet10x, unet } from "@x/nn/models";
import { SGD } from "@x/nn/optim";
import { beforeEach, describe, expect, test } from "vitest";
import { checkedSteps, expectSame } from "../../core/test/graph/compiled.js";
import { exampleArguments, MODULE_CLASSES } from "./example-modules.js";

beforeEach(() => void manualSeed(0));

const SHAPES = [
  [2, 3],
  [2, 4],
  [2, 2],
  [2, 6],
  [2, 4, 2],
  [3, 3, 4],
  [3, 3, 2],
  [3, 3, 3],
  [2, 2, 3],
  [2, 4, 6],
  [3, 5],
  [2, 3, 6, 6],
  [2, 4, 6, 6],
  [2, 8, 6, 6],
  [2, 2, 6, 6],
  [2, 3, 3, 3],
  [2, 3, 5, 5, 5],
  [2, 4, 5, 5, 5],
];
/** For the classes whose example arguments fit none of those shapes. */
const ARGUMENTS = { Involution2d: [[8, 3, { padding: 1 }]], ResidualBlock: [[new nn.Linear(3, 3)]] };
const labels = (shape, classes = 2) => randint(0, classes, shape);

/** Inputs of the kinds that layers and losses take. */
function* candidates() {
  for (const shape of SHAPES) {
    for (const count of [1, 2, 3]) yield Array.from({ length: count }, () => rand(shape));
    yield [rand(shape), labels(shape.toSpliced(1, 1))];
    yield [rand(shape), labels(shape.slice(0, -1))];
  }
  yield [labels([2, 3], 5)];
  yield [rand([3, 3, 4]), rand([2, 3, 3]), rand([2, 3, 5])];
  yield [rand([3, 2]), rand([3, 3])];
  yield [rand([2, 3]), rand([2, 3]), tensor([1, -1])];
  yield [rand([4, 2, 3]), labels([2, 2]).add(1), tensor([4n, 3n]), tensor([2n, 1n])];
  for (const shape of [
    [2, 3],
    [2, 2, 2],
    [2, 2, 2, 2],
  ])
    yield [rand(shape), labels(shape)];
}

function accepts(module, inputs) {
  try {
    return noGrad(() => module.forward(...inputs.map((input) => input.clone()))) !== undefined;
  } catch {
    return false;
  }
}

/** Those that have no `forward` of dense tensors. */
const NOT_DENSE = /^(Sparse|Module(List|Dict)|ParameterList|DistributedDataParallel|Loss$)/;
/** These read their lengths, draw random numbers in any mode, and in the example rescale rows of the weight. */
const REFUSED = {
  CTCLoss: /reads a value/,
  MutualChannelLoss: /draws random numbers/,
  Embedding: /gives a shape that depends/,
};

test.each(MODULE_CLASSES.filter(([name]) => !NOT_DENSE.test(name)))("%s compiles", (name, moduleClass) => {
  for (const args of ARGUMENTS[name] ?? exampleArguments(moduleClass)) {
    const module = new moduleClass(...args).eval();
    const inputs = Array.from(candidates()).find((candidate) => accepts(module, candidate));
    expect(inputs).toBeDefined();
    const onCopies = (...tensors) => module.forward(...tensors.map((input) => input.clone()));
    if (name in REFUSED) {
      expect(() => compile(onCopies).forward(...inputs)).toThrow(REFUSED[name]);
    } else {
      checkedSteps(onCopies, ...inputs);
      expect(compile(onCopies).explain(...inputs)).toContain("in one native call");
    }
  }
});

test("an embedding compiles, and still refuses a token that it does not have", () => {
  const embedding = new nn.Embedding(5, 3);
  checkedSteps(embedding, labels([2, 3], 5));
  const compiled = compile(embedding);
  compiled.forward(labels([1], 5));
  expect(() => compiled.forward(tensor([5], { dtype: "int64" }))).toThrow(/embedding: .*5/);
});

test.each(Object.entries({ resnet18, mobilenetV2, rexnet10x, repvggA0, unet }))("%s compiles", (_, build) => {
  const model = build();
  const images = randn([2, 3, 64, 64]);
  // Moments of real batches keep the activations from fading out.
  for (const module of model.modules()) if (module instanceof nn.BatchNorm2d) module.momentum = 1;
  noGrad(() => model.forward(images));
  const compiled = compile(model.eval());
  expectSame(
    compiled.forward(images),
    noGrad(() => model.forward(images)),
    1e-3,
  );
  expect(compiled.explain(images)).toContain("in one native call");
});

test("training mode is refused at the user's line, and changes nothing", () => {
  const norm = new nn.BatchNorm1d(3);
  const run = (layer) => () => compile((x) => layer.forward(x)).forward(randn([4, 3]));
  expect(run(new nn.Dropout())).toThrow(/compile: \w+ at .*compile.test.ts:\d+:\d+ draws random numbers; .*eval\(\)/);
  expect(run(norm)).toThrow(/compile: \w+ at .*compile.test.ts:\d+:\d+ changes a tensor .*eval\(\)/);
  expect(norm.stateDict()).toBeAllclose(new nn.BatchNorm1d(3).stateDict());
});

describe("the next call follows", () => {
  class Net extends nn.Module {
    body = new nn.Sequential(new nn.Linear(3, 3), new nn.BatchNorm1d(3), new nn.Dropout());
    head = new nn.Linear(3, 2);
    temperature = 1;

    forward(x) {
      return this.head.forward(this.body.forward(x.to(this.head.weight.dtype))).div(this.temperature);
    }
  }
  const x = ones([2, 3]);

  const IN_TENSORS = {
    "a loaded state": (net) => net.loadStateDict(new Net().stateDict()),
    "a step of an optimizer": (net) => {
      net.forward(x).sum().backward();
      new SGD(net.parameters(), { lr: 0.1 }).step();
    },
    "moments that training has moved": (net) => {
      net.train().forward(randn([8, 3]));
      net.eval();
    },
    "a new dtype": (net) => net.to("float64"),
    "a new buffer": (net) => net.getSubmodule("body.1").registerBuffer("runningMean", ones([3])),
  };
  const IN_FIELDS = {
    "a new parameter": (net) => Object.assign(net.head, { bias: new nn.Parameter(ones([2])) }),
    "a new layer": (net) => Object.assign(net, { head: new nn.Linear(3, 2) }),
    "a new layer in a container": (net) => net.body.append(new nn.Tanh()),
    "a setting": (net) => Object.assign(net, { temperature: 2 }),
    "a setting in a container": (net) => Object.assign(net.getSubmodule("body.1"), { eps: 1 }),
    "a hook": (net) => net.head.registerForwardHook((_, __, output) => output.neg()),
  };

  function check(change, wrap) {
    const net = new Net().eval();
    const compiled = compile(wrap(net));
    const before = compiled.forward(x);
    change(net);
    const expected = noGrad(() => net.forward(x));
    expect(expected.dtype === before.dtype && expected.allclose(before)).toBe(false);
    expectSame(compiled.forward(x), expected);
  }

  test.each(Object.entries({ ...IN_TENSORS, ...IN_FIELDS }))("%s of a module", (_, change) =>
    check(change, (net) => net),
  );

  test.each(Object.entries(IN_TENSORS))("%s behind a function", (_, change) =>
    check(change, (net) => (input) => net.forward(input)),
  );

  test("a return to training mode, with an error", () => {
    const net = new Net().eval();
    const both = [compile(net), compile((input) => net.forward(input))];
    for (const compiled of both) compiled.forward(x);
    net.train();
    for (const compiled of both) expect(() => compiled.forward(x)).toThrow("eval()");
  });
});
