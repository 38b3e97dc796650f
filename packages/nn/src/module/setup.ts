import { Catalog } from "@x/core/internal";
import { Module } from "./module.js";

/** A module as data. The last dotted part of `_target_` names a class, and the other keys are its parameters. */
export interface ModuleConfig {
  _target_: string;
  [parameter: string]: unknown;
}

/** A class that `setupModule` can build. */
export type ModuleClass = new (...parameters: never[]) => Module;

/** The options of `registerModule`. */
export interface RegisterModuleOptions {
  /** The name in `_target_`. Default: the name of the class. */
  name?: string;
  /** The names of the positional parameters, in order. A last one such as `"...layers"` is spread. Default none. */
  positional?: readonly string[];
}

/** The classes that a configuration may name. */
export const modules = new Catalog<Module>({ kind: "Module", base: Module, buildsNested: true });

/** Lets configurations name a class. Keys that are not in `positional` reach it as its trailing options object. */
export function registerModule(moduleClass: ModuleClass, options?: RegisterModuleOptions): void {
  modules.register(moduleClass, options);
}

/**
 * Returns a module as it is, or builds one from its configuration. Keys may be camelCase or snake_case, and values
 * may be configurations themselves. Only registered classes are built: nothing is ever imported.
 *
 * @example
 * ```ts
 * import { setupModule } from "@x/nn";
 *
 * setupModule({ _target_: "torch.nn.Linear", in_features: 4, out_features: 2, bias: false });
 * ```
 */
export function setupModule<Built extends Module = Module>(module: Built | ModuleConfig): Built {
  return modules.setup(module) as Built;
}
