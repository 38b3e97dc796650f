import { cat, gradcheck, noGrad, tensor } from "@x/core";
import * as F from "@x/nn/functional";
import { expectHigherDerivatives } from "@x/test-support";
import fc from "fast-check";
import { expect, test } from "vitest";
import { leaf, sampler } from "../tensors.js";

/** Boxes that often overlap, from any [n, 4]. */
function boxesOf(values) {
  const [centres, sizes] = values.chunk(2, 1);
  return F.boxConvert(cat([centres, sizes.square().add(1)], 1), "cxcywh", "xyxy");
}

const ofBoxes = (measure) => (a, b) => measure(boxesOf(a), boxesOf(b));

test.each([
  ["binaryFocalLossWithLogits", (x, t) => F.binaryFocalLossWithLogits(x, t.sigmoid(), { gamma: 0.7 })],
  ["binaryPoly1Loss", (x, t) => F.binaryPoly1Loss(x.sigmoid(), t.sigmoid(), { alpha: 2 })],
  ["binaryPoly1LossWithLogits", (x, t) => F.binaryPoly1LossWithLogits(x, t.sigmoid(), { reduction: "none" })],
  ["poissonRegressionLoss", (x, t) => F.poissonRegressionLoss(x.exp(), t.square())],
  ["quantileRegressionLoss", (x, t) => F.quantileRegressionLoss(x, t, { q: 0.8 }).square()],
  ["boxIou", ofBoxes(F.boxIou)],
  ["boxGiou", ofBoxes(F.boxGiou)],
  ["diouLoss", ofBoxes(F.diouLoss)],
])("%s has the first and second derivatives that finite differences give", (_, fn) => {
  const inputsOf = (sample) => [leaf(sample(3, 4)), leaf(sample(3, 4))];
  fc.assert(
    fc.property(fc.nat(), (seed) => gradcheck(fn, inputsOf(sampler(seed)), { rtol: 1e-5, atol: 1e-7 })),
    { numRuns: 3 },
  );
  expectHigherDerivatives(fn, inputsOf(sampler(7)));
});

test("the focal loss of a confident score keeps its relative accuracy", () => {
  const loss = F.binaryFocalLossWithLogits(tensor([20]), tensor([1]), { alpha: -1, gamma: 1 });
  expect(loss.item() / Math.exp(-40)).toBeCloseTo(1, 4);
});

test.each(["float16", "uint8", "int64"])("boxes of %s do not overflow", (dtype) => {
  const scale = dtype === "uint8" ? 100 : 1000;
  const [a, b] = [1, 2].map((side) => tensor([[0, 0, side * scale, side * scale]], { dtype }));
  const iou = F.boxIou(a, b);
  expect([iou.item(), iou.dtype]).toEqual([0.25, dtype === "float16" ? dtype : "float32"]);
  expect(F.boxConvert(b.add(50), "xyxy", "cxcywh").toArray()).toEqual([[scale + 50, scale + 50, 2 * scale, 2 * scale]]);
});

test("nms keeps exactly the boxes that no better kept box overlaps too much", () => {
  fc.assert(
    fc.property(fc.nat(), fc.nat(30), fc.constantFrom(0, 0.1, 0.3, 0.6), (seed, count, threshold) => {
      const sample = sampler(seed);
      const [boxes, scores] = [boxesOf(sample(count, 4)), sample(count).round()];
      const overlaps = noGrad(() => F.boxIou(boxes, boxes)).toArray();
      const expected = [];
      for (const row of scores.neg().argsort({ stable: true }).toArray()) {
        if (expected.every((kept) => overlaps[kept][row] <= threshold)) expected.push(row);
      }
      expect(F.nms(boxes, scores, threshold).toArray()).toEqual(expected);
    }),
  );
});

test("boxes and scores that make no sense are refused by name", () => {
  const box = tensor([[0, 0, 1, 1]]);
  expect(() => F.nms(box, tensor([NaN]), 0.5)).toThrow("nms: the scores hold NaN");
  expect(() => F.nms(box, tensor([1]), 50)).toThrow("nms: iouThreshold must lie in [0, 1]");
  expect(() => F.boxIou(box, box.flatten())).toThrow("boxIou: the second boxes must have the shape [boxes, 4]");
  expect(() => F.boxConvert(box.t(), "xyxy", "xywh")).toThrow("boxConvert: the boxes must have the shape [..., 4]");
});
