import { ones } from "@x/core";
import { expect, test } from "vitest";

test.each([
  ["sum", [1, true]],
  ["mean", [1, { keepdim: true }]],
  ["max", [1, true]],
  ["sort", [1, true]],
  ["topk", [1, 1, false]],
  ["flatten", [0, 1]],
  ["squeeze", [0, 1]],
  ["to", ["cpu", "float64"]],
  ["argwhere", [{ asTuple: true }]],
  ["requiresGrad_", [true, true]],
])("%s refuses the surplus in %j instead of dropping it", (name, args) => {
  const x = ones([1, 2, 3]);
  expect(() => x[name](...args)).toThrow(`${name}: too many arguments`);
  expect(() => x[name](...args.slice(0, -1))).not.toThrow();
});
