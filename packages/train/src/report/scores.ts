import type { Tensor } from "@x/core";
import { checkTensor } from "@x/core/internal";
import { MulticlassConfusionMatrixTracker } from "@x/metric";
import { checkFields } from "./checks.js";
import { confusionMatrix } from "./confusion-matrix.js";
import { percent } from "./format.js";
import type { Section } from "./html.js";
import { table } from "./table.js";

/** How well a classifier did. */
export interface Scores {
  /** The share of right predictions. */
  accuracy: number;
  /** A confusion matrix, and each class's precision and recall. */
  sections: Section[];
}

/** Scores predicted classes against the true ones. */
export function scoreClasses(name: string, predictions: Tensor, targets: Tensor, classes: readonly string[]): Scores {
  const op = "scoreClasses";
  checkFields(op, { classes }, ["classes"]);
  const { device } = checkTensor(op, targets, "targets");
  const tracker = MulticlassConfusionMatrixTracker.fromNumClasses(classes.length);
  tracker.update(checkTensor(op, predictions, "predictions").to(device), targets);
  const shares = [tracker.precision(), tracker.recall(), tracker.fBetaScore()].map((row) => row.toArray() as number[]);
  return {
    accuracy: tracker.accuracy(),
    sections: [
      confusionMatrix({ title: `${name}: confusion matrix`, matrix: tracker.matrix, classes }),
      table({
        title: `${name}: by class`,
        columns: ["class", "precision", "recall", "F1"],
        rows: classes.map((label, index) => [label, ...shares.map((share) => percent(share[index]))]),
      }),
    ],
  };
}
