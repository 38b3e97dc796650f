import { arange, cat, manualSeed, rand, randn } from "@x/core";
import { compile } from "@x/core/graph";
import { applyElementOp, convolution, curves, linear, maxPool, standardizeChannels } from "@x/core/internal";
import { beforeEach, describe, expect, test } from "vitest";
import { checkedSteps } from "./compiled.js";

beforeEach(() => void manualSeed(0));

function conv(channels, filters, size, { stride = 1, groups = 1, hasBias = true } = {}) {
  const weight = randn([filters, channels / groups, size, size]).div(Math.sqrt(channels) * size);
  const bias = hasBias ? randn([filters]) : null;
  const window = { stride: [stride, stride], padding: [size >> 1, size >> 1], dilation: [1, 1], groups };
  return (x) => convolution("conv", x, weight, bias, window);
}

function norm(channels) {
  const moments = { mean: randn([channels]), variance: rand([channels]).add(0.5) };
  const affine = { weight: randn([channels]), bias: randn([channels]), eps: 0.1 };
  return (x) => standardizeChannels(x, moments, affine).output;
}

function dense(inputs, outputs) {
  const [weight, bias] = [randn([outputs, inputs]), randn([outputs])];
  return (x) => linear(x, weight, bias);
}

const chain =
  (...layers) =>
  (x) =>
    layers.reduce((value, layer) => layer(value), x);
const relu = (x) => x.relu();
const kernelsOf = (steps) => steps.map((step) => step.split(":")[0]);

describe("dropping", () => {
  test("a value that no result needs is not computed", () => {
    expect(checkedSteps((x) => [x.cos(), x.sin()][1], randn([3]))).toEqual(["sin: sin"]);
  });

  test("a copy is not made", () => {
    const model = (x) => x.clone().t().contiguous().cos().clone().copy_(x.t().sin());
    expect(checkedSteps(model, randn([3, 4]))).toEqual(["sin: sin"]);
  });

  test("a copy stays for a kernel that may need it", () => {
    expect(checkedSteps((x) => x.t().contiguous().softmax(1), randn([3, 4]))).toEqual([
      "copy: clone",
      "softmax: softmax",
    ]);
  });
});

describe("folding", () => {
  test("what does not depend on the inputs is computed once", () => {
    const weight = randn([4]);
    expect(checkedSteps((x) => x.mul(weight.exp().add(arange(4))), randn([3, 4]))).toEqual(["mul: mul"]);
  });

  test("a broadcast constant keeps its small size", () => {
    const row = randn([256]);
    expect(compile((x) => x.add(row.exp().expand([4096, 256]))).explain(randn([4096, 256]))).toMatch(/weights 0.00 MB/);
  });

  test("a batch norm goes into the layer before it", () => {
    expect(checkedSteps(chain(dense(5, 7), norm(7)), randn([3, 5]))).toEqual(["packedConvolution: linear + batchNorm"]);
    expect(checkedSteps(chain(conv(3, 4, 1, { hasBias: false }), norm(4)), randn([2, 3, 5, 5]))).toContain(
      "packedConvolution: convolution + batchNorm",
    );
  });

  test("but not into one whose result is read elsewhere too", () => {
    const [layer, normalize] = [dense(5, 7), norm(7)];
    const both = chain(layer, (y) => [y, normalize(y)]);
    expect(checkedSteps(both, randn([3, 5]))).toContain("packedConvolution: linear");
  });
});

describe("epilogues", () => {
  test("a bias, a residual and an activation go into a product, through reshapes", () => {
    const [weight, bias] = [randn([6, 6]), randn([6])];
    const model = (x) => applyElementOp(curves.gelu, [x.add(x.matmul(weight).add(bias))]);
    expect(checkedSteps(model, randn([2, 3, 6]))).toEqual(["packedConvolution: matmul + add + add + gelu"]);
  });

  test("a residual that follows the activation stays outside", () => {
    const layer = dense(6, 6);
    expect(checkedSteps((x) => layer(x).relu().add(x), randn([3, 6]))).toEqual([
      "packedConvolution: linear + relu",
      "add: add",
    ]);
  });

  test("a sum that is a result as well stays as it is", () => {
    const model = chain(dense(6, 6), (y) => [y, y.relu()]);
    expect(checkedSteps(model, randn([3, 6]))).toEqual(["packedConvolution: linear", "relu: relu"]);
  });
});

describe("chains", () => {
  test("element operations run in one pass, on either side of each", () => {
    const scale = randn([7]);
    const model = (x, y) => y.sub(x.mul(scale).add(1).tanh()).square().clamp({ min: 0.1, max: 2 });
    expect(checkedSteps(model, randn([500, 7]), randn([500, 7]))).toEqual([
      "elementChain: mul + add + tanh + sub + square + clamp",
    ]);
  });

  test("a long one is cut", () => {
    const model = chain(...Array.from({ length: 20 }, () => (x) => x.mul(1.01)));
    expect(kernelsOf(checkedSteps(model, randn([9])))).toEqual(["elementChain", "elementChain"]);
  });

  test("other dtypes keep their own kernels", () => {
    expect(checkedSteps((x) => x.mul(2).add(1), randn([9], { dtype: "float64" }))).toEqual(["mul: mul", "add: add"]);
  });
});

describe("layout", () => {
  test("images change their layout only on the way in", () => {
    const window = { kernelSize: [3, 3], stride: [2, 2], padding: [1, 1], dilation: [1, 1] };
    const [block, gate] = [chain(conv(16, 16, 3), norm(16)), randn([16, 1, 1])];
    const model = chain(
      conv(3, 16, 3, { stride: 2 }),
      (x) => maxPool("pool", x, window).values,
      (x) => block(x).add_(x).relu_(),
      (x) => cat([x, x.mul(gate)], 1),
      conv(32, 32, 3, { groups: 32 }),
      relu,
      (x) => x.sum([2, 3]),
    );
    expect(checkedSteps(model, randn([2, 3, 48, 48]))).toEqual([
      "padImages: padImages",
      "packedConvolution: convolution",
      "maxPoolImages: maxPool",
      "winogradConvolution: convolution + batchNorm + add + relu",
      "mul: mul",
      "concatenate: cat",
      "depthwiseConvolution: convolution + relu",
      "sum: sum",
    ]);
  });

  test("a convolution without a special form runs by its ordinary kernel", () => {
    const model = chain(conv(4, 4, 1), conv(4, 8, 3, { groups: 2 }));
    expect(kernelsOf(checkedSteps(model, randn([2, 4, 6, 6])))).toContain("convolution");
  });
});

describe("the arena", () => {
  test("intermediates that are never alive together share it", () => {
    const model = chain(...Array.from({ length: 9 }, () => (x) => x.sin()));
    expect(compile(model).explain(randn([2 ** 18]))).toMatch(/9 steps in one native call; arena 2.00 MB/);
  });
});
