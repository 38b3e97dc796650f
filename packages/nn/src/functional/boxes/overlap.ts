// Each function compares all of [M, 4] with all of [N, 4]. A box is [x₁, y₁, x₂, y₂].
import { noGrad, type Tensor } from "@x/core";
import { accumulatorType, requireAll } from "@x/core/internal";
import { checkBoxes } from "./formats.js";

/** Boxes by their corners, each [..., 2]. */
interface Boxes {
  start: Tensor;
  end: Tensor;
}

function sizeOf({ start, end }: Boxes): Tensor {
  return end.sub(start);
}

function areaOf(size: Tensor): Tensor {
  const [width, height] = size.unbind(-1);
  return width.mul(height);
}

/** Runs `measure` on boxes that broadcast to all pairs, in at least float32, since areas overflow 16 bits. */
function overPairs(op: string, a: Tensor, b: Tensor, measure: (first: Boxes, second: Boxes) => Tensor): Tensor {
  const given = [checkBoxes(op, "the first boxes", a), checkBoxes(op, "the second boxes", b)];
  const [first, second] = given.map((boxes, side) => {
    const wide = boxes.to(boxes.isFloatingPoint() ? accumulatorType(boxes.dtype) : "float32");
    const [start, end] = wide.unsqueeze(1 - side).chunk(2, -1);
    return { start, end };
  });
  const result = measure(first, second);
  return a.dtype === b.dtype && a.isFloatingPoint() ? result.to(a.dtype) : result;
}

function overlapOf(a: Boxes, b: Boxes): { iou: Tensor; union: Tensor } {
  const shared = sizeOf({ start: a.start.maximum(b.start), end: a.end.minimum(b.end) });
  const intersection = areaOf(shared.clamp({ min: 0 }));
  const union = areaOf(sizeOf(a))
    .add(areaOf(sizeOf(b)))
    .sub(intersection);
  return { iou: intersection.div(union), union };
}

/** The size of the smallest box around both. */
function enclosingSize(a: Boxes, b: Boxes): Tensor {
  return sizeOf({ start: a.start.minimum(b.start), end: a.end.maximum(b.end) });
}

function distanceLoss(a: Boxes, b: Boxes, iou: Tensor): Tensor {
  const offset = a.start.add(a.end).sub(b.start.add(b.end)).div(2);
  const diagonal = enclosingSize(a, b).square().sum(-1);
  return offset.square().sum(-1).div(diagonal).sub(iou).add(1);
}

function aspectAngle(boxes: Boxes): Tensor {
  const [width, height] = sizeOf(boxes).unbind(-1);
  return width.div(height).atan();
}

/** The area of each pair's intersection over that of its union, as [M, N]. Two boxes without area give NaN. */
export function boxIou(a: Tensor, b: Tensor): Tensor {
  return overPairs("boxIou", a, b, (first, second) => overlapOf(first, second).iou);
}

/** The IoU, less the share of each pair's enclosing box that neither box covers, as [M, N] (arXiv:1902.09630). */
export function boxGiou(a: Tensor, b: Tensor): Tensor {
  return overPairs("boxGiou", a, b, (first, second) => {
    for (const boxes of [first, second]) {
      const message = "boxGiou: a box has a negative side; expected [x1, y1, x2, y2] with x1 ≤ x2 and y1 ≤ y2";
      requireAll(boxes.end.lt(boxes.start).logicalNot(), message);
    }
    const { iou, union } = overlapOf(first, second);
    const enclosed = areaOf(enclosingSize(first, second));
    return iou.sub(enclosed.sub(union).div(enclosed));
  });
}

/** 1 − IoU + (the distance of the centres / the diagonal of the enclosing box)², as [M, N] (arXiv:1911.08287). */
export function diouLoss(a: Tensor, b: Tensor): Tensor {
  return overPairs("diouLoss", a, b, (first, second) => distanceLoss(first, second, overlapOf(first, second).iou));
}

/** `diouLoss` plus a penalty for unequal aspect ratios, as [M, N] (arXiv:1911.08287). */
export function ciouLoss(a: Tensor, b: Tensor): Tensor {
  return overPairs("ciouLoss", a, b, (first, second) => {
    const { iou } = overlapOf(first, second);
    const angle = aspectAngle(first).sub(aspectAngle(second));
    const penalty = angle.square().mul(4 / Math.PI ** 2);
    const weight = noGrad(() => penalty.div(iou.neg().add(1).add(penalty)).maskedFill(penalty.eq(0), 0));
    return distanceLoss(first, second, iou).add(weight.mul(penalty));
  });
}
