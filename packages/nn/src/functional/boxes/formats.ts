import { cat, type Tensor } from "@x/core";
import { checkChoice, checkTensor, formatShape } from "@x/core/internal";

/** A box as its two corners, as its first corner and its size, or as its centre and its size. */
export type BoxFormat = "xyxy" | "xywh" | "cxcywh";

/** The two halves of a box, each [..., 2]. */
type Halves = readonly Tensor[];

const FORMATS: readonly BoxFormat[] = ["xyxy", "xywh", "cxcywh"];

const TO_CORNERS: Record<BoxFormat, (halves: Halves) => Halves> = {
  xyxy: (corners) => corners,
  xywh: ([start, size]) => [start, start.add(size)],
  cxcywh: ([centre, size]) => [centre.sub(size.div(2)), centre.add(size.div(2))],
};

const FROM_CORNERS: typeof TO_CORNERS = {
  xyxy: (corners) => corners,
  xywh: ([start, end]) => [start, end.sub(start)],
  cxcywh: ([start, end]) => [start.add(end).div(2), end.sub(start)],
};

/** Returns `value`, or throws unless it is a tensor of numbers with the shape [boxes, 4]. */
export function checkBoxes(op: string, name: string, value: unknown): Tensor {
  const boxes = checkTensor(op, value, name);
  if (boxes.dtype === "bool") throw new TypeError(`${op}: ${name} must hold numbers, got bool`);
  if (boxes.ndim === 2 && boxes.shape[1] === 4) return boxes;
  throw new RangeError(`${op}: ${name} must have the shape [boxes, 4], got ${formatShape(boxes.shape)}`);
}

/** Boxes of the shape [..., 4] in another format, as a new tensor. Integers become float32 where halves can arise. */
export function boxConvert(boxes: Tensor, inFmt: BoxFormat, outFmt: BoxFormat): Tensor {
  const op = "boxConvert";
  checkChoice(op, "inFmt", inFmt, FORMATS);
  checkChoice(op, "outFmt", outFmt, FORMATS);
  if (checkTensor(op, boxes, "the boxes").shape.at(-1) !== 4) {
    throw new RangeError(`${op}: the boxes must have the shape [..., 4], got ${formatShape(boxes.shape)}`);
  }
  if (inFmt === outFmt) return boxes.clone();
  const halves = !boxes.isFloatingPoint() && [inFmt, outFmt].includes("cxcywh") ? boxes.to("float32") : boxes;
  return cat(FROM_CORNERS[outFmt](TO_CORNERS[inFmt](halves.chunk(2, -1))), -1);
}
