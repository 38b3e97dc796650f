import { checkInstance, readOptions } from "@x/core/internal";
import { BatchNorm } from "../layers/normalization/batch-norm.js";
import { Module } from "../module/module.js";

/** The options of `freeze`. */
export interface FreezeOptions {
  /** Whether batch normalization keeps its running statistics too, and uses them even in training. Default true. */
  runningStats?: boolean;
}

function freezeRunningStats(module: Module, frozen: boolean): void {
  for (const part of module.modules()) if (part instanceof BatchNorm) part.frozenStats = frozen;
}

/** Stops training from changing any module, and returns it. Its gradients are dropped, so no optimizer applies them. */
export function freeze<Frozen extends Module>(module: Frozen, options?: FreezeOptions): Frozen {
  checkInstance("freeze", "the module", module, Module);
  const { runningStats } = readOptions("freeze", options, { runningStats: true });
  module.zeroGrad();
  freezeRunningStats(module, runningStats);
  return module.requiresGrad_(false);
}

/** Lets training change every parameter and running statistic of a module, and returns it. */
export function unfreeze<Frozen extends Module>(module: Frozen): Frozen {
  checkInstance("unfreeze", "the module", module, Module);
  freezeRunningStats(module, false);
  return module.requiresGrad_(true);
}
