import { defineFunction, grad, type Tensor, tensor } from "@x/core";
import { expectHigherDerivatives } from "@x/test-support";
import { describe, expect, test } from "vitest";
import { uniform } from "../samples.js";

const leaf = (...values: number[]) => tensor(values, { dtype: "float64", requiresGrad: true });
const slopeOf = (y: Tensor, x: Tensor) => grad(y.sum(), [x], { createGraph: true })[0];

test("a power can be differentiated until nothing is left", () => {
  const x = leaf(2);
  let y = x.pow(5);
  const derivatives = Array.from({ length: 5 }, () => {
    y = slopeOf(y, x);
    return y.item();
  });
  expect(derivatives).toEqual([80, 160, 240, 240, 120]);
});

test.each<[string, (x: Tensor) => Tensor]>([
  ["tanh", (x) => x.tanh()],
  ["softmax", (x) => x.softmax(1)],
  ["cumprod", (x) => x.cumprod(1)],
  ["std", (x) => x.std(1)],
  [
    "a product of views",
    (x) =>
      x
        .t()
        .matmul(x.flip([0]))
        .diagonal(),
  ],
])("%s has the third derivatives that finite differences give", (_, fn) => {
  expectHigherDerivatives(fn, [uniform([2, 3], 1).requiresGrad_()], 3);
});

test("backward with createGraph leaves gradients that can be differentiated, and never changes one in place", () => {
  const x = leaf(3);
  const y = x.pow(3);
  y.backward({ createGraph: true });
  const first = x.grad;
  y.backward({ createGraph: true });
  expect([first.item(), x.grad.item()]).toEqual([27, 54]);
  first.square().backward();
  expect([first.item(), x.grad.item()]).toEqual([27, 54 + 2 * 27 * 18]);
});

test("without createGraph a gradient has no graph, even if its seed has one", () => {
  const [x, seed] = [leaf(3), leaf(2)];
  expect(grad(x.square(), [x], { gradient: seed })[0].requiresGrad).toBe(false);
  const [recorded] = grad(x.square(), [x], { gradient: seed, createGraph: true });
  expect(grad(recorded, [seed])[0].item()).toBe(6);
});

test("the second derivative of a rectifier is zeros, not null", () => {
  const x = leaf(-1, 2);
  expect(grad(slopeOf(x.relu(), x).sum(), [x])[0].toArray()).toEqual([0, 0]);
});

describe("a user-defined function", () => {
  const sine = (save, slope) =>
    defineFunction({
      name: "sine",
      forward(context, x: Tensor) {
        const y = x.sin();
        save(context, x, y);
        return y;
      },
      backward: (context, gradient) => gradient.mul(slope(context)),
    });

  test("is differentiated twice through its saved arguments and results", () => {
    const fromArgument = sine(
      (context, x) => context.saveForBackward(x),
      ({ savedTensors: [x] }) => x.cos(),
    );
    const fromResult = sine(
      (context, _, y) => context.saveForBackward(y),
      ({ savedTensors: [y] }) => y.square().neg().add(1).sqrt(),
    );
    for (const fn of [fromArgument, fromResult]) expectHigherDerivatives(fn, [leaf(0.3, -1)], 3);
  });

  test.each([
    [
      "a saved intermediate",
      (context, x) => context.saveForBackward(x.cos()),
      ({ savedTensors: [c] }) => c,
      "computed without a graph",
    ],
    [
      "a saved view",
      (context, x) => context.saveForBackward(x.flatten()),
      ({ savedTensors: [x] }) => x.cos(),
      "computed without a graph",
    ],
    [
      "its state",
      (context, x) => Object.assign(context.state, { c: x.cos() }),
      ({ state }) => state.c,
      "computed without a graph",
    ],
    [
      "JavaScript numbers",
      (context, x) => context.saveForBackward(x),
      ({ savedTensors: [x] }) => Math.cos(x.item()),
      "reads elements into JavaScript",
    ],
  ])("that takes its slope from %s has a first derivative, and refuses a second", (_, save, slope, cause) => {
    const x = leaf(0.3);
    const first = slopeOf(sine(save, slope)(x), x);
    expect(first.item()).toBeCloseTo(Math.cos(0.3), 12);
    expect(() => first.add(x).backward()).toThrow(new RegExp(`sine .*${cause}`));
    expect(x.grad).toBe(null);
  });

  test("may declare what it saved to be constant", () => {
    const masked = defineFunction({
      forward(context, x: Tensor) {
        const mask = x.gt(0).to(x.dtype);
        context.saveForBackward(x, mask);
        return x.square().mul(mask);
      },
      backward: ({ savedTensors: [x, mask] }, gradient) => gradient.mul(x).mul(mask.detach()).mul(2),
    });
    expectHigherDerivatives(masked, [leaf(0.5, -1)]);
  });
});
