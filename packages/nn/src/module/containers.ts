import type { Tensor } from "@x/core";
import { defineSignature, describe, isPlainObject } from "@x/core/internal";
import { type Layer, Module } from "./module.js";
import { Parameter } from "./parameter.js";

/** Members in order, under the keys `0`, `1`, … */
abstract class MemberList<Item> extends Module {
  readonly #items: Item[] = [];
  readonly #kind: typeof Module | typeof Parameter;

  constructor(kind: typeof Module | typeof Parameter, items: readonly Item[]) {
    super();
    this.#kind = kind;
    this.append(...items);
  }

  /** The number of items. */
  override get length(): number {
    return this.#items.length;
  }

  /** The item at `index`, which counts from the end if negative. */
  at(index: number): Item {
    const item = Number.isInteger(index) ? this.#items.at(index) : undefined;
    if (item !== undefined) return item;
    throw new RangeError(`${this.constructor.name}: no item ${describe(index)} among ${this.length}`);
  }

  /** Adds items at the end. */
  append(...items: Item[]): this {
    for (const item of items) {
      if (item instanceof this.#kind) continue;
      const hint = Array.isArray(item) ? "; spread it with ..." : "";
      throw new TypeError(`${this.constructor.name}: expected a ${this.#kind.name}, got ${describe(item)}${hint}`);
    }
    for (const item of items) {
      const key = String(this.#items.push(item) - 1);
      if (item instanceof Parameter) this.registerParameter(key, item);
      else this.addModule(key, item as Module);
    }
    return this;
  }

  /** The items in order. */
  [Symbol.iterator](): IterableIterator<Item> {
    return this.#items.values();
  }
}

function refuseForward(container: Module): never {
  throw new TypeError(`${container.constructor.name} has no forward: use its items, or a Sequential`);
}

/** Runs layers one after another. */
export class Sequential extends MemberList<Layer> {
  /** @internal */
  static readonly signature = defineSignature<Sequential>({
    positional: ["...layers"],
    derived: (sequence) => ({ layers: [...sequence] }),
  });

  constructor(...layers: Layer[]) {
    super(Module, layers);
  }

  forward(input: Tensor): Tensor {
    let output = input;
    for (const layer of this) output = layer.forward(output);
    return output;
  }
}

/** A list of modules that belong to the module which holds it. Those in a plain array would not. */
export class ModuleList<Item extends Module = Layer> extends MemberList<Item> {
  /** @internal */
  static readonly signature = defineSignature<ModuleList>({
    positional: ["...modules"],
    derived: (list) => ({ modules: [...list] }),
  });

  constructor(...modules: Item[]) {
    super(Module, modules);
  }

  forward(): never {
    return refuseForward(this);
  }
}

/** A list of parameters that belong to the module which holds it. Those in a plain array would not. */
export class ParameterList extends MemberList<Parameter> {
  /** @internal */
  static readonly signature = defineSignature<ParameterList>({
    positional: ["...parameters"],
    derived: (list) => ({ parameters: [...list] }),
  });

  constructor(...parameters: Parameter[]) {
    super(Parameter, parameters);
  }

  /** @internal */
  protected override constructorArguments(): unknown[] {
    return [...this];
  }

  forward(): never {
    return refuseForward(this);
  }
}

/** Modules by name. The names are their state keys as they are. */
export class ModuleDict<Item extends Module = Layer> extends Module {
  /** @internal */
  static readonly signature = defineSignature<ModuleDict>({
    positional: ["modules"],
    derived: (dict) => ({ modules: Object.fromEntries(dict) }),
  });

  readonly #items = new Map<string, Item>();

  constructor(modules: Readonly<Record<string, Item>> = {}) {
    super();
    if (!isPlainObject(modules)) {
      throw new TypeError(`ModuleDict: expected an object of modules, got ${describe(modules)}`);
    }
    for (const [key, module] of Object.entries(modules)) this.set(key, module);
  }

  /** @internal */
  protected override constructorArguments(): unknown[] {
    return [Object.fromEntries(this)];
  }

  /** The number of modules. */
  get size(): number {
    return this.#items.size;
  }

  /** Whether there is a module named `key`. */
  has(key: string): boolean {
    return this.#items.has(key);
  }

  /** The module named `key`. Throws if there is none. */
  get(key: string): Item {
    const module = this.#items.get(key);
    if (module) return module;
    throw new RangeError(`ModuleDict: no module is named ${describe(key)}; it has [${this.keys().join(", ")}]`);
  }

  /** Adds or replaces a module. */
  set(key: string, module: Item): this {
    if (module === null) throw new TypeError("ModuleDict: expected a Module, got null; use delete to remove one");
    this.addModule(key, module);
    this.#items.set(key, module);
    return this;
  }

  /** Removes a module, and says whether it was there. */
  delete(key: string): boolean {
    this.addModule(key, null);
    return this.#items.delete(key);
  }

  /** The names, in order. */
  keys(): string[] {
    return [...this.#items.keys()];
  }

  /** The modules, in order. */
  values(): Item[] {
    return [...this.#items.values()];
  }

  /** The `[name, module]` pairs, in order. */
  [Symbol.iterator](): IterableIterator<[string, Item]> {
    return this.#items.entries();
  }

  forward(): never {
    return refuseForward(this);
  }
}
