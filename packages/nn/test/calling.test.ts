import assert from "node:assert/strict";
import { ones, type Tensor } from "@x/core";
import { Linear, Module, ReLU, Sequential } from "@x/nn";
import { SGD } from "@x/nn/optim";
import { expect, test } from "vitest";

class Scaled extends Module {
  name = "scaled";
  length = 3;
  inner = new Linear(2, 2);
  #factor = 2;

  forward(x: Tensor, shift = 0): Tensor {
    return this.inner(x).mul(this.#factor).add(shift);
  }
}

test("calling a module runs its forward, with its hooks and private fields", () => {
  const [model, x] = [new Scaled(), ones([1, 2])];
  const expected = model.inner.forward(x).mul(2).add(5);
  expect(model(x, 5)).toEqual(expected);
  expect(model.call(null, x, 5)).toEqual(expected);
  expect(model.bind(null, x)(5)).toEqual(expected);
  model.registerForwardHook((_, __, output) => output.neg());
  expect(model(x, 5)).toEqual(expected.neg());
});

test("a module remains an instance with fields of any name", () => {
  const model = new Scaled();
  expect([model instanceof Scaled, model.name, model.length]).toEqual([true, "scaled", 3]);
  expect(Object.keys(model.stateDict())).toEqual(["inner.weight", "inner.bias"]);
  expect(new Sequential(model, new ReLU()).length).toBe(2);
  expect(JSON.stringify({ layer: new ReLU() })).toContain('"training":true');
  expect(() => new SGD(model)).toThrow("got an instance of Scaled");
});

test("state dicts compare by value", () => {
  const [a, b] = [new Linear(2, 2), new Linear(2, 2)];
  assert.notDeepStrictEqual(a.stateDict(), b.stateDict());
  expect(a.stateDict()).not.toEqual(b.stateDict());
  b.loadStateDict(a.stateDict());
  assert.deepStrictEqual(a.stateDict(), b.stateDict());
  expect(a.stateDict()).toEqual(b.stateDict());
});

test("an optimizer does not take a tensor for the list of its rows", () => {
  expect(() => new SGD(ones([2, 2]))).toThrow("expected a list of parameters");
});
