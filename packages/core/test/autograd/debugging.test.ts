import { setImmediate } from "node:timers/promises";
import { detectAnomaly, grad, noGrad, tensor } from "@x/core";
import { runScript } from "@x/test-support";
import { describe, expect, test } from "vitest";

const leaf = (...values: number[]) => tensor(values, { requiresGrad: true });

test("gradFn names the operation that made a tensor", () => {
  const x = leaf(1, 2);
  const made = [x, x.detach(), x.mul(2), x.sum(), x.unbind()[1], x.clone().relu_(), noGrad(() => x.exp())];
  expect(made.map((y) => y.gradFn?.name)).toEqual([undefined, undefined, "mul", "sum", "unbind", "relu", undefined]);
});

describe("a hook on a tensor", () => {
  test("sees the whole gradient once, may replace it, and can be removed", () => {
    const x = leaf(1, 2);
    const hidden = x.mul(3).retainGrad();
    const seen = [];
    hidden.registerHook((gradient) => seen.push(gradient));
    const doubling = hidden.registerHook((gradient) => gradient.mul(2));
    const loss = hidden.add(hidden.square()).sum();
    loss.backward({ retainGraph: true });
    expect([hidden.grad.toArray(), x.grad.toArray()]).toEqual([
      [14, 26],
      [42, 78],
    ]);
    doubling.remove();
    expect(grad(loss, [x])[0].toArray()).toEqual([21, 39]);
    expect(seen.map((gradient) => gradient.toArray())).toEqual([
      [7, 13],
      [7, 13],
    ]);
  });

  test("changes no other gradient if it works in place", () => {
    const [a, b] = [leaf(1), leaf(1)];
    for (const [x, factor] of [
      [a, 2],
      [b, 3],
    ])
      x.registerHook((gradient) => void gradient.mul_(factor));
    a.add(b).mul(5).backward();
    expect([a.grad.item(), b.grad.item()]).toEqual([10, 15]);
  });

  test("stays on a leaf that is frozen for a while", () => {
    const x = leaf(1);
    x.registerHook((gradient) => gradient.neg());
    x.requiresGrad_(false).requiresGrad_().backward();
    expect(x.grad.item()).toBe(-1);
  });

  test("is refused if it could never run, or returns another shape", () => {
    expect(() => tensor([1]).registerHook(() => {})).toThrow("does not require gradients");
    expect(() => leaf(1).registerHook(null)).toThrow("the hook must be a function");
    const x = leaf(1, 2);
    x.registerHook((gradient) => gradient.sum());
    expect(() => x.sum().backward()).toThrow("a gradient of float32 [2] on cpu, got float32 []");
  });
});

describe("detectAnomaly", () => {
  test("names the first operation that made a NaN, in place too", () => {
    const x = tensor([-1, 4]);
    expect(() => detectAnomaly(() => x.mul(2).sqrt().add(1))).toThrow("sqrt made a NaN");
    expect(() => detectAnomaly(() => x.clone().log_())).toThrow("log made a NaN");
    expect(x.sqrt().isnan().any().item()).toBe(true);
  });

  test("passes over a NaN that was given, and one that an operation discards", () => {
    const x = leaf(0, 0);
    expect(detectAnomaly(() => tensor([NaN, 1]).add(1).nanToNum()).toArray()).toEqual([0, 2]);
    detectAnomaly(() => x.norm({ p: 3 }).add(x.std()).backward());
    expect(x.grad.toArray()).toEqual([0, 0]);
  });

  test("names the line of the user's program, for a gradient that of the forward pass", async () => {
    const printed = await runScript(`import { detectAnomaly, tensor } from "@x/core";
      const x = tensor([0], { requiresGrad: true });
      const forward = () => x.sub(1).log();
      const root = () => x.sqrt();
      for (const body of [forward, () => root().mul(x).backward()]) {
        try { detectAnomaly(body); } catch ({ message }) { console.log(message); }
      }`);
    expect(printed).toMatch(/log made a NaN; it was called at .*:3:\d+\n.*gradient of sqrt gave a NaN.* at .*:4:\d+$/);
  });

  test("follows an async function to its end", async () => {
    const later = async () => {
      await setImmediate();
      tensor([-1]).log();
    };
    await expect(detectAnomaly(later)).rejects.toThrow("log made a NaN");
    await expect(later()).resolves.toBeUndefined();
  });
});
