// Turns a parameter into a value that is computed from others at each read, under PyTorch's state keys.

import { noGrad, type Tensor } from "@x/core";
import { checkInstance, describe, readOptions, replaceData } from "@x/core/internal";
import { ModuleDict } from "./containers.js";
import { Module } from "./module.js";
import { Parameter } from "./parameter.js";
import { snakeCase } from "./state.js";

/** Holds the parameters that one tensor is computed from. */
export abstract class Parametrization extends Module {
  /** The parameter that was replaced, if it lives on unchanged. */
  declare original?: Parameter;

  /** Computes the tensor. */
  abstract override forward(): Tensor;
}

type Parametrized = Module & { parametrizations?: ModuleDict<Parametrization> };

function keyOf(module: Module, field: string): string {
  const { stateKeys } = module.constructor as typeof Module;
  return Object.hasOwn(stateKeys, field) ? stateKeys[field] : snakeCase(field);
}

/** The parameter in a field of `module`, or an error. */
export function parameterIn(op: string, module: Module, field: string): Parameter {
  checkInstance(op, "the module", module, Module);
  const property = typeof field === "string" ? Object.getOwnPropertyDescriptor(module, field) : undefined;
  if (property?.value instanceof Parameter && property.value.isFloatingPoint()) return property.value;
  const cause = property?.get ? "is computed already" : "is no floating-point parameter in a field of its own";
  throw new TypeError(`${op}: ${describe(field)} of this ${module.constructor.name} ${cause}`);
}

/** Makes each read of `module[field]` run `parametrization`. */
export function parametrize(module: Parametrized, field: string, parametrization: Parametrization): void {
  const key = keyOf(module, field);
  module.parametrizations ??= new ModuleDict<Parametrization>().train(module.training);
  module.parametrizations.set(key, parametrization.train(module.training));
  // The accessors go through `this`, so that they serve a copy of the module too.
  Object.defineProperty(module, field, {
    enumerable: false,
    configurable: true,
    get(this: Parametrized): Tensor | undefined {
      return this.parametrizations?.get(key).forward();
    },
    set(): never {
      throw new TypeError(`${field} is computed from other parameters; call removeParametrizations before you set it`);
    },
  });
}

/**
 * Undoes `weightNorm` or `spectralNorm`, and returns the module. The field `name` becomes a parameter with its present
 * value, or with `leaveParametrized: false` the one that `spectralNorm` has been dividing.
 */
export function removeParametrizations<Owner extends Module>(
  module: Owner,
  name: string,
  options?: { leaveParametrized?: boolean },
): Owner {
  const op = "removeParametrizations";
  const { leaveParametrized } = readOptions(op, options, { leaveParametrized: true });
  const owner: Parametrized = checkInstance(op, "the module", module, Module);
  const { parametrizations } = owner;
  if (typeof name !== "string" || !parametrizations?.has(keyOf(module, name))) {
    throw new RangeError(`${op}: ${describe(name)} of this ${module.constructor.name} is not parametrized`);
  }
  const parametrization = parametrizations.get(keyOf(module, name));
  const { original } = parametrization;
  if (!leaveParametrized && !original) throw new RangeError(`${op}: weightNorm keeps no original to go back to`);
  const value = noGrad(() => parametrization.forward());
  // An optimizer that holds the original goes on training it.
  if (original && leaveParametrized) replaceData(original, value);
  const requiresGrad = parametrization.parameters().some((parameter) => parameter.requiresGrad);
  const parameter = original ?? new Parameter(value, { requiresGrad });
  Object.defineProperty(module, name, { value: parameter, enumerable: true, writable: true, configurable: true });
  parametrizations.delete(keyOf(module, name));
  if (parametrizations.size === 0) delete owner.parametrizations;
  return module;
}
