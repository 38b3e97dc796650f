import { arange, cat, gradcheck, manualSeed, noGrad, ones, rand, randint, randn, tensor } from "@x/core";
import { SparseTensor } from "@x/core/sparse";
import { SparseConv, SparseConvTranspose, SparseInstanceNorm, SparsePoolTranspose, SparseSumPool } from "@x/nn";
import * as F from "@x/nn/functional";
import { fromMinkowskiState, minkUNet14, minkUNet34 } from "@x/nn/models";
import { SGD } from "@x/nn/optim";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { withGradients } from "../tensors.js";

const EXACT = { rtol: 1e-8, atol: 1e-8 };
const NARROW = { dimension: 2, planes: [3, 4, 5, 6, 7, 8, 9, 2] };

/** Random features in about a third of the cells of two images. */
function scatteredImages(channels, side) {
  const occupied = rand([2, 1, side, side]).lt(0.3);
  return SparseTensor.fromDense(randn([2, channels, side, side], { dtype: "float64" }).mul(occupied));
}

/** MinkUNet14 in evaluation mode, from dense layers whose results are zeroed where there are no sites. */
function denseUNet(state, images) {
  const masks = [images.ne(0).any({ dim: 1, keepdim: true }).to("float64")];
  for (let level = 0; level < 4; level++) masks.push(F.maxPool2d(masks[level], 2));
  const norm = (key, x, level) => {
    const [weight, bias, mean, variance] = ["weight", "bias", "running_mean", "running_var"].map(
      (name) => state[`${key}.bn.${name}`],
    );
    return F.batchNorm(x, mean, variance, { weight, bias }).mul(masks[level]);
  };
  const conv = (key, x, options = { padding: "same" }) => F.conv2d(x, state[`${key}.weight`], options);
  const block = (key, x, level) => {
    const hidden = norm(`${key}.norm1`, conv(`${key}.conv1`, x), level).relu();
    const shortcut = norm(`${key}.downsample.1`, conv(`${key}.downsample.0`, x), level);
    return norm(`${key}.norm2`, conv(`${key}.conv2`, hidden), level)
      .add(shortcut)
      .relu();
  };
  const outputs = [norm("bn0", conv("conv0p1s1", images), 0).relu()];
  for (const i of [1, 2, 3, 4]) {
    const smaller = conv(`conv${i}p${2 ** (i - 1)}s2`, outputs[i - 1], { stride: 2 });
    outputs.push(block(`block${i}.0`, norm(`bn${i}`, smaller, i).relu(), i));
  }
  let x = outputs[4];
  for (const i of [4, 5, 6, 7]) {
    const larger = F.convTranspose2d(x, state[`convtr${i}p${2 ** (8 - i)}s2.weight`], { stride: 2 });
    x = block(`block${i + 1}.0`, cat([norm(`bntr${i}`, larger, 7 - i).relu(), outputs[7 - i]], 1), 7 - i);
  }
  return conv("final", x, { bias: state["final.bias"] }).mul(masks[0]);
}

test("MinkUNet14 equals its dense twin", () => {
  manualSeed(0);
  const model = minkUNet14(2, 3, NARROW).to("float64").eval();
  for (const value of Object.values(model.stateDict())) if (value.ndim === 1) value.copy_(rand(value.shape).add(0.5));
  const x = scatteredImages(2, 32);
  const y = noGrad(() => model.forward(x));
  expect(y.map).toBe(x.map);
  expect(y.toDense({ size: 32 })).toBeAllclose(denseUNet(model.stateDict(), x.toDense({ size: 32 })), EXACT);
});

test("MinkUNet34 has the original's keys and widths, and only its head has a bias", () => {
  const state = minkUNet34(3, 20).stateDict();
  const depths = [1, 2, 3, 4, 5, 6, 7, 8].map(
    (i) => Object.keys(state).filter((key) => key.match(`^block${i}\\.\\d\\.conv1`)).length,
  );
  expect(depths).toEqual([2, 3, 4, 6, 2, 2, 2, 2]);
  expect(Object.fromEntries(Object.entries(state).map(([key, { shape }]) => [key, shape]))).toMatchObject({
    "conv0p1s1.weight": [32, 3, 5, 5, 5],
    "block2.0.downsample.1.bn.running_mean": [64],
    "convtr5p8s2.weight": [256, 128, 2, 2, 2],
    "block5.0.conv1.weight": [256, 384, 3, 3, 3],
    "block8.0.conv1.weight": [96, 128, 3, 3, 3],
    "final.weight": [20, 96, 1, 1, 1],
  });
  expect(Object.keys(state).filter((key) => /(?<!\.bn)\.bias$|^block1.*downsample/.test(key))).toEqual(["final.bias"]);
});

test("a MinkUNet takes a new head, and a step lowers its loss", () => {
  manualSeed(0);
  const model = minkUNet34(2, 7, NARROW).to("float64").replaceHead(3);
  const x = scatteredImages(2, 32);
  const labels = randint(0, 3, [x.size]);
  const loss = F.crossEntropy(model.forward(x).features, labels);
  loss.backward();
  expect(model.namedParameters().filter(([, { grad }]) => grad === null)).toEqual([]);
  new SGD(model.parameters(), { lr: 1e-5 }).step();
  expect(F.crossEntropy(model.forward(x).features, labels).item()).toBeLessThan(loss.item());
  expect(() => minkUNet14(1, 1, { planes: [8, 8] })).toThrow("minkUNet14: planes needs 8 widths, got 2");
});

describe("fromMinkowskiState", () => {
  const counting = (shape) =>
    arange(shape.reduce((a, b) => a * b))
      .to("float32")
      .view(shape);

  test.each([SparseConv, SparseConvTranspose])("runs the first axis fastest in %o", (Kind) => {
    const layer = new Kind(2, 5, [2, 3, 4]);
    const kernel = counting([24, 2, 5]);
    layer.loadStateDict(fromMinkowskiState({ kernel, bias: counting([1, 5]) }, layer));
    const [weight, original] = [layer.weight.toArray(), kernel.toArray()];
    for (const [i, o, a, b, c] of ones([2, 5, 2, 3, 4]).nonzero().toArray()) {
      expect((Kind === SparseConv ? weight[o][i] : weight[i][o])[a][b][c]).toBe(original[a + 2 * b + 6 * c][i][o]);
    }
    expect(layer.bias.toArray()).toEqual([0, 1, 2, 3, 4]);
  });

  test("keeps the order of a cross's taps", () => {
    const layer = new SparseConv(2, 3, [3, 5], { region: "cross", bias: false });
    const kernel = counting([7, 2, 3]);
    expect(fromMinkowskiState({ kernel }, layer)).toEqualObjects({ weight: kernel.permute([2, 1, 0]) });
  });

  test("makes a whole network's state fit, and names a kernel that does not", () => {
    const model = minkUNet14(2, 3, NARROW);
    const theirs = Object.entries(model.stateDict()).map(([key, value]) => {
      if (value.ndim < 4) return [key, key === "final.bias" ? value.unsqueeze(0) : value];
      const kernel = value.permute(key.startsWith("convtr") ? [3, 2, 0, 1] : [3, 2, 1, 0]).flatten({ endDim: 1 });
      return [key.replace(/weight$/, "kernel"), kernel.squeeze(0)];
    });
    const state = Object.fromEntries(theirs);
    expect(fromMinkowskiState(state, model)).toEqualObjects(model.stateDict());
    const swapped = { "final.kernel": state["final.kernel"].t() };
    expect(() => fromMinkowskiState(swapped, model)).toThrow('"final.kernel" has the shape [3, 2], expected [1, 2, 3]');
  });
});

describe("SparseInstanceNorm", () => {
  test("equals group normalization of each sample's sites, gradients included", () => {
    const check = (seed) => {
      manualSeed(seed);
      const x = scatteredImages(3, 8);
      const layer = new SparseInstanceNorm(3, { dtype: "float64" });
      const sparse = (features, weight, bias) =>
        Object.assign(layer, { weight, bias }).forward(x.withFeatures(features)).features;
      const dense = (features, weight, bias) => {
        const options = { weight: weight.flatten(), bias: bias.flatten(), eps: 1e-8 };
        const samples = x.withFeatures(features).decompose();
        return cat(samples.map((part) => F.groupNorm(part.features.t().unsqueeze(0), 3, options).squeeze(0).t()));
      };
      const inputs = [x.features, ...[0, 1].map(() => randn([1, 3], { dtype: "float64" }))];
      expect(withGradients(sparse, inputs)).toBeAllclose(withGradients(dense, inputs), EXACT);
      expect(
        gradcheck(
          sparse,
          inputs.map((input) => input.detach().requiresGrad_()),
        ),
      ).toBe(true);
    };
    fc.assert(fc.property(fc.nat(), check), { numRuns: 3 });
  });

  test("gives a lone site the bias even in float16, beside an empty sample", () => {
    const x = new SparseTensor(tensor([[3]], { dtype: "float16" }), tensor([[1, 0]], { dtype: "int32" }));
    expect(new SparseInstanceNorm(1, { dtype: "float16" }).forward(x).features.item()).toBe(0);
  });
});

test("the layers pass on their region, and SparsePoolTranspose returns to the sites before a pooling", () => {
  const x = new SparseTensor(
    tensor([[1], [2], [4]]),
    tensor(
      [
        [0, 0, 0],
        [0, 1, 1],
        [0, 2, 1],
      ],
      { dtype: "int32" },
    ),
  );
  const valuesOf = (layer, input) => layer.forward(input).features.flatten().toArray();
  expect(valuesOf(new SparsePoolTranspose(2), new SparseSumPool(2).forward(x))).toEqual([3, 3, 4]);
  expect(valuesOf(new SparseSumPool(3, { stride: 1, region: "cross" }), x)).toEqual([1, 6, 6]);
  const conv = new SparseConv(1, 1, [3, 1], { region: "cross", bias: false });
  conv.loadStateDict({ weight: tensor([[[1, 10, 100]]]) });
  expect(valuesOf(conv, x)).toEqual([1, 42, 204]);
  expect(() => new SparseConv(1, 1, 2, { region: "cross" })).toThrow("SparseConv: a cross needs odd sizes");
  expect(() => new SparseSumPool(3, { region: "ball" })).toThrow(
    'SparseSumPool: region must be one of "cube", "cross"',
  );
});
