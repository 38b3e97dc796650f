import { type Tensor, tensor } from "@x/core";
import { checkRange } from "@x/core/internal";
import { checkShapeIs } from "../../checks.js";
import { checkBoxes } from "./formats.js";

function readValues(name: string, values: Tensor): Float64Array {
  const elements = values.detach().to("float64").data() as Float64Array;
  if (elements.some(Number.isNaN)) throw new RangeError(`nms: ${name} hold NaN`);
  return elements;
}

/** The IoU of the boxes in rows `a` and `b`. */
function iouOf(corners: Float64Array, a: number, b: number): number {
  const first = 4 * a;
  const second = 4 * b;
  const width = Math.min(corners[first + 2], corners[second + 2]) - Math.max(corners[first], corners[second]);
  if (width <= 0) return 0;
  const height = Math.min(corners[first + 3], corners[second + 3]) - Math.max(corners[first + 1], corners[second + 1]);
  if (height <= 0) return 0;
  return (width * height) / (areaAt(corners, first) + areaAt(corners, second) - width * height);
}

function areaAt(corners: Float64Array, at: number): number {
  return (corners[at + 2] - corners[at]) * (corners[at + 3] - corners[at + 1]);
}

/**
 * Non-maximum suppression: the int64 rows of `boxes` by falling score, without each box whose IoU with a kept one
 * exceeds `iouThreshold`. Of equal scores, the earlier comes first. It reads the values, so a GPU waits for it.
 */
export function nms(boxes: Tensor, scores: Tensor, iouThreshold: number): Tensor {
  const [count] = checkBoxes("nms", "the boxes", boxes).shape;
  checkRange("nms", "iouThreshold", iouThreshold, 0, 1);
  const values = readValues("the scores", checkShapeIs("nms", "the scores", scores, [count]));
  const corners = readValues("the boxes", boxes);
  const order = Array.from(values.keys()).sort((a, b) => values[b] - values[a] || a - b);
  const kept: number[] = [];
  for (const row of order) {
    if (!kept.some((better) => iouOf(corners, better, row) > iouThreshold)) kept.push(row);
  }
  return tensor(kept, { dtype: "int64", device: boxes.device });
}
