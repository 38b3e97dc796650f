import { backendInfo, Generator, randn, setNumThreads, tensor } from "@x/core";
import { compile } from "@x/core/graph";
import { applyElementOp, convolution, curves, linear, maxPool } from "@x/core/internal";
import fc from "fast-check";
import { expect, test } from "vitest";
import { checkedSteps, expectSame, stepsOf } from "./compiled.js";

const generator = new Generator(3);
// These kernels exist only on the CPU.
const draw = (shape) => randn(shape, { generator, device: "cpu" });
const between = (min, max) => fc.integer({ min, max });
const pair = (min, max) => fc.tuple(between(min, max), between(min, max));
const curve =
  (name, ...constants) =>
  (x) =>
    applyElementOp(curves[name], [x, ...constants]);

const ENDINGS = [(y) => y, (y) => y.relu(), curve("hardtanh", -1, 2), curve("silu"), (y) => curve("gelu")(y.relu())];
const ending = fc.record({ hasBias: fc.boolean(), hasResidual: fc.boolean(), activate: fc.constantFrom(...ENDINGS) });

/** Checks a compiled convolution against the direct one in float64, and gives its steps. */
function checkConvolution(input, weightShape, window, { hasBias, hasResidual, activate }) {
  const weight = draw(weightShape).div(Math.sqrt(weightShape[1] * weightShape[2] * weightShape[3]));
  const bias = hasBias ? draw([weightShape[0]]) : null;
  const convolve = (x) => convolution("conv", x, weight.to(x.dtype), bias?.to(x.dtype) ?? null, window);
  const model = (x, residual) => activate(hasResidual ? convolve(x).add(residual) : convolve(x));
  const inputs = [draw(input)];
  inputs.push(draw(convolve(inputs[0]).shape));
  const compiled = compile(model);
  expectSame(compiled.forward(...inputs), model(...inputs.map((x) => x.to("float64"))).to("float32"), 1e-5);
  return stepsOf(compiled, ...inputs).join();
}

const geometry = fc.record({
  batch: between(1, 3),
  spare: pair(0, 9),
  size: fc.oneof(pair(1, 5), fc.constant([3, 3])),
  stride: pair(1, 3),
  padding: pair(0, 3),
  paddingAfter: pair(0, 3),
  dilation: fc.oneof(fc.constant([1, 1]), pair(1, 2)),
});

function imagesFor({ batch, spare, size, dilation }, channels) {
  return [batch, channels, ...spare.map((more, axis) => (size[axis] - 1) * dilation[axis] + 1 + more)];
}

test("a packed convolution is the direct one", () => {
  fc.assert(
    fc.property(geometry, between(2, 15), between(1, 150), ending, (shape, channels, filters, end) => {
      const steps = checkConvolution(
        imagesFor(shape, channels),
        [filters, channels, ...shape.size],
        { ...shape, groups: 1 },
        end,
      );
      expect(steps).toContain("packedConvolution");
    }),
  );
});

test("so is a depthwise one", () => {
  fc.assert(
    fc.property(geometry, between(1, 40), ending, (shape, groups, end) => {
      const steps = checkConvolution(imagesFor(shape, groups), [groups, 1, ...shape.size], { ...shape, groups }, end);
      expect(steps).toContain("depthwiseConvolution");
    }),
    { numRuns: 200 },
  );
});

test("and Winograd's, on small and on large tiles", () => {
  const sizes = fc.oneof(fc.tuple(fc.constant(1), pair(8, 9)), fc.tuple(between(1, 4), pair(10, 30)));
  fc.assert(
    fc.property(
      sizes,
      pair(16, 90),
      pair(1, 2),
      pair(1, 2),
      ending,
      ([batch, size], widths, padding, paddingAfter, end) => {
        const window = { stride: [1, 1], dilation: [1, 1], padding, paddingAfter, groups: 1 };
        expect(checkConvolution([batch, widths[0], ...size], [widths[1], widths[0], 3, 3], window, end)).toContain(
          "winograd",
        );
      },
    ),
    { numRuns: 40 },
  );
});

test("a packed product is the plain one, also on a strided input", () => {
  fc.assert(
    fc.property(
      between(1, 600),
      between(1, 70),
      between(1, 700),
      fc.boolean(),
      (rows, depth, columns, isTransposed) => {
        const [weight, bias] = [draw([columns, depth]), draw([columns])];
        const model = (x) => linear(isTransposed ? x.t() : x.narrow(1, 1, depth), weight, bias);
        expect(checkedSteps(model, draw(isTransposed ? [depth, rows] : [rows, depth + 2])).at(-1)).toContain("packed");
      },
    ),
    { numRuns: 50 },
  );
});

test("max pooling of channels-last images is the ordinary one, with NaN", () => {
  fc.assert(
    fc.property(geometry, between(1, 40), fc.boolean(), (shape, channels, ceilMode) => {
      const { size, stride, dilation } = shape;
      const padding = shape.padding.map((width, axis) => Math.min(width, size[axis] >> 1));
      const window = { kernelSize: size, stride, padding, dilation, ceilMode };
      const images = draw(imagesFor(shape, channels)).permute([0, 2, 3, 1]);
      const model = (x) => maxPool("pool", x.permute([0, 3, 1, 2]), window).values;
      expect(checkedSteps(model, images.maskedFill(images.gt(2), Number.NaN))).toContain("maxPoolImages: maxPool");
    }),
  );
});

const EDGES = [-Infinity, -30, -1.5, -0, 0, 0.5, 4, 30, Infinity, Number.NaN];
const STEPS = {
  ...Object.fromEntries(["add", "sub", "mul", "div", "maximum", "minimum"].map((name) => [name, (x, y) => y[name](x)])),
  ...Object.fromEntries(
    ["relu", "neg", "abs", "square", "sqrt", "rsqrt", "exp", "sigmoid", "tanh"].map((name) => [name, (x) => x[name]()]),
  ),
  ...Object.fromEntries(
    ["gelu", "geluTanh", "silu", "mish", "hardsigmoid", "hardswish"].map((name) => [name, curve(name)]),
  ),
  clamp: (x, y) => x.clamp({ min: y, max: 2 }),
  clampMin: (x) => x.clamp({ min: 1 }),
  clampMax: (x) => x.clamp({ max: 1 }),
  hardtanh: curve("hardtanh", -1, 2),
  leakyRelu: curve("leakyRelu", 0.25),
};

test.each(Object.entries(STEPS))("%s is itself in a chain and in an epilogue, on edge values too", (name, step) => {
  const x = tensor(EDGES, { device: "cpu" }).view([-1, 1]);
  const [y, one] = [draw(x.shape), tensor([[1]], { device: "cpu" })];
  for (const before of [(a) => a.mul(1), (a) => linear(a, one)]) {
    const model = (a, b) => step(before(a), b);
    expect(compile(model).forward(x, y)).toBeAllclose(model(x, y), { rtol: 1e-6, atol: 1e-7, equalNan: true });
  }
  expect(
    stepsOf(
      compile((a, b) => step(a.mul(1), b)),
      x,
      y,
    ),
  ).toEqual([`elementChain: mul + ${name}`]);
});

test("results do not depend on the number of threads", () => {
  const [first, second] = [draw([80, 32, 3, 3]), draw([200, 80, 1, 1])];
  const window = { stride: [1, 1], dilation: [1, 1], padding: [1, 1], groups: 1 };
  const compiled = compile((x) =>
    convolution("conv", convolution("conv", x, first, null, window), second, null, window),
  );
  const { threads } = backendInfo();
  for (const x of [draw([1, 32, 9, 9]), draw([3, 32, 30, 30])]) {
    const [alone, ...others] = [1, 2, 5, threads].map((count) => {
      setNumThreads(count);
      return compiled.forward(x);
    });
    for (const other of others) expect(other.equal(alone)).toBe(true);
  }
});
