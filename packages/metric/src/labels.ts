import type { Shape, Tensor } from "@x/core";
import { checkTensor, formatShape, sameShape, withTemporaries } from "@x/core/internal";

function checkSameLayout(op: string, prediction: Tensor, labelShape: Shape, target: Tensor): void {
  const squeezed = (shape: Shape): Shape => shape.filter((size) => size !== 1);
  if (sameShape(squeezed(labelShape), squeezed(checkTensor(op, target, "target").shape))) return;
  const shapes = `prediction ${formatShape(prediction.shape)} and target ${formatShape(target.shape)}`;
  throw new RangeError(`${op}: expected one target for each of ${formatShape(labelShape)} predictions, got ${shapes}`);
}

/** Throws unless both are tensors of one shape. */
export function checkSameShape(op: string, prediction: Tensor, target: Tensor): void {
  if (sameShape(checkTensor(op, prediction, "prediction").shape, checkTensor(op, target, "target").shape)) return;
  const shapes = `prediction ${formatShape(prediction.shape)} and target ${formatShape(target.shape)}`;
  throw new RangeError(`${op}: the shapes differ: ${shapes}`);
}

/** Predicted and true labels as two vectors. Their shapes must match but for dimensions of size 1. */
export function pairLabels(op: string, prediction: Tensor, target: Tensor): [Tensor, Tensor] {
  checkSameLayout(op, checkTensor(op, prediction, "prediction"), prediction.shape, target);
  return [prediction.detach().reshape([prediction.numel()]), target.detach().reshape([target.numel()])];
}

/** The first label that is not `valid` and its position, as text, or null if there is none. */
function firstInvalid(labels: Tensor, valid: Tensor): string | null {
  if (valid.all().item()) return null;
  const at = valid.data().findIndex((flag) => !flag);
  return `${labels.select(0, at).data()[0]} at position ${at}`;
}

/** A vector of labels as int64, or an error that names the first one that is not a whole number in [0, classes). */
export function classIndices(op: string, name: string, labels: Tensor, classes: number): Tensor {
  return withTemporaries(() => {
    const wide = labels.to(labels.isFloatingPoint() ? "float64" : "int64");
    const inRange = wide.ge(0).logicalAnd(wide.lt(classes));
    const valid = labels.isFloatingPoint() ? inRange.logicalAnd(wide.eq(wide.floor())) : inRange;
    const fault = firstInvalid(wide, valid);
    if (fault === null) return wide.to("int64");
    throw new RangeError(`${op}: each ${name} must be a whole number in [0, ${classes}), got ${fault}`);
  });
}

/** Throws unless a vector of labels holds only whole numbers, and so no probabilities or scores. */
export function checkWholeLabels(op: string, name: string, labels: Tensor, hint: string = ""): void {
  if (!labels.isFloatingPoint()) return;
  // An infinity less its floor is NaN, so it is refused too.
  const fault = withTemporaries(() => firstInvalid(labels, labels.sub(labels.floor()).eq(0)));
  if (fault !== null) throw new RangeError(`${op}: each ${name} must be a whole number, got ${fault}${hint}`);
}

/** Scores as [examples, classes], and their true classes as int64 [examples, 1]. */
export function pairScores(op: string, scores: Tensor, target: Tensor): [Tensor, Tensor] {
  const classes = checkTensor(op, scores, "prediction").shape.at(-1);
  if (!classes) throw new RangeError(`${op}: expected scores with the classes last, got ${formatShape(scores.shape)}`);
  checkSameLayout(op, scores, scores.shape.slice(0, -1), target);
  const examples = target.numel();
  const labels = classIndices(op, "target", target.detach().reshape([examples]), classes);
  return [scores.detach().reshape([examples, classes]), labels.reshape([examples, 1])];
}
