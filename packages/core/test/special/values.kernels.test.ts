// biome-ignore-all lint/performance/noDynamicNamespaceImportAccess: the tables name the functions.
import { readFileSync } from "node:fs";
import { grad, tensor } from "@x/core";
import * as special from "@x/core/special";
import { fixturePath } from "@x/test-support";
import { expect, test } from "vitest";

const recorded: Record<string, number[][]> = JSON.parse(readFileSync(fixturePath("special-values.json"), "utf8"));
const exact = (value: number | number[], requiresGrad = false) => tensor(value, { dtype: "float64", requiresGrad });

function evaluate(name: string, args: number[]): number {
  return special[name](...args.map((value, at) => (name === "polygamma" && at === 0 ? value : exact(value)))).item();
}

test.each(Object.keys(recorded))("%s has 12 correct digits at hard arguments", (name) => {
  const wrong = recorded[name]
    .map((row) => ({ row, got: evaluate(name, row.slice(0, -1)) }))
    .filter(({ row, got }) => !(Math.abs(got - row.at(-1)) <= 1e-12 * Math.abs(row.at(-1))));
  expect(wrong).toEqual([]);
});

test.each([
  ["digamma", [0, -0, -3, Infinity, -Infinity, NaN], [-Infinity, Infinity, NaN, Infinity, NaN, NaN]],
  ["gammaln", [0, -3, 1, Infinity], [Infinity, Infinity, 0, Infinity]],
  ["erfinv", [-1, 1, 1.5, -0, NaN], [-Infinity, Infinity, NaN, -0, NaN]],
  ["ndtri", [0, 1, 0.5, -1, 2, NaN], [-Infinity, Infinity, 0, NaN, NaN, NaN]],
  ["erfcx", [-Infinity, -30, 0, Infinity, NaN], [Infinity, Infinity, 1, 0, NaN]],
  ["logNdtr", [-Infinity, NaN], [-Infinity, NaN]],
  ["i0e", [0, Infinity, NaN], [1, 0, NaN]],
  ["i1", [0, -800, NaN], [0, -Infinity, NaN]],
  ["entr", [-1, 0, Infinity, NaN], [-Infinity, 0, -Infinity, NaN]],
])("%s at the edges of its domain", (name, inputs, expected) => {
  for (const dtype of ["float32", "float64"] as const) {
    expect(special[name](tensor(inputs, { dtype })).toArray()).toEqual(expected);
  }
});

test("the functions of two arguments at the edges of their domains", () => {
  const a = exact([0, 0, 1, 1, Infinity, -1, NaN]);
  const x = exact([0, 1, 0, Infinity, 1, 1, 1]);
  expect(special.gammainc(a, x).toArray()).toEqual([NaN, 1, 0, 1, 0, NaN, NaN]);
  expect(special.gammaincc(a, x).toArray()).toEqual([NaN, 0, 1, 0, 1, NaN, NaN]);
  expect(special.zeta(exact([1, 0.5, 2, 2.5]), exact([1, 1, -3, -0.5])).toArray()).toEqual([
    Infinity,
    NaN,
    Infinity,
    NaN,
  ]);
  expect(special.xlogy(0, exact([0, -1, Infinity, NaN])).toArray()).toEqual([0, 0, 0, NaN]);
});

test("an argument far below zero takes no longer than any other", () => {
  expect(special.polygamma(1, exact(0.5 - 2 ** 50)).item()).toBeCloseTo(Math.PI ** 2, 10);
});

test("derivatives at 0 are the limits", () => {
  const derivatives = (fn) => {
    const x = exact(0, true);
    const [first] = grad(fn(x), [x], { createGraph: true });
    return [first.item() + 0, grad(first, [x])[0].item() + 0];
  };
  expect(derivatives(special.sinc)).toEqual([0, expect.closeTo(-(Math.PI ** 2) / 3, 14)]);
  expect(derivatives(special.i0)).toEqual([0, 0.5]);
  expect(derivatives(special.i1)).toEqual([0.5, 0]);
});

test("a gradient that has no formula is refused", () => {
  for (const fn of [special.zeta, special.gammainc, special.gammaincc]) {
    expect(() => fn(exact(2, true), 1).backward()).toThrow("only the second argument has a gradient");
  }
});
