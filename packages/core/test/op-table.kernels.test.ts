import { gradcheck, Tensor } from "@x/core";
import { compareDecompositions, expectHigherDerivatives } from "@x/test-support";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { OP_TABLE, type OpRow } from "./op-table.js";
import { LAYOUTS, uniform } from "./samples.js";

/** These are about the graph, the layout or chance, and have tests of their own. */
const TESTED_ELSEWHERE = `constructor dispose isContiguous backward requiresGrad_ retainGrad registerHook
  bernoulli bernoulli_ exponential_ toJSON multinomial normal_ uniform_`.split(/\s+/);

function inputsOf({ run, shapes, domain = [-2, 2] }: OpRow, seed: number): Tensor[] {
  const sizes = shapes ?? Array.from({ length: run.length }, () => [3, 4]);
  return sizes.map((shape, position) => uniform(shape, seed + position, domain));
}

function tensorsOf(result: unknown): Tensor[] {
  return result instanceof Tensor ? [result] : Object.values(result as object);
}

function forSeeds(body: (seed: number) => void, numRuns = 3): void {
  fc.assert(fc.property(fc.noShrink(fc.noBias(fc.nat())), body), { numRuns });
}

test("the table has a row for every method", () => {
  const covered = new Set([...OP_TABLE.map(({ name }) => name.split(" ")[0]), ...TESTED_ELSEWHERE]);
  const methods = Object.entries(Object.getOwnPropertyDescriptors(Tensor.prototype)).filter(([, { value }]) => value);
  expect(methods.map(([name]) => name).filter((name) => !covered.has(name))).toEqual([]);
});

describe.each(OP_TABLE)("$name", (row) => {
  const close = { rtol: 1e-12, atol: 1e-12 };

  test("gives the same result in every layout", () =>
    forSeeds((seed) => {
      const inputs = inputsOf(row, seed);
      for (const layout of Object.values(LAYOUTS)) {
        expect(row.run(...inputs.map(layout))).toBeAllclose(row.run(...inputs), close);
      }
      const repeated = inputs.map((input) => input.narrow(0, 0, 1).expand(input.shape));
      expect(row.run(...repeated)).toBeAllclose(row.run(...repeated.map((input) => input.clone())), close);
    }));

  if (row.discrete) return;
  test("has the gradient that finite differences give", () =>
    forSeeds((seed) => {
      for (const layout of [(input: Tensor) => input, LAYOUTS.transposed]) {
        const inputs = inputsOf(row, seed).map((input) => layout(input).detach().requiresGrad_());
        const run = (...args: Tensor[]) => tensorsOf(row.run(...args));
        expect(gradcheck(run, inputs, { rtol: 1e-5, atol: 1e-6 })).toBe(true);
      }
    }));

  test("has the second derivatives that finite differences give", () =>
    forSeeds((seed) => {
      const inputs = inputsOf(row, seed).map((input) => input.requiresGrad_());
      expectHigherDerivatives((...args) => tensorsOf(row.run(...args)), inputs);
    }, 1));
});

test("each fused kernel under these operations and their gradients equals its decomposition", () =>
  forSeeds((seed) => {
    const compared = compareDecompositions(() => {
      for (const row of OP_TABLE.filter(({ discrete }) => !discrete)) {
        const inputs = inputsOf(row, seed).map((input) => input.requiresGrad_());
        const [output] = tensorsOf(row.run(...inputs));
        output.backward(uniform(output.shape, seed));
      }
    });
    const fused = ["clamp", "cumprod", "logSoftmax", "sigmoid", "softmax", "square", "tanh"];
    expect([...compared]).toEqual(expect.arrayContaining(fused.map((name) => `${name}Gradient`)));
  }, 1));
