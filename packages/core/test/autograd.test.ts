import {
  defineFunction,
  enableGrad,
  grad,
  gradcheck,
  isGradEnabled,
  noGrad,
  profile,
  type Tensor,
  tensor,
} from "@x/core";
import { expectHigherDerivatives } from "@x/test-support";
import fc from "fast-check";
import { expect, test } from "vitest";
import { uniform } from "./samples.js";

const leaf = (...values: number[]) => tensor(values, { dtype: "float64", requiresGrad: true });

test("a graph 100,000 operations deep back-propagates", () => {
  const x = leaf(1);
  let y = x;
  for (let step = 0; step < 100_000; step++) y = y.mul(1.00001);
  y.backward();
  expect(x.grad.item()).toBeCloseTo(1.00001 ** 100_000, 8);
});

test("noGrad records nothing, and ends even if its function throws", () => {
  const x = leaf(1);
  expect(noGrad(() => [x.mul(2).requiresGrad, enableGrad(() => x.mul(2)).requiresGrad])).toEqual([false, true]);
  expect(() => noGrad(() => x.view([5]))).toThrow("view: cannot turn [1] into [5]");
  expect(isGradEnabled()).toBe(true);
});

test("noGrad refuses an async function without running it", () => {
  let ran = false;
  expect(() => noGrad(async () => (ran = true))).toThrow("must not be async");
  expect(ran).toBe(false);
  expect(() => noGrad(() => Promise.resolve())).toThrow("must not be async");
});

test("gradients accumulate in leaves, and in other tensors only on request", () => {
  const x = leaf(1, 2);
  const [kept, passed] = [x.mul(3).retainGrad(), x.mul(x.detach())];
  const loss = kept.square().add(passed).sum();
  loss.backward({ retainGraph: true });
  loss.backward();
  expect([x.grad.toArray(), kept.grad.toArray(), passed.grad]).toEqual([[38, 76], [12, 24], null]);
  expect(() => loss.backward()).toThrow("retainGraph");
});

test("no two leaves, and no caller, share a gradient's memory", () => {
  const [a, b, seed] = [leaf(1, 2), leaf(3, 4), tensor([1, 1], { dtype: "float64" })];
  a.add(b).backward(seed);
  a.grad.mul_(5);
  expect([b.grad.toArray(), seed.toArray()]).toEqual([
    [1, 1],
    [1, 1],
  ]);
});

test("changing a saved tensor, even through a view, is an error at backward", () => {
  const y = leaf(1, 2).exp();
  y.detach().narrow(0, 1, 1).add_(1);
  expect(() => y.sum().backward()).toThrow(/exp.*in place/);
  expect(() => leaf(1).add_(1)).toThrow("leaf");
});

test("grad leaves the grad properties alone", () => {
  const [x, unused] = [leaf(3), leaf(1)];
  const [found, missing] = grad(x.square(), [x, unused]);
  expect([found.item(), missing, x.grad]).toEqual([6, null, null]);
});

test("random programs of views and in-place writes have the right gradients", () => {
  const views = [(x) => x, (x) => x.t(), (x) => x.narrow(0, 1, 2), (x) => x.slice(1, { step: 2 }), (x) => x.diagonal()];
  const writes = [(x, y) => x.add_(y), (x) => x.mul_(1.5), (x, y) => x.copy_(y), (x) => x.neg_(), (x) => x.zero_()];
  const step = fc.tuple(fc.constantFrom(...views), fc.constantFrom(...writes), fc.nat(2));
  fc.assert(
    fc.property(fc.array(step, { maxLength: 6 }), (steps) => {
      const program = (x: Tensor, y: Tensor) => {
        const base = x.clone();
        const early = base.select(0, 1);
        for (const [view, write, source] of steps) write(view(base), view([y.sin(), base.clone(), x][source]));
        return [base, early];
      };
      expect(
        gradcheck(
          program,
          [1, 2].map((seed) => uniform([3, 3], seed).requiresGrad_()),
        ),
      ).toBe(true);
      expectHigherDerivatives(
        program,
        [1, 2].map((seed) => uniform([3, 3], seed).requiresGrad_()),
      );
    }),
    { numRuns: 60 },
  );
});

test("a user-defined function can have several results and plain arguments", () => {
  const powers = defineFunction({
    forward(context, x: Tensor, scale: number) {
      context.saveForBackward(x);
      context.state.scale = scale;
      return [x.mul(scale), x.square()];
    },
    backward: ({ savedTensors: [x], state }, first, second) => first.mul(state.scale).add(second.mul(x).mul(2)),
  });
  expect(gradcheck((x) => powers(x, 3), [leaf(1, -2)])).toBe(true);
  const x = leaf(1, 2).clone();
  const [, squared] = powers(x, 3);
  x.add_(1);
  expect(() => squared.sum().backward()).toThrow("in place");
});

test("gradcheck names a wrong gradient", () => {
  const wrong = defineFunction({ forward: (_, x: Tensor) => x.mul(2), backward: (_, gradient) => gradient });
  expect(() => gradcheck(wrong, [leaf(1)])).toThrow("is 1, but finite differences give");
  expect(gradcheck(wrong, [leaf(1)], { raiseException: false })).toBe(false);
});

test("grad computes only the gradients that were asked for", () => {
  const [x, weight] = [leaf(1, 2), leaf(3, 4)];
  const products = (inputs: Tensor[]) => {
    const y = x.dot(weight);
    return profile(() => grad(y, inputs)).ops.find(({ name }) => name === "gemm")?.calls;
  };
  expect([products([x]), products([x, weight])]).toEqual([1, 2]);
});

test("grad neither runs nor releases what lies before or beside its inputs", () => {
  const [x, other] = [leaf(2), leaf(5)];
  const [hidden, spent] = [x.square(), other.square()];
  spent.backward();
  const [ofHidden, ofUnused] = grad(hidden.mul(spent), [hidden, leaf(1)]);
  expect([ofHidden?.toArray(), ofUnused]).toEqual([[25], null]);
  hidden.backward(ofHidden);
  expect(x.grad?.toArray()).toEqual([100]);
});

test("grad follows every route to an input that another input lies on", () => {
  const x = leaf(3);
  const hidden = x.square();
  expect(grad(hidden.mul(x), [hidden, x]).map((found) => found?.item())).toEqual([3, 27]);
});
