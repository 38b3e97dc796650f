import { enableGrad, grad, gradcheck, manualSeed, randn } from "@x/core";
import { Conv2d, Flatten, GELU, GroupNorm, LeakyReLU, Linear, MaxPool2d, Sequential } from "@x/nn";
import { expect, test } from "vitest";

test("a gradient penalty changes a critic's gradient by what finite differences give", () => {
  manualSeed(1);
  const critic = new Sequential(
    ...[new Conv2d(1, 2, 3, { padding: 1 }), new LeakyReLU(), new MaxPool2d(2)],
    ...[new Conv2d(2, 2, 2), new GroupNorm(1, 2), new GELU(), new Flatten(), new Linear(8, 1)],
  ).to("float64");
  const images = randn([3, 1, 6, 6], { dtype: "float64", requiresGrad: true });
  const lossWith = (weight: number) =>
    enableGrad(() => {
      const scores = critic.forward(images);
      const [slopes] = grad(scores.sum(), [images], { createGraph: true });
      return scores.mean().add(slopes.flatten(1).norm({ dim: 1 }).sub(1).square().mean(), { alpha: weight });
    });
  const [without, penalized] = [0, 10].map((weight) => grad(lossWith(weight), [critic.getParameter("0.weight")])[0]);
  expect(penalized.sub(without).norm().item()).toBeGreaterThan(0.1 * without.norm().item());
  expect(gradcheck(() => lossWith(10), critic.parameters(), { rtol: 1e-5 })).toBe(true);
});
