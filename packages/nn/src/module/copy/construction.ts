// JavaScript gives an object its #private members only by running the constructor of their class, and lets nobody else
// read them. So a copy runs the constructors that it must, and skips those of the classes that have only plain fields.

import { defaultGenerator } from "@x/core";
import type { Signature } from "@x/core/internal";
import { Module } from "../module.js";
import { modules } from "../setup.js";

type AnyClass = abstract new (...args: never[]) => unknown;

/** A constructor that gives an instance all that it needs besides its public fields, and the arguments for it. */
export interface Construction {
  readonly type: AnyClass;
  readonly args: readonly unknown[];
}

/** A class and those that it extends, down to `base`, which is left out. */
function lineage(instance: object, base: AnyClass): AnyClass[] {
  const types: AnyClass[] = [];
  for (let at = Object.getPrototypeOf(instance); at && at !== base.prototype; at = Object.getPrototypeOf(at)) {
    types.push(at.constructor);
  }
  return types;
}

const sourceOf = (code: unknown): string => Function.prototype.toString.call(code);

/** The language has no way to ask, so this reads the source. Native code counts, since its state is hidden too. */
function hasPrivateMembers(type: AnyClass): boolean {
  return /\.#[\p{ID_Start}_$]|\[native code\]/u.test(sourceOf(type));
}

/** Whether copying the public fields of an object that is no module would leave something out. */
export function hidesState(instance: object): boolean {
  return lineage(instance, Object).some(hasPrivateMembers) || Object.values(instance).some(isBoundToOwner);
}

/** Whether `value` is a function that would go on using the object that it was made for. */
export function isBoundToOwner(value: unknown): boolean {
  if (typeof value !== "function" || value instanceof Module || value.prototype !== undefined) return false;
  return value.name.startsWith("bound ") || /\bthis\b/.test(sourceOf(value));
}

function fromSignature(signature: Signature | undefined, module: Module): unknown[] | null {
  const named = signature?.argumentsOf(module);
  if (!signature || !named) return null;
  const options = new Map(Object.entries(named));
  const leading = signature.positional.flatMap((parameter) => {
    const name = parameter.replace("...", "");
    const value = options.get(name);
    options.delete(name);
    return name === parameter ? [value] : value;
  });
  return options.size > 0 ? [...leading, Object.fromEntries(options)] : leading;
}

function argumentsFor(type: AnyClass, module: Module): readonly unknown[] | null {
  if (Object.hasOwn(type.prototype, "constructorArguments")) return type.prototype.constructorArguments.call(module);
  return fromSignature(modules.descriptionOf(type)?.signature, module);
}

/** How to construct a copy of `module`, or null if a constructor must run whose arguments are not known. */
export function constructionOf(module: Module): Construction | null {
  const types = lineage(module, Module);
  const needed = Object.values(module).some(isBoundToOwner)
    ? 0
    : types.findIndex((type) => hasPrivateMembers(type) || Object.hasOwn(type.prototype, "constructorArguments"));
  if (needed < 0) return { type: Module, args: [] };
  for (const type of types.slice(0, needed + 1).reverse()) {
    const args = argumentsFor(type, module);
    if (args) return { type, args };
  }
  return null;
}

/** Runs `build` and then rewinds the default generator, since the weights that it drew are about to be replaced. */
export function withoutDraws<Result>(build: () => Result): Result {
  const state = defaultGenerator.getState();
  try {
    return build();
  } finally {
    defaultGenerator.setState(state);
  }
}
