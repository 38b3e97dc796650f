import { cat, type Tensor } from "@x/core";
import { DataLoader } from "@x/core/data";
import { R2Score, RocAuc } from "@x/metric";
import { predict } from "../fit/predict.js";
import { percent } from "../report/format.js";
import type { Section } from "../report/html.js";
import { lineChart } from "../report/line-chart.js";
import { scoreClasses } from "../report/scores.js";
import type { Outcome, Problem } from "./problem.js";

const PLOTTED_ROWS = 500;

/** One score on the test samples, beside that of a guess that ignores the inputs. */
export interface Figure {
  name: string;
  score: string;
  baseline: string;
}

/** How well a model did. `guess` says what the baseline predicts. */
export interface Verdict {
  guess: string;
  figures: Figure[];
  sections: Section[];
}

/** What the model gives for the test samples. */
export async function predictTest({ served, splits, predictor, classes }: Problem): Promise<Outcome> {
  const [outputs, targets]: Tensor[][] = [[], []];
  for await (const [inputs, expected] of new DataLoader(splits.test, { batchSize: 64 })) {
    outputs.push(predict(served, inputs, { prepare: predictor.prepare }));
    targets.push(expected);
  }
  return { outputs: classes.length > 0 ? cat(outputs) : cat(outputs).flatten(), targets: cat(targets) };
}

/** The one figure of a metric, as text. */
function measure(metric: RocAuc | R2Score, predictions: Tensor, targets: Tensor): string {
  metric.update(predictions, targets);
  const value = Number(Object.entries(metric.value()).find(([name]) => name !== "num_predictions")?.[1]);
  return Number.isNaN(value) ? "unknown" : value.toFixed(3).replace("-0.000", "0.000");
}

function judgeClasses({ outputs, targets }: Outcome, known: Tensor, classes: readonly string[]): Verdict {
  const commonest = known.bincount().argmax().item();
  const { accuracy, sections } = scoreClasses("Test", outputs.argmax(1), targets, classes);
  const figures = [
    {
      name: "accuracy",
      score: percent(accuracy),
      baseline: percent(targets.eq(commonest).sum().item() / targets.numel()),
    },
  ];
  if (classes.length === 2) {
    figures.push({
      name: "ROC-AUC",
      score: measure(new RocAuc(), outputs.select(1, 1).sub(outputs.select(1, 0)), targets),
      baseline: "0.500",
    });
  }
  return { guess: `always ${classes[commonest]}`, figures, sections };
}

function judgeValues({ outputs, targets }: Outcome, known: Tensor): Verdict {
  const guesses = known.mean().expand(targets.shape);
  const figure = (name: string, rate: (values: Tensor) => string): Figure => ({
    name,
    score: rate(outputs),
    baseline: rate(guesses),
  });
  const [x, y] = [targets, outputs].map((values) => values.slice(0, { stop: PLOTTED_ROWS }).toArray() as number[]);
  const ends = [Math.min(...x), Math.max(...x)];
  const series = [
    { name: "test rows", x, y, style: "points" },
    { name: "no error", x: ends, y: ends, style: "dashed" },
  ] as const;
  return {
    guess: "always the mean",
    figures: [
      figure("R²", (values) => measure(new R2Score(), values, targets)),
      figure("mean error", (values) => String(Number(values.sub(targets).abs().mean().item().toPrecision(4)))),
    ],
    sections: [lineChart({ title: "Predictions", xLabel: "true", yLabel: "predicted", series })],
  };
}

/** Scores an outcome. The baseline learns from the training targets alone. */
export function judge({ trainingTargets, classes }: Problem, outcome: Outcome): Verdict {
  return classes.length > 0 ? judgeClasses(outcome, trainingTargets, classes) : judgeValues(outcome, trainingTargets);
}
