import { Generator, grad, ones, randn, tensor, zeros } from "@x/core";
import * as nn from "@x/nn";
import * as F from "@x/nn/functional";
import fc from "fast-check";
import { expect, test } from "vitest";

const integers = (values: unknown) => tensor(values as number[], { dtype: "int64" });
const normal = (shape: number[], seed = 0) => randn(shape, { dtype: "float64", generator: new Generator(seed) });
const size = fc.integer({ min: 1, max: 3 });

test("fold is the transpose of unfold", () => {
  fc.assert(
    fc.property(
      size,
      fc.record({ stride: size, padding: fc.nat(2), dilation: size }),
      fc.nat(),
      (kernel, window, seed) => {
        const image = normal([2, 2, 7, 8], seed).requiresGrad_();
        const columns = new nn.Unfold(kernel, window).forward(image);
        const gradient = normal(columns.shape, seed + 1);
        expect(new nn.Fold([7, 8], kernel, window).forward(gradient)).toBeAllclose(
          grad(columns, [image], { gradient })[0],
        );
      },
    ),
    { numRuns: 30 },
  );
});

test("the identity map samples an image as it is", () => {
  const modes = fc.constantFrom("bilinear", "nearest", "bicubic");
  fc.assert(
    fc.property(size, size, modes, fc.boolean(), (height, width, mode, alignCorners) => {
      const image = normal([1, 2, height, width]);
      const identity = tensor([1, 0, 0, 0, 1, 0], { shape: [1, 2, 3], dtype: "float64" });
      const grid = F.affineGrid(identity, image.shape, { alignCorners });
      expect(F.gridSample(image, grid, { mode, alignCorners })).toBeAllclose(image);
    }),
    { numRuns: 30 },
  );
});

test("under ctcLoss, the probabilities of all targets add up to 1", () => {
  const logProbs = normal([3, 3]).logSoftmax(1);
  const longer = (target: number[]): number[][] =>
    target.length === 3 ? [target] : [target, ...longer([...target, 1]), ...longer([...target, 2])];
  const losses = longer([]).map((target) =>
    F.ctcLoss(logProbs, integers(target), 3, target.length, { reduction: "sum" }),
  );
  expect(losses.reduce((total, loss) => total + Math.exp(-loss.item()), 0)).toBeCloseTo(1, 12);
});

test("a masked element leaves the other gradients of logcumsumexp and ctcLoss finite", () => {
  const x = tensor([-Infinity, -Infinity, 0, 0], { requiresGrad: true });
  expect(grad(x.logcumsumexp(0).select(0, -1), [x])[0].toArray()).toEqual([0, 0, 0.5, 0.5]);
  const logProbs = tensor([0, -Infinity, -Infinity, 0], { shape: [2, 2], requiresGrad: true });
  expect(grad(F.ctcLoss(logProbs, integers([1]), 2, 1), [logProbs])[0]).toBeAllclose(
    tensor([-1, 0, 0, -1], { shape: [2, 2] }),
  );
});

test.each([nn.AlphaDropout, nn.FeatureAlphaDropout])(
  "%o keeps mean 0 and variance 1, and only drops in training",
  (Layer) => {
    const [layer, x] = [new Layer({ p: 0.3, generator: new Generator(1) }), normal([200, 200, 2])];
    const y = layer.forward(x);
    expect(y.mean().item()).toBeCloseTo(0, 1);
    expect(y.var().item()).toBeCloseTo(1, 1);
    const isDropped = y.eq(y.flatten().mode().values);
    expect(isDropped.to("float64").mean().item()).toBeCloseTo(0.3, 1);
    expect(isDropped.all(2).equal(isDropped.any(2))).toBe(Layer === nn.FeatureAlphaDropout);
    expect(layer.eval().forward(x)).toBe(x);
  },
);

test("RReLU draws its slopes in training, and takes their mean after", () => {
  const layer = new nn.RReLU({ lower: 0.2, upper: 0.6, generator: new Generator(1) });
  const { min, max } = layer.forward(ones([5000]).neg()).aminmax();
  expect([min.item(), max.item()]).toEqual([expect.closeTo(-0.6, 2), expect.closeTo(-0.2, 2)]);
  expect(layer.forward(ones([3]))).toBeAllclose(ones([3]));
  expect(layer.eval().forward(tensor([-1, 2]))).toBeAllclose(tensor([-0.4, 2]));
});

test("gumbelSoftmax picks each class by its probability, with the gradient of the soft sample", () => {
  const probabilities = tensor([0.1, 0.2, 0.7]);
  const logits = probabilities.log().repeat([20_000, 1]).requiresGrad_();
  const [soft, hard] = [false, true].map((hard) => F.gumbelSoftmax(logits, { hard, generator: new Generator(1) }));
  expect(hard.detach().unique().toArray()).toEqual([0, 1]);
  expect(hard.detach().mean(0)).toBeAllclose(probabilities, { atol: 0.01 });
  const gradient = normal(logits.shape).to("float32");
  expect(grad(hard, [logits], { gradient })).toBeAllclose(grad(soft, [logits], { gradient }));
});

const bag = (options) => F.embeddingBag(integers([0, 1]), ones([2, 2]), options);

test.each([
  [() => F.gridSample(ones([1, 1, 2, 2]), ones([1, 2, 2, 3])), "the grid must have the shape [1, 2, 2, 2]"],
  [() => F.gridSample(ones([1, 1, 2, 2, 2]), ones([1, 1, 1, 1, 3]), { mode: "bicubic" }), "mode must be one of"],
  [() => F.fold(ones([1, 4, 3]), 3, 2), "expected [N, C · 4, 4]"],
  [() => F.pixelShuffle(ones([3, 2, 2]), 2), "4 does not divide the channels"],
  [() => F.maxUnpool1d(ones([1, 1]), integers([[2]]), 2), "indices holds 2"],
  [() => F.maxUnpool1d(ones([1, 1]), integers([[0]]), 2, { outputSize: [4] }), "not within a stride"],
  [() => F.instanceNorm(ones([2, 2, 1])), "more than one value"],
  [() => new nn.InstanceNorm1d(3, { affine: true }).forward(ones([1, 2, 4])), "expected 3 channels"],
  [() => bag({}), "a vector with offsets"],
  [() => bag({ offsets: integers([1]) }), "offsets must rise from 0"],
  [() => bag({ offsets: integers([0, 3]) }), "offsets must rise from 0"],
  [() => bag({ offsets: integers([0]), perSampleWeights: ones([2]) }), 'only the mode "sum"'],
  [() => F.ctcLoss(zeros([2, 3]), integers([3]), 2, 1), "the targets holds 3"],
  [() => F.ctcLoss(zeros([2, 3]), integers([1]), 3, 1), "inputLengths must lie in [0, 2]"],
  [() => F.gaussianNllLoss(ones([2]), ones([2]), tensor([1, -1])), "cannot be negative"],
  [() => F.marginRankingLoss(ones([2, 1]), ones([2, 1]), ones([2])), "equally many dimensions"],
  [() => new nn.TripletMarginLoss().forward(ones([2]), ones([2])), "expected 3 inputs, got 2"],
  [() => new nn.ReflectionPad2d(1).forward(ones([2, 2])), "must have 3 to 4 dimensions"],
])("bad input %# is refused", (call, message) => {
  expect(call).toThrow(message);
});
