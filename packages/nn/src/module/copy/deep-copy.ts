import { checkFunction, checkInstance, describe, readOptions } from "@x/core/internal";
import { Module } from "../module.js";
import { withoutDraws } from "./construction.js";
import { Copier } from "./copier.js";

/** The options of `deepCopy`. */
export interface DeepCopyOptions<Original extends Module = Module> {
  /**
   * Builds a new module as the original was built, for the copy to fill. It is needed for a class with #private members
   * or with arrow functions that use `this`, unless the class defines `constructorArguments`.
   */
  build?: () => Original;
}

/** `deepCopy` on behalf of `op`, whose errors end in `advice`. */
export function copyModule<Original extends Module>(
  op: string,
  module: Original,
  { build, advice }: DeepCopyOptions<Original> & { advice?: string },
): Original {
  checkInstance(op, "the module", module, Module);
  const copier = new Copier(op, advice ?? "pass { build: () => new … }, or define constructorArguments()", module);
  if (build === undefined) return copier.copy(module);
  const built: unknown = withoutDraws(checkFunction(op, "build", build));
  if (copier.fits(module, built)) return copier.copy(module, built);
  throw new TypeError(`${op}: build must return a new ${module.constructor.name}, got ${describe(built)}`);
}

/**
 * A copy of a module that shares no parameters, buffers or data with it. What was tied or frozen stays so. Hooks are
 * copied, and gradients are not.
 *
 * @example
 * ```ts
 * import { deepCopy, Linear, ReLU, Sequential } from "@x/nn";
 *
 * const online = new Sequential(new Linear(4, 8), new ReLU(), new Linear(8, 2));
 * const target = deepCopy(online).requiresGrad_(false);
 * ```
 */
export function deepCopy<Original extends Module>(module: Original, options?: DeepCopyOptions<Original>): Original {
  return copyModule("deepCopy", module, readOptions("deepCopy", options, { build: undefined }));
}
