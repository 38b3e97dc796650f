import { type Device, type DType, Tensor, type ToOptions, zeros } from "@x/core";
import {
  CallableObject,
  checkFunction,
  checkTensor,
  describe,
  markRevised,
  nearestName,
  readOptions,
  replaceData,
} from "@x/core/internal";
import type { BackwardHook, BackwardPreHook } from "./backward-hooks.js";
import { addHook, type ForwardHook, type ForwardPreHook, type HookHandle } from "./hooks.js";
import { Parameter } from "./parameter.js";
import { formatOutline, type Outline } from "./print.js";
import { type LoadResult, loadState, type StateDict, snakeCase } from "./state.js";

/** A module that maps one tensor to another. */
export interface Layer extends Module {
  forward(input: Tensor): Tensor;
}

/** A parameter, buffer or child, with its key in the state and the name of its field. */
type Member<Value> = [key: string, value: Value, field: string];

function firstOfEach<Value>(entries: readonly (readonly [string, Value, ...unknown[]])[]): [string, Value][] {
  const keys = new Map<Value, string>();
  for (const [key, value] of entries) if (!keys.has(value)) keys.set(value, key);
  return Array.from(keys, ([value, key]) => [key, value]);
}

function lookUp<Value>(op: string, name: string, entries: readonly Member<Value>[]): Value {
  const found = entries.find(([key]) => key === name);
  if (found) return found[1];
  const nearest = nearestName(
    String(name),
    entries.map(([key]) => key),
  );
  throw new RangeError(`${op}: nothing is named ${describe(name)}${nearest ? `; did you mean "${nearest}"?` : ""}`);
}

/** Any arguments for a module whose class is not known, and none for another. */
type UnknownInputs<Inputs> = Inputs extends never[] ? (never[] extends Inputs ? unknown[] : never) : never;

// The signatures are generic so that TypeScript compares them as leniently as it does the method `forward`.
export interface Module {
  /** Calls `forward`. */
  <Inputs extends UnknownInputs<Parameters<this["forward"]>>>(...inputs: Inputs): ReturnType<this["forward"]>;
  /** Calls `forward`. */
  <Inputs extends Parameters<this["forward"]>>(...inputs: Inputs): ReturnType<this["forward"]>;
}

/**
 * The base of layers, losses and models. `module(x)` calls `module.forward(x)`. A `Module` or `Parameter` in a field is part of the module, under the
 * field's name in snake_case. Any other tensor is state only after `registerBuffer`.
 */
// biome-ignore lint/suspicious/noUnsafeDeclarationMerging: a class cannot declare that its instances are callable.
export abstract class Module extends CallableObject {
  /** The state keys of fields whose key is not their name in snake_case. */
  static readonly stateKeys: Readonly<Record<string, string>> = {};

  /** Whether layers such as `Dropout` behave as in training. Set it with `train` and `eval`. */
  training: boolean = true;

  /** Whether each buffer is persistent, by field. */
  readonly #buffers = new Map<string, boolean>();
  readonly #added = new Map<string, Module | Parameter>();

  /** Runs the module. */
  abstract forward(...inputs: unknown[]): unknown;
  abstract forward(...inputs: never[]): unknown;

  /** The settings to show when the module is printed. Those that are undefined are left out. */
  protected printedOptions(): Record<string, unknown> {
    return {};
  }

  /**
   * The arguments with which the constructor of the class that defines this builds a module like this one. `deepCopy`
   * needs it of a class with #private members, whose values in the copy are those that the constructor gives them.
   */
  protected constructorArguments?(): readonly unknown[];

  /** @internal What a module knows of its members besides its fields, for `deepCopy` to read and fill. */
  static registriesOf(module: Module): { buffers: Map<string, boolean>; added: Map<string, Module | Parameter> } {
    return { buffers: module.#buffers, added: module.#added };
  }

  // Fields are read on demand, because a class field is defined rather than assigned and no setter would see it.
  #own<Value>(accept: (value: unknown, field: string) => boolean): Member<Value>[] {
    const { stateKeys } = this.constructor as typeof Module;
    const keyOf = (field: string): string => (Object.hasOwn(stateKeys, field) ? stateKeys[field] : snakeCase(field));
    const members: Member<Value>[] = [];
    for (const [field, value] of Object.entries(this)) {
      if (accept(value, field)) members.push([keyOf(field), value, field]);
    }
    for (const [key, value] of this.#added) if (accept(value, key)) members.push([key, value as Value, key]);
    return members;
  }

  #ownChildren(): Member<Module>[] {
    return this.#own((value) => value instanceof Module);
  }

  #ownParameters(): Member<Parameter>[] {
    return this.#own((value) => value instanceof Parameter);
  }

  #ownBuffers(): Member<Tensor>[] {
    return this.#own((value, field) => value instanceof Tensor && this.#buffers.has(field));
  }

  /** What `select` finds in this module and all below it, under dotted keys. A shared module counts at each place. */
  #collect<Value>(select: (module: Module) => Member<Value>[], path: readonly Module[] = []): Member<Value>[] {
    if (path.includes(this)) {
      throw new Error(`${this.constructor.name} contains itself; keep a reference to a parent in a #private field`);
    }
    const below = this.#ownChildren().flatMap(([prefix, child]) =>
      child
        .#collect(select, [...path, this])
        .map(([key, value, field]): Member<Value> => [`${prefix}.${key}`, value, field]),
    );
    return [...select(this), ...below];
  }

  #refuseCycles(): void {
    this.#collect(() => []);
  }

  #state(): Map<string, Tensor> {
    const state = new Map<string, Tensor>();
    const entries = this.#collect<Tensor>((module) => [
      ...module.#ownParameters(),
      ...module.#ownBuffers().filter(([, , field]) => module.#buffers.get(field)),
    ]);
    for (const [key, tensor] of entries) {
      if (state.has(key)) throw new Error(`${this.constructor.name}: two fields have the state key "${key}"`);
      state.set(key, tensor);
    }
    return state;
  }

  #checkName(op: string, name: string): void {
    if (typeof name === "string" && name !== "" && !name.includes(".")) return;
    throw new TypeError(`${op}: a name must be a non-empty string without dots, got ${describe(name)}`);
  }

  #add(op: string, key: string, value: Module | Parameter | null, kind: typeof Module | typeof Parameter): void {
    this.#checkName(op, key);
    markRevised(this);
    if (value === null) this.#added.delete(key);
    else if (value instanceof kind) this.#added.set(key, value);
    else throw new TypeError(`${op}: expected a ${kind.name}, got ${describe(value)}`);
  }

  /** Adds a child under exactly this key, for names that are computed. `null` removes it. */
  addModule(key: string, module: Module | null): void {
    this.#add("addModule", key, module, Module);
  }

  /** Adds a parameter under exactly this key, for names that are computed. `null` removes it. */
  registerParameter(key: string, parameter: Parameter | null): void {
    this.#add("registerParameter", key, parameter, Parameter);
  }

  /** Sets the field `name`, and makes it state that is not trained. It is saved unless `persistent` is false. */
  registerBuffer(name: string, tensor: Tensor | null, options?: { persistent?: boolean }): void {
    const op = "registerBuffer";
    const { persistent } = readOptions(op, options, { persistent: true });
    this.#checkName(op, name);
    const present = Reflect.get(this, name) ?? null;
    if (present !== null && (!(present instanceof Tensor) || present instanceof Parameter)) {
      throw new TypeError(`${op}: "${name}" already names something else in ${this.constructor.name}`);
    }
    if (tensor !== null) checkTensor(op, tensor, "the buffer");
    Reflect.set(this, name, tensor instanceof Parameter ? tensor.detach() : tensor);
    this.#buffers.set(name, persistent);
    markRevised(present ?? this);
  }

  /** The direct children with their keys, each once. */
  namedChildren(): [string, Module][] {
    return firstOfEach(this.#ownChildren());
  }

  /** The direct children, each once. */
  children(): Module[] {
    return this.namedChildren().map(([, child]) => child);
  }

  /** This module, under the key `""`, and all below it, each once and parents first. */
  namedModules(): [string, Module][] {
    const all = this.#collect((module): Member<Module>[] => [["", module, ""]]);
    return firstOfEach(all).map(([key, module]) => [key.slice(0, -1), module]);
  }

  /** This module and all below it, each once and parents first. */
  modules(): Module[] {
    return this.namedModules().map(([, module]) => module);
  }

  /** The parameters with their state keys, each once. */
  namedParameters(options?: { recurse?: boolean }): [string, Parameter][] {
    const { recurse } = readOptions("namedParameters", options, { recurse: true });
    return firstOfEach(recurse ? this.#collect((module) => module.#ownParameters()) : this.#ownParameters());
  }

  /** The parameters, each once. */
  parameters(options?: { recurse?: boolean }): Parameter[] {
    return this.namedParameters(options).map(([, parameter]) => parameter);
  }

  /** The buffers with their state keys, each once. */
  namedBuffers(options?: { recurse?: boolean }): [string, Tensor][] {
    const { recurse } = readOptions("namedBuffers", options, { recurse: true });
    return firstOfEach(recurse ? this.#collect((module) => module.#ownBuffers()) : this.#ownBuffers());
  }

  /** The buffers, each once. */
  buffers(options?: { recurse?: boolean }): Tensor[] {
    return this.namedBuffers(options).map(([, buffer]) => buffer);
  }

  /** The parameter with a state key such as `"0.weight"`. */
  getParameter(key: string): Parameter {
    return lookUp(
      "getParameter",
      key,
      this.#collect((module) => module.#ownParameters()),
    );
  }

  /** The buffer with a state key such as `"bn.running_mean"`. */
  getBuffer(key: string): Tensor {
    return lookUp(
      "getBuffer",
      key,
      this.#collect((module) => module.#ownBuffers()),
    );
  }

  /** The module with a dotted key such as `"encoder.0"`. */
  getSubmodule(key: string): Module {
    return key === ""
      ? this
      : lookUp(
          "getSubmodule",
          key,
          this.#collect((module) => module.#ownChildren()),
        );
  }

  /** The parameters and persistent buffers by key. They share the module's memory: clone them for a snapshot. */
  stateDict(): StateDict {
    return Object.fromEntries(Array.from(this.#state(), ([key, tensor]) => [key, tensor.detach()]));
  }

  /**
   * Copies `state` into the module. If it does not fit, the error lists every mismatch and nothing changes.
   * With `strict: false`, missing and unexpected keys are returned instead.
   */
  loadStateDict(state: StateDict, options?: { strict?: boolean }): LoadResult {
    const { strict } = readOptions("loadStateDict", options, { strict: true });
    return loadState(this.constructor.name, this.#state(), state, strict);
  }

  /** Puts this module and all below it in training mode, or with `false` in evaluation mode. */
  train(mode: boolean = true): this {
    if (typeof mode !== "boolean") throw new TypeError(`train: expected true or false, got ${describe(mode)}`);
    this.#refuseCycles();
    if (mode !== this.training) {
      // A compiled function that calls this module knows only the tensors that it read.
      for (const [, tensor] of [...this.#ownParameters(), ...this.#ownBuffers()]) markRevised(tensor);
    }
    this.training = mode;
    for (const child of this.children()) child.train(mode);
    return this;
  }

  /** Puts this module and all below it in evaluation mode. */
  eval(): this {
    return this.train(false);
  }

  /** Sets the gradient of every parameter to null. */
  zeroGrad(): void {
    for (const parameter of this.parameters()) parameter.grad = null;
  }

  /** Freezes (`false`) or unfreezes every parameter. */
  requiresGrad_(requiresGrad: boolean = true): this {
    for (const parameter of this.parameters()) parameter.requiresGrad_(requiresGrad);
    return this;
  }

  /** Calls `visit` on every module below this one, children first, and then on this one. */
  apply(visit: (module: Module) => void): this {
    checkFunction("apply", "the argument", visit);
    this.#refuseCycles();
    for (const child of this.children()) child.apply(visit);
    visit(this);
    return this;
  }

  /** Moves the state to a device or floating-point dtype. Parameters keep their identity, and integers their dtype. */
  to(...args: [target: DType | Device | Tensor | ToOptions]): this {
    const [target] = args;
    const { dtype } = zeros([0]).to(...args);
    if (!dtype.includes("float")) throw new TypeError(`to: a module needs a floating-point dtype, got ${dtype}`);
    const convert = (tensor: Tensor): Tensor => {
      const data = tensor.detach();
      return data.to(data.isFloatingPoint() ? target : zeros([0], { device: data.device }).to(target).device);
    };
    for (const parameter of this.parameters()) {
      const [data, { grad }] = [convert(parameter), parameter];
      if (data.dtype === parameter.dtype && data.device === parameter.device) continue;
      replaceData(parameter, data);
      parameter.grad = grad && convert(grad);
    }
    for (const module of this.modules()) {
      for (const [, buffer, field] of module.#ownBuffers()) {
        const data = convert(buffer);
        if (data.dtype !== buffer.dtype || data.device !== buffer.device) markRevised(buffer);
        Reflect.set(module, field, data);
      }
    }
    return this;
  }

  /** Calls `hook(module, inputs, output)` after each `forward`. An object that it returns replaces the output. */
  registerForwardHook<Self extends Module>(this: Self, hook: ForwardHook<Self>): HookHandle {
    return addHook("registerForwardHook", this, "after", hook);
  }

  /** Calls `hook(module, inputs)` before each `forward`. An array or tensor that it returns replaces the inputs. */
  registerForwardPreHook<Self extends Module>(this: Self, hook: ForwardPreHook<Self>): HookHandle {
    return addHook("registerForwardPreHook", this, "before", hook);
  }

  /** Calls `hook(module, gradInput, gradOutput)` in each backward pass. An array that it returns replaces `gradInput`. */
  registerFullBackwardHook<Self extends Module>(this: Self, hook: BackwardHook<Self>): HookHandle {
    return addHook("registerFullBackwardHook", this, "afterBackward", hook);
  }

  /** Calls `hook(module, gradOutput)` as each backward pass enters. An array that it returns replaces `gradOutput`. */
  registerFullBackwardPreHook<Self extends Module>(this: Self, hook: BackwardPreHook<Self>): HookHandle {
    return addHook("registerFullBackwardPreHook", this, "beforeBackward", hook);
  }

  #outline(): Outline {
    return {
      name: this.constructor.name,
      options: this.printedOptions(),
      parameterCount: this.parameters().reduce((count, parameter) => count + parameter.numel(), 0),
      children: this.#ownChildren().map(([key, child]) => [key, child.#outline()]),
    };
  }

  /** The tree of modules, with their options and parameter counts. `console.log` prints it too. */
  override toString(): string {
    return formatOutline(this.#outline());
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }
}
