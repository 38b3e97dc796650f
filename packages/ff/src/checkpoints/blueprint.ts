import { defaultGenerator } from "@x/core";
import { describe, isPlainObject } from "@x/core/internal";
import * as nn from "@x/nn";
import { shippedModules } from "./shipped-classes.js";

/** How to build a module again, without its weights. It is plain JSON, in which a setting may be a blueprint too. */
export interface Blueprint {
  kind: string;
  /** What its constructor takes, by name. Null for a class of the user's own, and where JSON cannot hold that. */
  settings: Record<string, unknown> | null;
}

/** The class of a module. */
export type ModuleClass<Instance extends nn.Module = nn.Module> = new (...args: never[]) => Instance;

/** Stand-ins for classes that a file cannot describe, by class name. */
export type OwnModules = Readonly<Record<string, ModuleClass | (() => nn.Module) | nn.Module>>;

function canEncode(value: unknown): boolean {
  if (Array.isArray(value)) return value.every(canEncode);
  return value instanceof nn.Module || value === null || (typeof value !== "object" && typeof value !== "function");
}

function encode(value: unknown): unknown {
  if (value instanceof nn.Module) return blueprintOf(value);
  if (Array.isArray(value)) return value.map(encode);
  return value === Infinity || value === -Infinity ? { infinite: Math.sign(value) } : value;
}

function mapValues(values: Record<string, unknown>, map: (value: unknown) => unknown): Record<string, unknown> {
  return Object.fromEntries(Object.entries(values).map(([name, value]) => [name, map(value)]));
}

/** Describes a module by its class's signature. */
export function blueprintOf(module: nn.Module): Blueprint {
  const shipped = shippedModules.descriptionOf(module.constructor);
  // The user gives a stand-in for a class of their own under its name.
  if (!shipped) return { kind: module.constructor.name, settings: null };
  const values = shipped.signature.argumentsOf(module);
  const isComplete = values !== null && Object.values(values).every(canEncode);
  return { kind: shipped.name, settings: isComplete ? mapValues(values, encode) : null };
}

function decode(value: unknown, own: OwnModules): unknown {
  if (Array.isArray(value)) return value.map((item) => decode(item, own));
  if (!isPlainObject(value)) return value;
  return "infinite" in value ? Number(value.infinite) * Infinity : build(value as unknown as Blueprint, own);
}

function buildOwn(kind: string, supplied: OwnModules[string]): nn.Module {
  if (supplied instanceof nn.Module) {
    if (supplied.parameters().length === 0) return supplied;
    throw new TypeError(`loadModel: each ${kind} needs parameters of its own, so pass its class or a function`);
  }
  const isClass = supplied?.prototype instanceof nn.Module;
  const module = isClass
    ? Reflect.construct(supplied, [])
    : typeof supplied === "function" && (supplied as () => unknown)();
  if (module instanceof nn.Module) return module;
  throw new TypeError(`loadModel: activations.${kind} must be or make a Module, got ${describe(supplied)}`);
}

function build({ kind, settings }: Blueprint, own: OwnModules): nn.Module {
  if (Object.hasOwn(own, kind)) return buildOwn(kind, own[kind]);
  if (!settings || !shippedModules.isNamedBy({ _target_: kind })) {
    throw new Error(`loadModel: the file cannot describe its ${describe(kind)}; pass that in activations, by name`);
  }
  return shippedModules.setup({ ...mapValues(settings, (value) => decode(value, own)), _target_: kind });
}

/** The reverse of `blueprintOf`. Drawing the fresh weights does not move the random numbers of a training under way. */
export function rebuild(blueprint: Blueprint, own: OwnModules): nn.Module {
  const random = defaultGenerator.getState();
  try {
    return build(blueprint, own);
  } finally {
    defaultGenerator.setState(random);
  }
}
