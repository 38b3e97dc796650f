import { memoryStats, tensor, zeros } from "@x/core";
import { Linear, Parameter } from "@x/nn";
import * as optim from "@x/nn/optim";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { sampler } from "../tensors.js";

const { Adam, LAMB, LARS, Lookahead, NAdam, SGD, TAdam } = optim;
const byName = { ...optim };

const OPTIONS = {
  AdaBelief: { amsgrad: true },
  AdamP: { amsgrad: true, delta: 1 },
  Adan: { amsgrad: true },
  AdEMAMix: {},
  LAMB: { scaleClip: [0.5, 2] },
  LARS: { momentum: 0.9, dampening: 0.2 },
  RaLars: { betas: [0.8, 0.9] },
  TAdam: { amsgrad: true, dof: 3 },
  Adagrad: { lrDecay: 0.1, initialAccumulatorValue: 0.5 },
  Adadelta: {},
  NAdam: { decoupledWeightDecay: true },
  RAdam: { betas: [0.8, 0.9] },
};

const BUILDERS = [
  ...Object.entries(OPTIONS).map(([name, own]) => [
    name,
    (params, more) => new byName[name](params, { ...own, ...more }),
  ]),
  ["Lookahead", (params, more) => new Lookahead(new NAdam(params, more), { syncPeriod: 3 })],
];

const SETTINGS = { lr: 0.1, weightDecay: 0.05 };
const copyOf = (x) => new Parameter(x.detach().clone());

function follow(optimizer, gradients) {
  const [x] = optimizer.paramGroups[0].params;
  for (const gradient of gradients) {
    x.grad = gradient;
    optimizer.step();
  }
  return x.toArray();
}

/** A parameter and nine gradients for it. */
function problem(seed, dtype = "float32") {
  const sample = sampler(seed);
  return [copyOf(sample(2, 3).to(dtype)), Array.from({ length: 9 }, () => sample(2, 3).to(dtype))];
}

describe.each(BUILDERS)("%s", (_, build) => {
  test("resumes with the same bits after any step", () => {
    const check = (seed, stop, dtype) => {
      const [x, gradients] = problem(seed, dtype);
      const optimizer = build([x], SETTINGS);
      follow(optimizer, gradients.slice(0, stop));
      const { state, param_groups } = optimizer.stateDict();
      const resumed = build([copyOf(x)]);
      resumed.loadStateDict({ state, param_groups: JSON.parse(JSON.stringify(param_groups)) });
      const expected = follow(optimizer, gradients.slice(stop));
      expect(expected.flat().every(Number.isFinite)).toBe(true);
      expect(follow(resumed, gradients.slice(stop))).toEqual(expected);
    };
    fc.assert(fc.property(fc.nat(), fc.nat(8), fc.constantFrom("float32", "float64", "float16"), check), {
      numRuns: 12,
    });
  });

  test("climbs with maximize as it descends the negated gradient, and changes no gradient", () => {
    const [x, gradients] = problem(1);
    const before = gradients.map((gradient) => gradient.toArray());
    const negated = gradients.map((gradient) => gradient.neg());
    const climbed = follow(build([copyOf(x)], { ...SETTINGS, maximize: true }), negated);
    expect(follow(build([copyOf(x)], SETTINGS), gradients)).toEqual(climbed);
    follow(build([x]), gradients);
    expect(gradients.map((gradient) => gradient.toArray())).toEqual(before);
  });

  test("leaves zeros at zero, and takes a parameter with no dimensions or no elements", () => {
    for (const shape of [[3], [], [0]]) {
      const nothing = zeros(shape);
      expect(follow(build([copyOf(nothing)], SETTINGS), Array(7).fill(nothing))).toEqual(nothing.toArray());
    }
  });

  test("frees what a step makes", () => {
    const gradients = Array(6).fill(sampler(0)(64, 64));
    const optimizer = build([copyOf(gradients[0])], SETTINGS);
    follow(optimizer, gradients);
    const { liveBytes } = memoryStats();
    follow(optimizer, gradients);
    expect(memoryStats().liveBytes - liveBytes).toBeLessThan(64 * 64 * 8);
  });
});

test.each([
  ["Adagrad", { sum: [2, 3] }],
  ["Adadelta", { square_avg: [2, 3], acc_delta: [2, 3] }],
  ["NAdam", { exp_avg: [2, 3], exp_avg_sq: [2, 3], mu_product: [] }],
  ["RAdam", { exp_avg: [2, 3], exp_avg_sq: [2, 3] }],
])("the state of %s has PyTorch's keys and shapes", (name, shapes) => {
  const [x, gradients] = problem(0);
  const optimizer = new byName[name]([x]);
  follow(optimizer, gradients);
  const entries = Object.entries(optimizer.stateDict().state[0]).map(([key, value]) => [key, value.shape]);
  expect(Object.fromEntries(entries)).toEqual({ step: [], ...shapes });
});

test("TAdam with infinite degrees of freedom is Adam", () => {
  const [x, gradients] = problem(2, "float64");
  const expected = follow(new Adam([copyOf(x)], SETTINGS), gradients);
  expect(follow(new TAdam([x], { ...SETTINGS, dof: Infinity }), gradients)).toBeAllclose(expected);
});

test.each([
  [(x) => new optim.Adan([x], { betas: [0.9, 0.9] }), "Adan: betas must be three numbers"],
  [(x) => new TAdam([x], { betas: [0, 0.9] }), "TAdam: the first of the betas must be positive"],
  [(x) => new TAdam([x], { dof: -1 }), "TAdam: dof must be positive"],
  [(x) => new LAMB([x], { scaleClip: [2, 1] }), "LAMB: the end of scaleClip must be at least 2"],
  [(x) => new LARS([x], { scaleClip: 10 }), "LARS: scaleClip must be [min, max] or null"],
  [(x) => new Lookahead([x]), "Lookahead: the inner optimizer must be an instance of Optimizer"],
  [(x) => new Lookahead(new Lookahead(new SGD([x]))), "cannot be a Lookahead"],
])("a bad option is refused by name (%#)", (build, message) => {
  expect(() => build(copyOf(zeros([1])))).toThrow(message);
});

describe("Lookahead", () => {
  const halfway = (params) => new Lookahead(new SGD(params, { lr: 1 }), { syncPeriod: 1 });

  test("slows the groups that are added later, through either optimizer", () => {
    const params = [0, 1, 2].map(() => copyOf(zeros([1])));
    const optimizer = halfway([params[0]]);
    optimizer.addParamGroup({ params: [params[1]], lr: 2 });
    optimizer.optimizer.addParamGroup({ params: [params[2]], lr: 4 });
    for (const x of params) x.grad = tensor([-1]);
    expect(optimizer.step(() => "loss")).toBe("loss");
    expect(params.map((x) => x.item())).toEqual([0.5, 1, 2]);
  });

  test("follows its module to another dtype", () => {
    const layer = new Linear(1, 1, { bias: false });
    const optimizer = halfway(layer.parameters());
    const start = layer.to("float64").weight.item();
    expect(follow(optimizer, [tensor([[2e-10]], { dtype: "float64" })])[0][0] - start).toBeCloseTo(-1e-10, 14);
  });

  test("refuses the inner optimizer's own state, and changes nothing", () => {
    const optimizer = halfway([copyOf(zeros([1]))]);
    const plain = new SGD([copyOf(zeros([1]))], { lr: 9 }).stateDict();
    expect(() => optimizer.loadStateDict(plain)).toThrow(/lookahead_step.*\n.*"state.0.slow_weight" is missing/);
    expect(follow(optimizer, [tensor([-1])])).toEqual([0.5]);
  });
});
