import { einsum, ones, type Tensor } from "@x/core";
import { interceptOps } from "@x/core/internal";
import fc from "fast-check";
import { expect, test } from "vitest";
import { wholeNumbers } from "./samples.js";

function largestIntermediate(equation: string, ...shapes: number[][]): number {
  const operands = shapes.map((shape) => ones(shape));
  let largest = 0;
  const stop = interceptOps(({ op }, proceed) => {
    const outputs = proceed();
    if (["matmul", "mul"].includes(op.name)) largest = Math.max(largest, outputs[0].numel());
    return outputs;
  });
  try {
    einsum(equation, ...operands);
  } finally {
    stop();
  }
  return largest;
}

test("einsum keeps its intermediate results small", () => {
  const square = [20, 20];
  expect(largestIntermediate("ij,kl,jk->il", square, square, square)).toBe(400);
  expect(largestIntermediate("ij,jk,k->i", square, square, [20])).toBe(20);
  const small = [5, 5];
  expect(largestIntermediate("ab,cd,ef,gh,bc,de,fg->ah", ...new Array(7).fill(small))).toBe(25);
});

test("whatever the order, einsum is the sum of the broadcast product", () => {
  const LABELS = [..."abcde"];
  const sizeOf = (label: string) => 1 + (LABELS.indexOf(label) % 3);
  const terms = fc.array(fc.shuffledSubarray(LABELS, { maxLength: 3 }), { minLength: 1, maxLength: 7 });
  const property = fc.property(terms, fc.subarray(LABELS), fc.nat(), (inputs, wanted, seed) => {
    const output = wanted.filter((label) => inputs.flat().includes(label));
    const operands = inputs.map((labels, at) => wholeNumbers(labels.map(sizeOf), seed + at));
    const spread = (x: Tensor, labels: string[]) =>
      x
        .permute(labels.toSorted().map((label) => labels.indexOf(label)))
        .reshape(LABELS.map((label) => (labels.includes(label) ? sizeOf(label) : 1)));
    const product = operands.map((x, at) => spread(x, inputs[at])).reduce((a, b) => a.mul(b));
    const summed = [...LABELS.keys()].filter((dim) => !output.includes(LABELS[dim]));
    const equation = `${inputs.map((labels) => labels.join(""))}->${output.join("")}`;
    expect(einsum(equation, ...operands)).toBeAllclose(summed.length > 0 ? product.sum(summed) : product);
  });
  fc.assert(property);
});
