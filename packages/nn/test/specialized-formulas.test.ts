import { grad, gradcheck, manualSeed, ones, randint, randn, type Tensor, tensor, zeros } from "@x/core";
import { BlurPool2d, binaryFocalLoss, PiecewiseLinearNumericalEncoder, SPP } from "@x/nn";
import * as F from "@x/nn/functional";
import { expectHigherDerivatives } from "@x/test-support";
import fc from "fast-check";
import { describe, expect, test } from "vitest";

const dtype = "float64";
const between = (min: number, max: number) => fc.integer({ min, max });
const leaf = (values: number[] | number[][]): Tensor => tensor(values, { requiresGrad: true });
const gradientOf = (output: Tensor, input: Tensor) => (grad(output.sum(), [input])[0] as Tensor).toArray();

const problems = fc
  .tuple(fc.nat(), between(1, 4), between(2, 5), fc.array(between(1, 3), { maxLength: 2 }))
  .map(([seed, batch, classes, space]) => {
    manualSeed(seed);
    return {
      x: randn([batch, classes, ...space], { dtype }).mul(3),
      y: randint(0, classes, [batch, ...space]),
      weight: randn([classes], { dtype }).exp(),
    };
  });

describe("losses over classes", () => {
  test("are the cross entropy without their extra term", () => {
    fc.assert(
      fc.property(problems, between(-1, 2), ({ x, y, weight }, ignoreIndex) => {
        const options = { weight, ignoreIndex, reduction: "none" } as const;
        const expected = F.crossEntropy(x, y, options);
        const oneHot = zeros(x.shape, { dtype }).scatter(1, y.unsqueeze(1), 1);
        expect(F.focalLoss(x, y, { ...options, gamma: 0 })).toBeAllclose(expected);
        expect(F.polyLoss(x, y, { ...options, eps: 0 })).toBeAllclose(expected);
        expect(F.complementCrossEntropy(x, y, { ...options, gamma: 0 })).toBeAllclose(expected);
        expect(F.mutualChannelLoss(x, y, { ...options, xi: 1, alpha: 0 })).toBeAllclose(expected);
        expect(F.multilabelCrossEntropy(x, oneHot, options)).toBeAllclose(expected);
        expect(F.polyLoss(x, oneHot, options)).toBeAllclose(F.polyLoss(x, y, options));
      }),
    );
  });

  test.each([F.focalLoss, F.polyLoss, F.complementCrossEntropy])(
    "$name takes no notice of an ignored sample",
    (loss) => {
      fc.assert(
        fc.property(problems, ({ x, y, weight }) => {
          const [more, labels] = [
            x.repeat(x.shape.map((_, dim) => (dim ? 1 : 2))),
            y.repeat(y.shape.map((_, dim) => (dim ? 1 : 2))),
          ];
          labels.narrow(0, y.shape[0], y.shape[0]).fill_(-100);
          const value = loss(more.requiresGrad_(), labels, { weight });
          expect(value.item()).toBeCloseTo(loss(x, y, { weight }).item(), 10);
          expect(grad(value, [more])[0]?.narrow(0, y.shape[0], y.shape[0]).abs().max().item()).toBe(0);
        }),
        { numRuns: 30 },
      );
    },
  );

  test("stay finite when a class is ruled out", () => {
    for (const loss of [F.focalLoss, F.polyLoss, F.complementCrossEntropy]) {
      const x = leaf([[1, -Infinity, 0, 2]]);
      const value = loss(x, tensor([0], { dtype: "int64" }));
      expect([value.item(), ...(gradientOf(value, x) as number[][])[0]].every(Number.isFinite)).toBe(true);
    }
  });

  test("sum 16-bit inputs without overflow", () => {
    const x = ones([1, 2, 300, 300], { dtype: "float16" });
    expect(F.diceLoss(x, x).item()).toBe(0);
    expect(F.polyLoss(x, zeros([1, 300, 300], { dtype: "int64" })).item()).toBeCloseTo(Math.LN2 + 1, 2);
  });

  test("have a finite focal gradient where 1 − p is subnormal", () => {
    const x = leaf([60, 90, 100, 103]);
    const loss = binaryFocalLoss({ gamma: 0.05, logits: true }).forward(x, ones([4]));
    for (const slope of gradientOf(loss, x) as number[]) expect(Math.abs(slope)).toBeLessThan(1e-20);
  });
});

describe("regression losses", () => {
  test.each([
    [2, 2 - 1e-7],
    [2, 2 + 1e-7],
    [0, 1e-7],
    [-Infinity, -1e9],
    [Infinity, 1e9],
  ])("the robust loss at α = %d is the limit from %d", (alpha, near) => {
    const [p, t] = [tensor([-2, 0, 0.3, 1.5], { dtype }), zeros([4], { dtype })];
    const at = (shape: number) => F.generalRobustRegressionLoss(p, t, { alpha: shape, reduction: "none" });
    expect(at(alpha)).toBeAllclose(at(near), { rtol: 1e-5 });
  });

  test("a capped robust loss has no gradient, even where it overflowed", () => {
    const p = leaf([100]);
    const loss = F.generalRobustRegressionLoss(p, zeros([1]), { alpha: Infinity, max: 5 });
    expect([loss.item(), gradientOf(loss, p)]).toEqual([5, [0]]);
  });

  test("logCoshLoss keeps float32's precision from tiny errors to huge ones", () => {
    const exact = (z: number): number =>
      z < 1e-2 ? z ** 2 / 2 - z ** 4 / 12 : z < 500 ? Math.log(Math.cosh(z)) : z - Math.LN2;
    fc.assert(
      fc.property(fc.double({ min: -15, max: 30, noNaN: true }), (exponent) => {
        const error = Math.fround(10 ** exponent);
        expect(F.logCoshLoss(tensor([-error]), zeros([1])).item() / exact(error)).toBeCloseTo(1, 5);
      }),
    );
    const [p, t] = [0, 1].map(() => randn([8], { dtype, requiresGrad: true }));
    expect(gradcheck(() => F.logCoshLoss(p, t, { scale: 0.5 }), [p, t])).toBe(true);
    expectHigherDerivatives(() => F.logCoshLoss(p, t, { scale: 0.5 }), [p, t]);
  });
});

describe("indicators", () => {
  test("keep the order of the means, at any scale", () => {
    fc.assert(
      fc.property(fc.nat(), between(-25, 25), (seed, exponent) => {
        manualSeed(seed);
        const [p, t] = [0, 1].map(() => randn([6]).mul(10 ** exponent));
        const means = [
          F.minimumMeanIndicator(p, t),
          F.momentMeanIndicator(p, t, { k: -3 }),
          F.geometricMeanIndicator(p, t),
          F.arithmeticalMeanIndicator(p, t),
          F.momentMeanIndicator(p, t, { k: 3 }),
          F.maximumMeanIndicator(p, t),
        ];
        for (const [at, mean] of means.slice(1).entries())
          expect(means[at].div(mean).max().item()).toBeLessThan(1.00001);
      }),
    );
  });

  test.each([-2, -1, 0.5, 2])("have a finite gradient at zeros, for the order %d", (k) => {
    const p = leaf([0, 0, 3]);
    const mean = F.momentMeanIndicator(p, tensor([0, 2, 0]), { k });
    const factor = k > 0 ? 0.5 ** (1 / k) : 0;
    expect(mean.detach()).toBeAllclose(tensor([0, 2 * factor, 3 * factor]));
    expect(tensor(gradientOf(mean, p) as number[])).toBeAllclose(tensor([0, 0, factor]), { atol: 1e-6 });
  });
});

test("SPP equals max pooling of an input padded with −∞, ties and their gradients included", () => {
  fc.assert(
    fc.property(fc.nat(), between(1, 9), between(1, 6), between(1, 6), (seed, size, height, width) => {
      manualSeed(seed);
      const x = randint(-3, 0, [1, 2, height, width]).to(dtype).requiresGrad_();
      const [before, after] = [Math.floor((size - 1) / 2), Math.floor(size / 2)];
      const expected = F.maxPool2d(F.pad(x, [before, after, before, after], { value: -Infinity }), size, { stride: 1 });
      const actual = new SPP([size]).forward(x).narrow(1, 2, 2);
      expect(actual.detach()).toEqualObjects(expected.detach());
      expect(gradientOf(actual, x)).toEqual(gradientOf(expected, x));
    }),
  );
});

test("BlurPool2d keeps a constant image, for any filter and stride", () => {
  fc.assert(
    fc.property(between(2, 9), between(1, 4), (kernelSize, stride) => {
      const output = new BlurPool2d(2, { kernelSize, stride }).forward(ones([1, 2, 12, 12]));
      expect(output).toBeAllclose(ones(output.shape));
    }),
    { numRuns: 30 },
  );
});

test("the piecewise linear encoding can be decoded, inside the bins and outside", () => {
  const bins = fc.uniqueArray(between(-20, 20), { minLength: 1, maxLength: 8 });
  fc.assert(
    fc.property(bins, fc.double({ min: -50, max: 50, noNaN: true }), (edges, value) => {
      const encoder = new PiecewiseLinearNumericalEncoder(edges).to(dtype);
      const code = encoder.forward(tensor([value], { dtype }));
      expect(code.mul(encoder.width).sum().item() + Math.min(...edges)).toBeCloseTo(value, 10);
    }),
  );
});
