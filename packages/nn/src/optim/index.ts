export { Adagrad, type AdagradOptions, type AdagradState } from "./adagrad.js";
export { Adam, type AdamOptions, type AdamState, AdamW } from "./adam.js";
export { AveragedModel, type AveragedModelOptions } from "./averaged-model.js";
export { LAMB, type LAMBOptions, RaLars, type RaLarsOptions } from "./layerwise/lamb.js";
export { LARS, type LARSOptions } from "./layerwise/lars.js";
export { Lookahead, type LookaheadOptions } from "./lookahead.js";
export * from "./moments/adabelief.js";
export * from "./moments/adadelta.js";
export * from "./moments/adamp.js";
export * from "./moments/adan.js";
export * from "./moments/ademamix.js";
export type { MomentOptions, MomentState } from "./moments/moments.js";
export * from "./moments/nadam.js";
export * from "./moments/radam.js";
export * from "./moments/tadam.js";
export { Optimizer, type OptimizerParameters, type ParameterGroup, type ParameterState } from "./optimizer.js";
export { RMSprop, type RMSpropOptions, type RMSpropState } from "./rmsprop.js";
export type { OptimizerStateDict } from "./saved-state.js";
export { OneCycleLR, type OneCycleLROptions } from "./schedulers/one-cycle.js";
export { type PlateauStateDict, ReduceLROnPlateau, type ReduceLROnPlateauOptions } from "./schedulers/plateau.js";
export {
  LRScheduler,
  type ScheduleInput,
  type SchedulerOptions,
  type SchedulerStateDict,
} from "./schedulers/scheduler.js";
export * from "./schedulers/schedules.js";
export * from "./schedulers/sequential-lr.js";
export { SGD, type SGDOptions, type SGDState } from "./sgd.js";
export { SparseAdam, type SparseAdamOptions } from "./sparse-adam.js";
