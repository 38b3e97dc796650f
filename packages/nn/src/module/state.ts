import { noGrad, Tensor } from "@x/core";
import { describe, formatShape, isPlainObject, sameShape } from "@x/core/internal";
import { compareKeys, findRemedy } from "./state-keys.js";

/** Parameters and buffers by their dotted keys, spelled as PyTorch spells them. */
export type StateDict = Record<string, Tensor>;

/** The keys that `loadStateDict` could not pair up. */
export interface LoadResult {
  /** Keys of the module that the state lacks. */
  missingKeys: string[];
  /** Keys of the state that the module lacks. */
  unexpectedKeys: string[];
}

/** `runningMean` as `running_mean`, and `toRGB` as `to_rgb`. */
export function snakeCase(name: string): string {
  return name.replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/g, "_").toLowerCase();
}

/** Says why `value` cannot be copied into a tensor shaped like `target`, if it cannot. */
export function findMisfit(key: string, value: unknown, target: Pick<Tensor, "shape">): string[] {
  if (value === undefined) return [`"${key}" is missing`];
  if (!(value instanceof Tensor)) return [`"${key}" must be a tensor, got ${describe(value)}`];
  if (sameShape(value.shape, target.shape)) return [];
  return [`"${key}" has the shape ${formatShape(value.shape)}, expected ${formatShape(target.shape)}`];
}

/** Throws one error that lists all `problems`, if there are any. */
export function refuseMisfits(owner: string, problems: readonly string[]): void {
  if (problems.length === 0) return;
  const list = problems.map((problem) => `\n  - ${problem}`).join("");
  throw new Error(`loadStateDict: the state does not fit ${owner}, so nothing was loaded:${list}`);
}

/** Copies `state` into `targets`: all of it, or else nothing. */
export function loadState(owner: string, targets: Map<string, Tensor>, state: StateDict, strict: boolean): LoadResult {
  if (!isPlainObject(state)) {
    throw new TypeError(`loadStateDict: expected an object of tensors, got ${describe(state)}`);
  }
  const { missingKeys, unexpectedKeys } = compareKeys(targets, Object.keys(state));
  const remedy = strict && missingKeys.length + unexpectedKeys.length > 0 ? findRemedy(targets, state) : undefined;
  if (remedy) throw new Error(`loadStateDict: nothing was loaded, but the keys would fit ${owner} if you ${remedy}`);
  const shared = [...targets].filter(([key]) => Object.hasOwn(state, key));
  refuseMisfits(owner, [
    ...(strict ? missingKeys.map((key) => `"${key}" is missing`) : []),
    ...(strict ? unexpectedKeys.map((key) => `"${key}" is unexpected`) : []),
    ...shared.flatMap(([key, target]) => findMisfit(key, state[key], target)),
  ]);
  noGrad(() => {
    // Everything is read before anything is written: a source may be unreadable, or share memory with a target.
    const copies = shared.map(([key]) => state[key].clone());
    for (const [index, [, target]] of shared.entries()) {
      target.copy_(copies[index].to(target));
      copies[index].dispose();
    }
  });
  return { missingKeys, unexpectedKeys };
}
