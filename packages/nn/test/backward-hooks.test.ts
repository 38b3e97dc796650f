import { noGrad, ones, type Tensor, tensor } from "@x/core";
import { Module, ReLU, Sequential } from "@x/nn";
import { expect, test } from "vitest";

const leaf = (...values: number[]) => tensor(values, { requiresGrad: true });
const plain = (grads) => grads.map((grad) => grad?.toArray() ?? null);

class Pair extends Module {
  forward(x: Tensor, factor: number, y: Tensor) {
    return [x.mul(factor), "label", x.mul(y), y.exp()];
  }
}

test("a backward hook sees the gradients of all arguments and results, with null where there is none", () => {
  const module = new Pair();
  const calls = [];
  const handle = module.registerFullBackwardHook((owner, ...grads) => calls.push([owner, ...grads.map(plain)]));
  const run = () => {
    const [scaled, , product] = module.forward(leaf(2), 3, leaf(5));
    scaled.add(product.mul(10)).backward();
  };
  run();
  handle.remove();
  run();
  expect(calls).toEqual([[module, [[53], null, [20]], [[1], null, [10], null]]]);
});

test("hooks may replace gradients, around a layer that works in place", () => {
  const relu = new ReLU({ inplace: true });
  relu.registerFullBackwardPreHook((_, [grad]) => [grad.mul(2)]);
  relu.registerFullBackwardHook((_, [grad]) => [grad.add(1)]);
  const x = leaf(-1, 1);
  new Sequential(relu, new ReLU({ inplace: true })).forward(x.mul(1)).sum().backward();
  expect(x.grad.toArray()).toEqual([1, 3]);
  expect(noGrad(() => relu.forward(ones([1]))).item()).toBe(1);
});

test("a hook runs although no argument needs a gradient", () => {
  const weight = leaf(2);
  const module = new (class extends Module {
    forward(x: Tensor) {
      return x.mul(weight);
    }
  })();
  const calls = [];
  module.registerFullBackwardHook((_, ...grads) => calls.push(grads.map(plain)));
  module.forward(ones([1])).backward();
  expect(calls).toEqual([[[null], [[1]]]]);
});

test.each([
  [[], "must return 1 gradients, got 0"],
  [[ones([2])], "a gradient of float32 [1] on cpu, got float32 [2]"],
  [[1], "each gradient must be a tensor"],
])("a hook that returns %j is refused", (result, cause) => {
  const relu = new ReLU();
  relu.registerFullBackwardHook(() => result);
  expect(() => relu.forward(leaf(1)).backward()).toThrow(cause);
});
