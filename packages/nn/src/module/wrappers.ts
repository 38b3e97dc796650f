import { Tensor } from "@x/core";
import { defineSignature } from "@x/core/internal";
import type { OptionReader } from "../options.js";
import { type Layer, Module } from "./module.js";

/** A module that measures how far `input` is from `target`. */
export interface Criterion extends Module {
  forward(input: Tensor, target: Tensor): Tensor;
}

/** A module whose options are its fields, so that they can be read, changed and printed. Tensors become buffers. */
abstract class Wrapper<Options extends object> extends Module {
  /** @internal */
  static readonly signature = defineSignature<Wrapper<object>>({ derived: (module) => module.currentOptions() });

  readonly #names: string[];

  constructor(settings: Required<Options>) {
    super();
    this.#names = Object.keys(settings);
    for (const [name, value] of Object.entries(settings)) {
      if (value === null || value instanceof Tensor) this.registerBuffer(name, value);
      else Reflect.set(this, name, value);
    }
  }

  protected currentOptions(): Options {
    const options: Record<string, unknown> = {};
    for (const name of this.#names) options[name] = Reflect.get(this, name);
    return options as Options;
  }

  protected override printedOptions(): Record<string, unknown> {
    return Object.fromEntries(
      Object.entries(this.currentOptions()).filter(([, value]) => value !== null && value !== false),
    );
  }
}

/** The class of a module around a function. Its instances have each option as a field. */
export type WrapperClass<Base, Options> = new (options?: Options) => Base & Required<Options>;

/** The base class for the layer that runs a function of one tensor. */
export function layerOf<Options extends object>(
  run: (input: Tensor, options: Options) => Tensor,
  read: OptionReader<Options>,
): WrapperClass<Layer, Options> {
  return class extends Wrapper<Options> {
    constructor(options?: Options) {
      super(read(new.target.name, options));
    }

    forward(input: Tensor): Tensor {
      return run(input, this.currentOptions());
    }
  } as unknown as WrapperClass<Layer, Options>;
}

/** The base class for the module that runs a loss function. */
export function criterionOf<Options extends object>(
  run: (input: Tensor, target: Tensor, options: Options) => Tensor,
  read: OptionReader<Options>,
): WrapperClass<Criterion, Options> {
  return class extends Wrapper<Options> {
    constructor(options?: Options) {
      super(read(new.target.name, options));
    }

    forward(input: Tensor, target: Tensor): Tensor {
      return run(input, target, this.currentOptions());
    }
  } as unknown as WrapperClass<Criterion, Options>;
}

/** A module with any number of inputs. */
export interface ModuleOf<Inputs extends unknown[]> extends Module {
  forward(...inputs: Inputs): Tensor;
}

/** The base class for the module that runs a function of several inputs, whose last parameter is its options. */
export function moduleOf<Inputs extends unknown[], Options extends object>(
  run: (...args: [...Inputs, Options]) => Tensor,
  read: OptionReader<Options>,
): WrapperClass<ModuleOf<Inputs>, Options> {
  return class extends Wrapper<Options> {
    constructor(options?: Options) {
      super(read(new.target.name, options));
    }

    forward(...inputs: unknown[]): Tensor {
      if (inputs.length === run.length - 1) return run(...(inputs as Inputs), this.currentOptions());
      throw new TypeError(`${this.constructor.name}: expected ${run.length - 1} inputs, got ${inputs.length}`);
    }
  } as unknown as WrapperClass<ModuleOf<Inputs>, Options>;
}
