import { isGradEnabled, Tensor } from "@x/core";
import { describe, isObject, markRevised } from "@x/core/internal";
import type { BackwardHook, BackwardPreHook } from "./backward-hooks.js";
import { BackwardWatch } from "./backward-hooks.js";
import type { Module } from "./module.js";

/** Runs before `forward`. If it returns an array or a tensor, that replaces the arguments. */
export type ForwardPreHook<Owner extends Module = Module> = (
  module: Owner,
  inputs: Parameters<Owner["forward"]>,
) => unknown;

/** Runs after `forward`. If it returns a tensor or another object, that replaces the output. */
export type ForwardHook<Owner extends Module = Module> = (
  module: Owner,
  inputs: Parameters<Owner["forward"]>,
  output: ReturnType<Owner["forward"]>,
) => unknown;

/** What registering a hook returns. */
export interface HookHandle {
  /** Stops calling the hook. */
  remove(): void;
}

type Hook = (module: Module, values: never[], more?: unknown) => unknown;
type Hooks = Record<"before" | "after" | "beforeBackward" | "afterBackward", Set<{ hook: Hook }>>;

const listOf = (entries: Set<{ hook: Hook }>): Hook[] => Array.from(entries, ({ hook }) => hook);

const hooksByModule = new WeakMap<Module, Hooks>();

/** Shadows `forward` on this one instance, so that modules without hooks pay nothing for them. */
function interceptForward(module: Module): Hooks {
  const hooks: Hooks = { before: new Set(), after: new Set(), beforeBackward: new Set(), afterBackward: new Set() };
  const { forward } = module;
  function hookedForward(...given: never[]): unknown {
    let inputs = given;
    for (const { hook } of [...hooks.before]) {
      const replaced = hook(module, inputs);
      if (Array.isArray(replaced) || replaced instanceof Tensor) inputs = [replaced].flat() as never[];
    }
    const isWatched = isGradEnabled() && hooks.beforeBackward.size + hooks.afterBackward.size > 0;
    const watch = isWatched
      ? new BackwardWatch(
          module,
          () => listOf(hooks.beforeBackward) as BackwardPreHook[],
          () => listOf(hooks.afterBackward) as BackwardHook[],
        )
      : null;
    if (watch) inputs = watch.enter(inputs) as never[];
    let output = forward.apply(module, inputs);
    for (const { hook } of [...hooks.after]) {
      const replaced = hook(module, inputs, output);
      // An arrow function that only records, such as `() => list.push(output)`, returns a number by accident.
      if (isObject(replaced)) output = replaced;
    }
    return watch ? watch.leave(output) : output;
  }
  Object.defineProperty(module, "forward", { value: hookedForward, writable: true, configurable: true });
  hooksByModule.set(module, hooks);
  return hooks;
}

/** Calls `hook` before or after each `forward` of `module`, or each backward pass through one. */
export function addHook(op: string, module: Module, when: keyof Hooks, hook: unknown): HookHandle {
  if (typeof hook !== "function") throw new TypeError(`${op}: expected a function, got ${describe(hook)}`);
  const entries = (hooksByModule.get(module) ?? interceptForward(module))[when];
  const entry = { hook: hook as Hook };
  entries.add(entry);
  markRevised(module);
  return {
    remove() {
      if (entries.delete(entry)) markRevised(module);
    },
  };
}

/** Gives `copy` the hooks of `original`. Those that a constructor registered come first, and it has its own of them. */
export function copyHooks(original: Module, copy: Module): void {
  for (const [when, entries] of Object.entries(hooksByModule.get(original) ?? {}) as [keyof Hooks, Hooks["after"]][]) {
    const present = hooksByModule.get(copy)?.[when].size ?? 0;
    for (const hook of listOf(entries).slice(present)) addHook("deepCopy", copy, when, hook);
  }
}
