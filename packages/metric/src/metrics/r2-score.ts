import type { Tensor } from "@x/core";
import { checkSameShape } from "../labels.js";
import { FitTracker } from "../trackers/fit.js";
import { readFloat64 } from "../trackers/reading.js";
import { ScoreMetric, type ScoreOptions } from "./score.js";

/**
 * `r2_score`: 1 − Σ(p − t)² / Σ(t − mean t)² over all elements, in constant memory. One element gives NaN. Constant
 * targets give 1 if every prediction is exact, and otherwise 0.
 */
export class R2Score extends ScoreMetric {
  readonly #tracker = new FitTracker();

  constructor(options?: ScoreOptions) {
    super("r2_score", options);
  }

  forward(prediction: Tensor, target: Tensor): void {
    const op = this.constructor.name;
    checkSameShape(op, prediction, target);
    this.#tracker.update(readFloat64(op, prediction), readFloat64(op, target));
  }

  reset(): void {
    this.#tracker.reset();
  }

  protected measure(): { count: number; score: number } {
    const { count, residual, scatter } = this.#tracker.allReduce();
    if (count < 2 || Number.isNaN(residual)) return { count, score: Number.NaN };
    return { count, score: scatter <= 0 ? Number(residual === 0) : 1 - residual / scatter };
  }
}
