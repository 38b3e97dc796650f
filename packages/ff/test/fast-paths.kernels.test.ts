import { cat, eye, getNumThreads, manualSeed, randint, randn, setNumThreads, stack, tensor } from "@x/core";
import { FFConv2d, FFLinear, FFNet, FFRecurrentLayer, FFRNN, MonoForwardLayer, TryAllClasses } from "@x/ff";
import { GELU, PReLU, ReLU } from "@x/nn";
import { crossEntropy } from "@x/nn/functional";
import { Adam, AdamW, SGD } from "@x/nn/optim";
import { kernel, runComposed, runFused } from "@x/test-support";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { plainNetStep, plainRecurrentGoodness, plainRecurrentStep, plainStep } from "./plain-algorithms.js";

// With the default epsilon, Adam turns the rounding of a gradient near zero into a whole step.
const steady = (Kind, settings = {}) =>
  class extends Kind {
    constructor(parameters, options) {
      super(parameters, { eps: 1e-3, ...settings, ...options });
    }
  };

/** The optimizers whose step is fused with the product of the gradient. */
const ADAMS = [steady(Adam), steady(AdamW), steady(Adam, { weightDecay: 0.1 })];
const RUNS = { numRuns: 40 };
const CLOSE = { rtol: 1e-3, atol: 2e-5 };
const size = fc.integer({ min: 1, max: 70 });
const settings = fc.record({
  seed: fc.nat(),
  activation: fc.constantFrom(ReLU, ReLU, ReLU, GELU, PReLU),
  optimizer: fc.constantFrom(...ADAMS, steady(Adam, { amsgrad: true }), SGD),
  loss: fc.constantFrom("threshold", "symba"),
  normalize: fc.constantFrom("l2", "rms"),
  maximize: fc.boolean(),
  dtype: fc.constantFrom("float32", "float32", "float64"),
  batch: fc.integer({ min: 1, max: 20 }),
  features: size,
  widths: fc.array(size, { minLength: 1, maxLength: 3 }),
  classes: fc.integer({ min: 2, max: 5 }),
  negatives: fc.constantFrom("same samples", "inverse labels", "other samples"),
});

function layerOptions({ activation: Activation, optimizer, loss, normalize, dtype }) {
  return { activationFn: new Activation().to(dtype), optimizer, loss, normalize, dtype };
}

function twins(seed, build) {
  return [0, 1].map(() => {
    manualSeed(seed);
    return build();
  });
}

function examples({ batch, features, classes, negatives, dtype }) {
  const x = randn([batch, features], { dtype });
  const y = eye(classes, { dtype }).indexSelect(0, randint(0, classes, [batch]));
  const wrong = negatives === "inverse labels" ? y.neg().add(1) : y.roll(1, 1);
  return [x, y, negatives === "other samples" ? randn([batch, features], { dtype }) : x.clone(), wrong];
}

function denseNet(given, { bias = true, labelScale = 1 } = {}) {
  const sizes = [given.features + given.classes, ...given.widths];
  const layers = given.widths.map(
    (width, at) => new FFLinear(sizes[at], width, 0.5, 0.01, { ...layerOptions(given), bias }),
  );
  return new FFNet(layers, { maximize: given.maximize, outputClasses: given.classes, labelScale });
}

function recurrentNet(given) {
  const sizes = [given.features, ...given.widths, given.classes];
  const layers = given.widths.map(
    (width, at) => new FFRecurrentLayer(sizes[at], width, sizes[at + 2], 0.5, 0.01, layerOptions(given)),
  );
  return new FFRNN(layers, { maximize: given.maximize, kTrain: 3, kTestLow: -1, kTestHigh: 3 });
}

const KERNELS = ["ffActivate", "ffActivateGradient", "adamProduct"];

/** Runs a step of the library, which must use the kernels that suit its activation and its optimizer. */
function fastStep({ activation, optimizer }, step) {
  const kernels = [
    ...(activation === ReLU ? ["ffActivate", "ffActivateGradient"] : []),
    ...(ADAMS.includes(optimizer) ? ["adamProduct"] : []),
  ];
  return kernels.length > 0 ? runFused(kernels, step) : step();
}

function expectSameTraining(fast, plain) {
  expect(fast.stateDict()).toBeAllclose(plain.stateDict(), CLOSE);
  const moments = (net) => (net.layers ?? [net]).map((layer) => layer.optimizer.stateDict().state);
  expect(moments(fast)).toBeAllclose(moments(plain), CLOSE);
}

test("an FFNet step equals the plain algorithm", () => {
  const extras = fc.record({ bias: fc.boolean(), labelScale: fc.constantFrom(1, 5) });
  const property = fc.property(settings, extras, (given, extra) => {
    const [fast, plain] = twins(given.seed, () => denseNet(given, extra));
    for (let step = 0; step < 3; step++) {
      const [x, y, xNeg, yNeg] = examples(given);
      const pair = [cat([x, y], 1), cat([xNeg, yNeg], 1)];
      const losses = fastStep(given, () => fast.runTrainCombined(...pair));
      expect(tensor(losses)).toBeAllclose(tensor(runComposed(KERNELS, () => plainNetStep(plain, ...pair))), CLOSE);
    }
    expectSameTraining(fast, plain);
  });
  fc.assert(property, RUNS);
});

test("an FFRNN step, and its goodness, equal the plain algorithm", () => {
  const property = fc.property(settings, (given) => {
    const [fast, plain] = twins(given.seed, () => recurrentNet(given));
    const batch = examples(given);
    const losses = fastStep(given, () => fast.runTrain(...batch));
    expect(tensor(losses)).toBeAllclose(tensor(runComposed(KERNELS, () => plainRecurrentStep(plain, ...batch))), CLOSE);
    expectSameTraining(fast, plain);
    expect(fast.forward(batch[0], batch[1])).toBeAllclose(plainRecurrentGoodness(fast, batch[0], batch[1]), CLOSE);
  });
  fc.assert(property, RUNS);
});

test("the probe equals one forward pass for each class", () => {
  const property = fc.property(settings, fc.boolean(), (given, recurrent) => {
    manualSeed(given.seed);
    const net = recurrent ? recurrentNet(given) : denseNet(given, { labelScale: 3 });
    const [x] = examples(given);
    const byClass = eye(given.classes, { dtype: given.dtype })
      .split(1)
      .map((label) => {
        const y = label.repeat([given.batch, 1]);
        return recurrent ? plainRecurrentGoodness(net, x, y) : net.forward(cat([x, y], 1)).detach();
      });
    expect(new TryAllClasses(net, given.classes).classGoodness(x)).toBeAllclose(stack(byClass, 1), CLOSE);
  });
  fc.assert(property, RUNS);
});

test("a recurrent layer trains by itself on batches of unequal size", () => {
  const [fast, plain] = twins(
    1,
    () => new FFRecurrentLayer(9, 33, 4, 0.5, 0.01, { optimizer: steady(Adam), beta: 0.4 }),
  );
  const [positive, negative] = [3, 7].map((rows) => [9, 33, 4].map((width) => randn([rows, width])));
  const expected = runComposed(KERNELS, () => plainStep(plain, positive, negative));
  expect(runFused(KERNELS, () => fast.runTrain(positive, negative))).toBeCloseTo(expected, 5);
  expectSameTraining(fast, plain);
});

test.each([
  [
    "MonoForwardLayer",
    (options) => new MonoForwardLayer(37, 19, 3, 0.01, options),
    [6, 37],
    (layer, x) => layer.forward(x).matmul(layer.projection.t()),
    ["adamProduct"],
  ],
  [
    "FFConv2d",
    (options) => new FFConv2d(2, 6, 3, 0.01, options),
    [6, 2, 5, 7],
    (layer, x) => layer.forward(x).square().view([6, 3, -1]).mean(2),
    ["ffActivate", "ffActivateGradient"],
  ],
])("a %s step is one on the cross entropy of its scores", (_, build, shape, scoresOf, kernels) => {
  const [fast, plain] = twins(2, () => build({ optimizer: steady(Adam) }));
  const [x, labels] = [randn(shape), randint(0, 3, [6])];
  const loss = crossEntropy(scoresOf(plain, x), labels);
  loss.backward();
  plain.optimizer.step();
  expect(runFused(kernels, () => fast.runTrain(x, labels))[0]).toBeCloseTo(loss.item(), 5);
  expectSameTraining(fast, plain);
});

const WIDE = {
  activation: ReLU,
  loss: "symba",
  normalize: "rms",
  dtype: "float32",
  batch: 150,
  features: 333,
  widths: [530, 277],
  classes: 4,
};

test("a step over many tiles equals the plain algorithm", () => {
  const given = { ...WIDE, optimizer: steady(Adam) };
  const [fast, plain] = twins(3, () => denseNet(given));
  const [x, y, , wrong] = examples(given);
  const pair = [cat([x, y], 1), cat([x, wrong], 1)];
  runFused(KERNELS, () => fast.runTrainCombined(...pair));
  runComposed(KERNELS, () => plainNetStep(plain, ...pair));
  expectSameTraining(fast, plain);
});

test("a step gives the same bits on any number of threads", () => {
  const threads = getNumThreads();
  onTestFinished(() => setNumThreads(threads));
  const [one, three] = [1, 3].map((count) => {
    setNumThreads(count);
    manualSeed(4);
    const net = recurrentNet({ ...WIDE, optimizer: Adam });
    runFused(KERNELS, () => net.runTrain(...examples(WIDE)));
    return net.stateDict();
  });
  expect(three).toEqualObjects(one);
});

const rows = (count, width = 4) => randn([count, width]);
const ADAM = [1, 0.1, 0.9, 0.999, 1e-8, 0, false, false];

const VALID_CALLS = {
  ffActivate: () => [rows(6), randn([6]), rows(3), null, randn([4]), null, 1],
  ffActivateGradient: () => [rows(6), randn([6]), rows(6), rows(6), null, null, 1],
  adamProduct: () => [rows(4), rows(4), rows(4).abs(), rows(5), rows(5), ...ADAM],
};

test.each([
  ["ffActivate", 2, () => rows(4), "4 rows do not repeat to 6"],
  ["ffActivate", 4, () => randn([5]), "expected 4 elements, got 5"],
  ["ffActivateGradient", 1, () => randn([5]), "expected shape [6], got [5]"],
  ["adamProduct", 2, () => rows(2), "expected shape [4, 4], got [2, 4]"],
  ["adamProduct", 0, () => rows(4).t(), "must be adjacent"],
])("the kernel %s refuses an operand %i that does not fit", (name, position, misfit, cause) => {
  const operands = VALID_CALLS[name]();
  kernel(name)(...operands);
  expect(() => kernel(name)(...operands.with(position, misfit()))).toThrow(cause);
});
