import { collectGarbage, grad, memoryStats, noGrad, ones, profile, randn, stack, type Tensor, tensor } from "@x/core";
import { runScript } from "@x/test-support";
import { expect, test } from "vitest";

const MB = 2 ** 20;
const leaf = (...values: number[]) => tensor(values, { requiresGrad: true });

function liveMb(): number {
  collectGarbage();
  return memoryStats().liveBytes / MB;
}

test.each<[string, (x: Tensor) => Tensor, number]>([
  ["relu", (x) => x.relu(), 1],
  ["exp", (x) => x.exp(), 1],
  ["sin", (x) => x.sin(), 1],
  ["a product with a number", (x) => x.mul(2), 0],
  ["a sum", (x) => x.add(x), 0],
  ["softmax", (x) => x.softmax(0), 1],
  ["a matrix product with a constant", (x) => x.view([-1, 2]).matmul(ones([2, 2])), 0],
])("the graph of %s keeps only what its gradient reads", (_, op, tensors) => {
  const x = randn([MB / 4], { requiresGrad: true });
  const forward = () => op(x.neg()).sum();
  const before = liveMb();
  const loss = forward();
  expect(liveMb() - before).toBeCloseTo(tensors, 1);
  loss.backward();
  expect(liveMb() - before - x.grad.numel() / (MB / 4)).toBeCloseTo(0, 1);
});

test("backward finds a changed tensor before it changes any gradient", () => {
  const [early, late] = [leaf(1), leaf(2)];
  const hidden = early.mul(2);
  const loss = hidden.sin().add(late);
  noGrad(() => hidden.add_(1));
  expect(() => loss.backward()).toThrow("gradient of sin needs was changed in place");
  expect([early.grad, late.grad]).toEqual([null, null]);
});

test("a change matters only to the gradients that read the tensor", () => {
  const [x, weight] = [leaf(2), leaf(3)];
  const y = x.mul(weight);
  noGrad(() => x.add_(1));
  expect(grad(y, [x], { retainGraph: true })[0].item()).toBe(3);
  expect(() => grad(y, [weight])).toThrow("changed in place");
});

test.each([
  ["changed", (hidden: Tensor) => noGrad(() => hidden.add_(1)), "changed in place"],
  ["disposed", (hidden: Tensor) => hidden.dispose(), "was disposed"],
])("a large saved tensor that was %s is refused, although nothing refers to it any more", (_, spoil, cause) => {
  const forward = () => {
    const hidden = randn([MB], { requiresGrad: true }).neg();
    const loss = hidden.sin().sum();
    spoil(hidden);
    return loss;
  };
  const loss = forward();
  collectGarbage();
  expect(() => loss.backward()).toThrow(cause);
});

test("a large saved tensor survives collections in a retained graph, and backward leaves the user's own alone", () => {
  const x = ones([MB], { requiresGrad: true });
  const kept = x.mul(2);
  const forward = () => kept.square().square().sum();
  const loss = forward();
  for (const retainGraph of [true, true, false]) {
    collectGarbage();
    ones([MB]).mul(7);
    expect(grad(loss, [x], { retainGraph })[0].mean().item()).toBe(64);
  }
  collectGarbage();
  expect(kept.mean().item()).toBe(2);
});

test.each([
  ["a chain", "x.mul(1.1).tanh()"],
  ["residual blocks", "x.add(x.mul(2).neg().mul(3).neg().mul(0.1)).tanh()"],
])("the activations of one step of %s are gone early in the next", async (_, layer) => {
  const printed = await runScript(`
    import { memoryStats, randn } from "@x/core";
    const input = randn([2 ** 20], { requiresGrad: true });
    let most = 0;
    function layer(x, _, depth) {
      if (depth === 2) most = Math.max(most, memoryStats().liveBytes);
      return ${layer};
    }
    const step = () => Array.from({ length: 30 }).reduce(layer, input).sum().backward();
    for (let count = 0; count < 5; count++) step();
    console.log(most / 2 ** 20);`);
  // One step saves 120 MB, and two layers make up to 48.
  expect(Number(printed)).toBeLessThan(100);
});

test.each([
  ["unbind", (x: Tensor) => x.unbind(0)],
  ["split", (x: Tensor) => x.split(1)],
])("the gradient of %s moves each element a few times, however many pieces there are", (_, cut) => {
  const x = randn([200, 50], { requiresGrad: true });
  const loss = stack(cut(x)).sum();
  const bytes = profile(() => loss.backward()).ops.reduce((sum, op) => sum + op.bytes, 0);
  expect(bytes / (4 * x.numel())).toBeLessThan(5);
});
