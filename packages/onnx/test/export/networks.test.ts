import { join } from "node:path";
import * as conformal from "@x/conformal";
import { arange, manualSeed, noGrad, rand, randint, randn, type Tensor } from "@x/core";
import { SparseMatrix } from "@x/core/sparse";
import { loadModel } from "@x/ff";
import * as nn from "@x/nn";
import { scaledDotProductAttention } from "@x/nn/functional";
import { temporaryFolder } from "@x/test-support";
import { beforeEach, expect, test } from "vitest";
import { LeNetCL } from "../../../../examples/dist/conformal/networks.js";
import { KINDS, patterns, suiteOf } from "../../../ff/test/small-suites.js";
import { expectFaithfulExport } from "../runtime.js";

beforeEach(() => void manualSeed(0));

class Gpt extends nn.Module {
  readonly tokens = new nn.Embedding(20, 8);
  readonly positions = new nn.Embedding(16, 8);
  readonly norm = new nn.LayerNorm(8);
  readonly projection = new nn.Linear(8, 24);
  readonly block = new nn.TransformerEncoderLayer(8, 2, { dimFeedforward: 16, batchFirst: true, activation: "gelu" });

  forward(ids: Tensor): Tensor {
    const [batch, length] = ids.shape;
    const x = this.tokens.forward(ids).add(this.positions.forward(arange(length)));
    const [query, key, value] = this.projection
      .forward(this.norm.forward(x))
      .view([batch, length, 3, 2, 4])
      .permute([2, 0, 3, 1, 4])
      .unbind();
    const attended = scaledDotProductAttention(query, key, value, { isCausal: true }).transpose(1, 2).flatten(2);
    const srcMask = nn.Transformer.generateSquareSubsequentMask(length);
    return this.block.forward(x.add(attended), { srcMask }).select(1, -1).matmul(this.tokens.weight.t());
  }
}

test("a GPT takes any batch and any length up to its own limit", async () => {
  const ids = (...shape: number[]) => [randint(0, 20, shape)];
  const options = { inputNames: ["ids"], dynamicAxes: { ids: { 1: "length" } } };
  const operators = await expectFaithfulExport(
    new Gpt().eval(),
    ids(1, 16),
    [ids(4, 9), ids(1, 1), ids(11, 16)],
    options,
  );
  expect(operators).toEqual(expect.arrayContaining(["LayerNormalization", "Softmax", "Gemm"]));
});

test.each([
  ["LSTM", {}],
  ["GRU", {}],
  ["RNN", { nonlinearity: "relu" }],
])("%s keeps its operator, at any batch and length", async (name, options) => {
  const model = new { ...nn }[name](3, 4, { numLayers: 2, bidirectional: true, ...options }).eval();
  const settings = { batchDim: 1, dynamicAxes: { input: { 0: "length" } } };
  const operators = await expectFaithfulExport(
    model,
    [randn([6, 2, 3])],
    [[randn([20, 9, 3])], [randn([1, 1, 3])]],
    settings,
  );
  expect(operators.filter((opType) => opType === name)).toHaveLength(4);
});

test("a convolutional network takes any image size, and keeps its operators", async () => {
  const layers = [
    new nn.Conv2d(3, 4, 3, { stride: 2 }),
    new nn.BatchNorm2d(4),
    new nn.MaxPool2d(2),
    new nn.GroupNorm(2, 4),
  ];
  const model = new nn.Sequential(
    ...layers,
    new nn.ConvTranspose2d(4, 2, 2),
    new nn.AvgPool2d(2),
    new nn.Flatten(2),
  ).eval();
  const options = { dynamicAxes: { input: { 2: "height", 3: "width" } } };
  const operators = await expectFaithfulExport(model, [randn([1, 3, 24, 24])], [[randn([4, 3, 37, 18])]], options);
  expect(operators).toEqual(
    expect.arrayContaining(["Conv", "BatchNormalization", "MaxPool", "ConvTranspose", "AveragePool"]),
  );
});

test.each(KINDS)("the Forward-Forward predictor %s exports with its scaling and its probe", async (kind) => {
  const suite = suiteOf(kind);
  await suite.train(1);
  const path = join(temporaryFolder(), "model.safetensors");
  await suite.save(path);
  const { scores } = await loadModel(path);
  const { inputs } = patterns().train;
  await expectFaithfulExport(
    scores,
    [inputs.narrow(0, 0, 1)],
    [[inputs.narrow(0, 1, 9)], [inputs.repeat([2, 1, 1, 1])]],
  );
});

const images = (batch: number) => [rand([batch, 3, 32, 32])];

test.each(["direct", "collapsed"])("LeNetCL exports %s", async (way) => {
  const network = new LeNetCL({ plan: "direct" }).eval();
  const model = way === "direct" ? network : noGrad(() => network.collapse());
  await expectFaithfulExport(model, images(40), [images(9), images(1)], { tolerance: 1e-4 });
});

test.each(["dense", "sparse"])("a stack that is collapsed to %s matrices exports", async (plan) => {
  const layers = [
    new conformal.Conv2d(1, 2, 3),
    new conformal.ReSPro(),
    new conformal.AvgPool2d(2),
    new conformal.ReSPro(),
  ];
  const collapsed = new conformal.ConformalLayers(...layers).collapse([1, 8, 8], { plan });
  await expectFaithfulExport(collapsed, [rand([2, 1, 8, 8])], [[rand([9, 1, 8, 8]).mul(1e6)]]);
});

test("a stack whose plan is automatic exports its layers, whatever it has run before", async () => {
  const blocks = Array.from({ length: 4 }, () => [
    new conformal.Conv2d(4, 4, 3, { padding: 1 }),
    new conformal.ReSPro(),
  ]);
  const stack = new conformal.ConformalLayers(...blocks.flat()).eval();
  const samples = (batch: number) => [rand([batch, 4, 3, 3])];
  for (let round = 0; round < 6; round++) {
    const operators = await expectFaithfulExport(stack, samples(2), [samples(9)]);
    expect(operators).toContain("Conv");
  }
});

test("a sparse matrix that is too large to be dense exports", async () => {
  const matrix = SparseMatrix.coo(randint(0, 5000, [2, 300]), randn([300]), [5000, 5000]);
  const operators = await expectFaithfulExport(
    (x) => matrix.matmul(x.t()).t(),
    [randn([2, 5000])],
    [[randn([9, 5000])]],
  );
  expect(operators).not.toContain("MatMul");
});
