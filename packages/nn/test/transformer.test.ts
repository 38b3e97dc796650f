import { manualSeed, ones, tensor } from "@x/core";
import * as nn from "@x/nn";
import { expect, test } from "vitest";
import { sampler } from "./tensors.js";

const small = { dimFeedforward: 6, dropout: 0, dtype: "float64" };
const close = { rtol: 1e-10, atol: 1e-12 };
const causalMask = (size) => nn.Transformer.generateSquareSubsequentMask(size, { dtype: "float64" });

test("the layers of a stack are copies with their own state, and keep what was replaced", () => {
  const layer = new nn.TransformerEncoderLayer(4, 2, { ...small, activation: new nn.PReLU({ dtype: "float64" }) });
  layer.norm1 = new nn.Sequential(new nn.BatchNorm1d(4, { dtype: "float64" }));
  layer.linear1.bias.requiresGrad_(false);
  const input = sampler(1)(5, 4);
  layer.forward(input);
  const encoder = new nn.TransformerEncoder(layer.eval(), 2);
  expect(encoder.forward(input)).toBeAllclose(layer.forward(layer.forward(input)), close);
  expect(encoder.layers.at(1).linear1.bias.requiresGrad).toBe(false);
  const before = Object.values(layer.stateDict()).map((value) => value.clone());
  for (const value of Object.values(encoder.layers.at(0).stateDict())) value.fill_(7);
  for (const other of [layer, encoder.layers.at(1)]) expect(Object.values(other.stateDict())).toBeAllclose(before);
});

test("a layer that cannot be copied is made by a function", () => {
  class Own extends nn.TransformerDecoderLayer {
    run = (x) => this.forward(x, x);
  }
  expect(() => new nn.TransformerDecoder(new Own(4, 2, small), 2)).toThrow(/cannot copy a Own.*pass a function/);
  const { layers } = new nn.TransformerDecoder(() => new Own(4, 2, small), 2);
  expect(layers.at(0).linear1.weight).not.toBeAllclose(layers.at(1).linear1.weight);
});

test("each causal flag stands for its mask", () => {
  const model = new nn.Transformer({ ...small, dModel: 4, nhead: 2, numEncoderLayers: 2, numDecoderLayers: 2 });
  const [src, tgt] = [1, 2].map((seed) => sampler(seed)(3, 2, 4));
  for (const role of ["src", "tgt", "memory"]) {
    const flagged = model.forward(src, tgt, { [`${role}IsCausal`]: true });
    expect(flagged).toBeAllclose(model.forward(src, tgt, { [`${role}Mask`]: causalMask(3) }), close);
    expect(flagged).not.toBeAllclose(model.forward(src, tgt));
  }
});

test("a decoder's layer lists its parameters in PyTorch's order", () => {
  const owners = new nn.TransformerDecoderLayer(4, 2, small).namedParameters().map(([key]) => key.split(".")[0]);
  expect([...new Set(owners)]).toEqual([
    "self_attn",
    "multihead_attn",
    "linear1",
    "linear2",
    "norm1",
    "norm2",
    "norm3",
  ]);
});

test.each([{}, { addBiasKv: true, addZeroAttn: true }])(
  "MultiheadAttention with %o gives one output, with or without weights",
  (options) => {
    const layer = new nn.MultiheadAttention(4, 2, { ...options, dropout: 0.3, dtype: "float64" });
    const x = sampler(1)(3, 2, 4);
    const keyPaddingMask = tensor([
      [false, true, false],
      [true, false, false],
    ]);
    function run(more) {
      manualSeed(5);
      return layer.forward(x, x, x, { keyPaddingMask, ...more })[0];
    }
    expect(run({ isCausal: true, needWeights: false })).toBeAllclose(run({ attnMask: causalMask(3) }), close);
  },
);

test.each([
  ['activation must be one of "relu", "gelu"', () => new nn.TransformerEncoderLayer(4, 2, { activation: "swish" })],
  [
    "TransformerEncoderLayer: src must have the shape [3, 4], got [3, 5]",
    () => new nn.TransformerEncoderLayer(4, 2, small).forward(ones([3, 5])),
  ],
  [
    "Transformer: numEncoderLayers must lie in [1, 10000]",
    () => new nn.Transformer({ dModel: 8, numEncoderLayers: 1e9 }),
  ],
  ["TransformerEncoder: the layer must be a Module", () => new nn.TransformerEncoder({}, 2)],
])("refuses with: %s", (message, call) => {
  expect(call).toThrow(message);
});
