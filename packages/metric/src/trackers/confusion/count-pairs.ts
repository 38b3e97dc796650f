import type { Tensor } from "@x/core";
import { apply, countPairsOp, withTemporaries } from "@x/core/internal";
import { classIndices } from "../../labels.js";

/** Adds 1 to `matrix[target, prediction]` for each pair of two vectors. If a label is refused, nothing is added. */
export function countPairs(op: string, matrix: Tensor, prediction: Tensor, target: Tensor): void {
  const [classes] = matrix.shape;
  // The kernel checks the range of integers, but it would never see a fraction.
  const indices = (name: string, labels: Tensor): Tensor =>
    (labels.isFloatingPoint() ? classIndices(op, name, labels, classes) : labels).to({ dtype: "int64", device: "cpu" });
  withTemporaries(() => {
    const [isInside] = apply(countPairsOp, [matrix, indices("target", target), indices("prediction", prediction)]);
    if (isInside.item()) return;
    // One of these throws, and names the label.
    classIndices(op, "prediction", prediction, classes);
    classIndices(op, "target", target, classes);
  });
}
