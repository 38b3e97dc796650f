import { types } from "node:util";
import { defaultGenerator, Generator, Tensor } from "@x/core";
import { replaceData } from "@x/core/internal";
import { copyHooks } from "../hooks.js";
import { Module } from "../module.js";
import { Parameter } from "../parameter.js";
import { constructionOf, hidesState, isBoundToOwner, withoutDraws } from "./construction.js";

/**
 * Copies a graph of modules, and each object in it once. Where a constructor has already built the `counterpart` of a
 * module or a parameter, that is filled and not replaced, since #private fields may refer to it.
 */
export class Copier {
  readonly #copies = new Map<unknown, unknown>();
  /** The originals, and the counterparts that are in use. Neither may be filled. */
  readonly #taken: Set<unknown>;
  readonly #underConstruction = new Set<Module>();

  /** `advice` ends each error, and says what the caller of `op` can do instead. */
  constructor(
    readonly op: string,
    readonly advice: string,
    root: Module,
  ) {
    this.#taken = new Set<unknown>([...root.modules(), ...root.parameters()]);
  }

  #refuse(original: object, reason: string): never {
    throw new TypeError(`${this.op}: cannot copy a ${original.constructor.name}, ${reason}; ${this.advice}`);
  }

  #register<Copy>(original: unknown, copy: Copy): Copy {
    this.#copies.set(original, copy);
    this.#taken.add(copy);
    return copy;
  }

  /** Whether `counterpart` is free to become the copy of `original`. */
  fits<Value extends object>(original: Value, counterpart: unknown): counterpart is Value {
    return (counterpart as object | null)?.constructor === original.constructor && !this.#taken.has(counterpart);
  }

  /** The copy of any value. Functions and the default generator are shared. */
  copy<Value>(value: Value, counterpart?: unknown): Value {
    if (this.#copies.has(value)) return this.#copies.get(value) as Value;
    if (value instanceof Module) return this.#copyModule(value, counterpart);
    if (typeof value !== "object" || value === null || Object.is(value, defaultGenerator)) return value;
    return (
      value instanceof Tensor ? this.#copyTensor(value, counterpart) : this.#copyData(value, counterpart)
    ) as Value;
  }

  #copyTensor(original: Tensor, counterpart: unknown): Tensor {
    const data = original.detach().clone();
    if (!(original instanceof Parameter)) {
      return this.#register(original, data.requiresGrad_(original.isLeaf && original.requiresGrad));
    }
    const copy = this.fits(original, counterpart) ? counterpart : new Parameter(data, { requiresGrad: false });
    replaceData(copy, data);
    return this.#register(original, copy.requiresGrad_(original.requiresGrad));
  }

  #copyData(original: object, counterpart: unknown): unknown {
    if (original instanceof Generator) return this.#register(original, new Generator().setState(original.getState()));
    if (
      ArrayBuffer.isView(original) ||
      types.isArrayBuffer(original) ||
      types.isDate(original) ||
      types.isRegExp(original)
    ) {
      return this.#register(original, structuredClone(original));
    }
    if (original instanceof Map) {
      const copy = this.#register(original, new Map());
      for (const [key, value] of original) copy.set(this.copy(key), this.copy(value));
      return copy;
    }
    if (original instanceof Set) {
      const copy = this.#register(original, new Set());
      for (const value of original) copy.add(this.copy(value));
      return copy;
    }
    const isArray = Array.isArray(original);
    const hasCounterpart = counterpart !== original && this.fits(original, counterpart);
    if (!isArray && hidesState(original)) {
      return hasCounterpart ? this.#register(original, counterpart) : this.#refuse(original, "whose state is private");
    }
    const copy = this.#register(original, isArray ? [] : Object.create(Object.getPrototypeOf(original)));
    for (const [field, value] of Object.entries(original)) {
      const copied = this.copy(value, hasCounterpart ? Reflect.get(counterpart, field) : undefined);
      Object.defineProperty(copy, field, { value: copied, enumerable: true, writable: true, configurable: true });
    }
    return Object.isFrozen(original) ? Object.freeze(copy) : copy;
  }

  /** A child that is held twice has one copy, which the counterpart's private fields may not know. */
  #sharesChildren(original: Module): boolean {
    const members = [...Module.registriesOf(original).added.values()];
    return members.some((member, at) => this.#copies.has(member) || members.indexOf(member) !== at);
  }

  #copyModule<Original extends Module>(original: Original, counterpart: unknown): Original {
    const built = this.fits(original, counterpart) ? counterpart : null;
    // A layer that has been replaced since its parent was built may differ from its counterpart in private options.
    if (built && String(built) === String(original) && !this.#sharesChildren(original))
      return this.#fill(original, built);
    const construction = constructionOf(original);
    if (construction === null || (built && construction.type === Module)) {
      return built ? this.#fill(original, built) : this.#refuse(original, "which only its constructor can set up");
    }
    if (this.#underConstruction.has(original)) this.#refuse(original, "whose constructor's arguments refer to it");
    this.#underConstruction.add(original);
    if (built) {
      const children = new Map(built.namedChildren());
      for (const [key, child] of original.namedChildren()) this.copy(child, children.get(key));
    }
    const args = construction.args.map((argument) => this.copy(argument));
    return this.#fill(
      original,
      withoutDraws(() => Reflect.construct(construction.type, args, original.constructor)),
    );
  }

  #fill<Original extends Module>(original: Original, copy: Original): Original {
    this.#register(original, copy);
    for (const field of Object.keys(copy)) if (!Object.hasOwn(original, field)) Reflect.deleteProperty(copy, field);
    for (const field of Reflect.ownKeys(original)) {
      const property = Object.getOwnPropertyDescriptor(original, field) as PropertyDescriptor;
      // A hidden value is the wrapper of `forward` that runs the hooks, or belongs to the function that a module is.
      if ("value" in property && !property.enumerable) continue;
      if ("value" in property) property.value = this.#copyField(original, copy, field);
      Object.defineProperty(copy, field, property);
    }
    const [from, to] = [original, copy].map((module) => Module.registriesOf(module));
    const members = Array.from(from.added, ([key, member]) => [key, this.copy(member, to.added.get(key))] as const);
    to.added.clear();
    for (const [key, member] of members) to.added.set(key, member);
    to.buffers.clear();
    for (const [field, isPersistent] of from.buffers) to.buffers.set(field, isPersistent);
    copyHooks(original, copy);
    return copy;
  }

  #copyField(original: Module, copy: Module, field: PropertyKey): unknown {
    const value = Reflect.get(original, field);
    const counterpart = Object.getOwnPropertyDescriptor(copy, field)?.value;
    if (!isBoundToOwner(value)) return this.copy(value, counterpart);
    return counterpart ?? this.#refuse(original, `whose function ${String(field)} would still use the original`);
  }
}
