export type { Config, RegisterClassOptions } from "./config.js";
export { EmptyMetricError, EmptyRecordError, EmptyTrackerError } from "./errors.js";
export * from "./metrics/accuracy.js";
export * from "./metrics/base.js";
export * from "./metrics/confusion-matrix.js";
export { CategoricalCrossEntropy } from "./metrics/cross-entropy.js";
export * from "./metrics/r2-score.js";
export * from "./metrics/ranking.js";
export * from "./metrics/regression.js";
export type { ScoreOptions } from "./metrics/score.js";
export { registerMetric, setupMetric } from "./metrics/setup.js";
export type { NamingOptions } from "./naming.js";
export { BaseRecord, MaxScalarRecord, MinScalarRecord, type RecordEntry, type RecordState } from "./records/records.js";
export * from "./states/accuracy.js";
export { BaseState, type StateOptions } from "./states/base.js";
export {
  ErrorState,
  ExtendedErrorState,
  type ExtendedErrorStateOptions,
  MeanErrorState,
  RootMeanErrorState,
} from "./states/errors.js";
export * from "./states/normalized.js";
export * from "./states/setup.js";
export type { BetaOptions, ConfusionReportOptions } from "./trackers/confusion/base.js";
export { BinaryConfusionMatrixTracker } from "./trackers/confusion/binary.js";
export { MulticlassConfusionMatrixTracker } from "./trackers/confusion/multiclass.js";
export * from "./trackers/every-value.js";
export * from "./trackers/extrema.js";
export * from "./trackers/numbers.js";
export * from "./trackers/running.js";
export * from "./trackers/smoothing.js";
