// In 16 bits, adding 1 changes nothing from 2,048 (float16) or 256 (bfloat16) on.
import { ones, type Tensor, zeros } from "@x/core";
import * as F from "@x/nn/functional";
import { describe, expect, test } from "vitest";

const COUNT = 4096;

describe.each(["float16", "bfloat16"] as const)("%s", (dtype) => {
  const index = () => zeros([COUNT], { dtype: "int64" });
  const terms = () => ones([COUNT], { dtype });

  test.each<[string, () => Tensor]>([
    ["scatterAdd", () => zeros([1], { dtype }).scatterAdd(0, index(), terms())],
    ["scatterAdd_ on a view", () => zeros([2, 2], { dtype }).select(1, 1).scatterAdd_(0, index(), terms())],
    ["indexAdd", () => zeros([1], { dtype }).indexAdd(0, index(), terms())],
    ["indexPut", () => zeros([1], { dtype }).indexPut([index()], terms(), { accumulate: true })],
    ["put", () => zeros([1], { dtype }).put(index(), terms(), { accumulate: true })],
    ["scatterReduce", () => zeros([1], { dtype }).scatterReduce(0, index(), terms(), "sum")],
    ["cumsum", () => terms().cumsum(0)],
    ["bincount", () => index().bincount({ weights: terms() })],
  ])("%s adds up in float32", (_, sum) => {
    expect(sum().amax().item()).toBe(COUNT);
  });

  test.each<[string, (x: Tensor) => Tensor]>([
    ["gather", (x) => x.gather(0, index())],
    ["indexSelect", (x) => x.indexSelect(0, index())],
    ["index", (x) => x.index(index())],
    ["take", (x) => x.take(index())],
    ["embedding", (x) => F.embedding(index(), x.view([1, 1]))],
    ["expand", (x) => x.expand([COUNT])],
    ["repeat", (x) => x.repeat([COUNT])],
    ["repeatInterleave", (x) => x.repeatInterleave(COUNT, 0)],
    ["interpolate", (x) => F.interpolate(x.view([1, 1, 1]), { size: [COUNT] })],
    ["linear interpolate", (x) => F.interpolate(x.view([1, 1, 1]), { size: [COUNT], mode: "linear" })],
    ["replicating pad", (x) => F.pad(x.view([1, 1, 1]), [0, COUNT - 1], { mode: "replicate" })],
    ["adaptiveMaxPool", (x) => F.adaptiveMaxPool2d(x.view([1, 1, 1, 1]), 64)],
    ["adaptiveAvgPool", (x) => F.adaptiveAvgPool2d(x.view([1, 1, 1, 1]), 64)],
  ])("the gradient of %s adds up in float32", (_, spread) => {
    const x = ones([1], { dtype, requiresGrad: true });
    spread(x).sum().backward();
    expect(x.grad.item()).toBe(COUNT);
  });
});
