import type { Tensor } from "@x/core";
import { checkFinite, checkInstance, describe } from "@x/core/internal";
import { type Layer, Module, type ParameterOptions, ReLU } from "@x/nn";
import { Adam, Optimizer } from "@x/nn/optim";
import { type ParameterStats, parameterStats } from "../analysis/statistics.js";

/** The learning rate that a signature gives. The real one changes, and belongs to the optimizer's state. */
export const REBUILT_RATE = 0;

/** An optimizer's class, such as `Adam`. For other settings than `lr`, pass a subclass that gives them. */
export type OptimizerClass = new (parameters: Tensor[], options: { lr: number }) => Optimizer;

/** The options of every layer that trains itself. */
export interface LocalLayerOptions extends ParameterOptions {
  /** Default: a new `ReLU`. */
  activationFn?: Layer;
  /** Built over the layer's parameters with its learning rate. Default `Adam`. */
  optimizer?: OptimizerClass;
}

/** The defaults of `LocalLayerOptions`. */
export const LOCAL_DEFAULTS = { activationFn: undefined, optimizer: undefined, dtype: undefined, device: undefined };

/** The base of layers that train themselves, each with an optimizer of its own. */
export abstract class LocalLayer extends Module {
  /** The layer's nonlinearity. */
  readonly activationFn: Layer;
  #optimizer: Optimizer | null = null;

  constructor({ activationFn = new ReLU() }: LocalLayerOptions) {
    super();
    checkInstance(new.target.name, "activationFn", activationFn, Module);
    this.activationFn = activationFn;
  }

  /** Builds the optimizer. A subclass calls this once it has all its parameters. */
  protected createOptimizer(lr: number, kind: OptimizerClass = Adam): void {
    const op = this.constructor.name;
    if (!(kind?.prototype instanceof Optimizer)) {
      throw new TypeError(`${op}: optimizer must be a class such as Adam, got ${describe(kind)}`);
    }
    this.#optimizer = new kind(this.parameters(), { lr: checkFinite(op, "lr", lr, 0) });
  }

  /** The layer's optimizer, or null after `stripDown`. */
  get optimizer(): Optimizer | null {
    return this.#optimizer;
  }

  /** The optimizer, for `op`, which cannot do without it. */
  protected optimizerFor(op: string): Optimizer {
    if (this.#optimizer) return this.#optimizer;
    throw new Error(`${op}: this ${this.constructor.name} has no optimizer, since stripDown() was called`);
  }

  /** The learning rate. */
  getLr(): number {
    return this.optimizerFor("getLr").paramGroups[0].lr;
  }

  /** Sets the learning rate, and keeps the rest of the optimizer's state. */
  setLr(lr: number): void {
    checkFinite("setLr", "lr", lr, 0);
    for (const group of this.optimizerFor("setLr").paramGroups) group.lr = lr;
  }

  /** Drops the optimizer and its memory. The layer then predicts, but no longer trains. */
  stripDown(): void {
    this.#optimizer = null;
  }

  /** A summary of each parameter, by name. */
  stats(): Record<string, ParameterStats> {
    return Object.fromEntries(this.namedParameters().map(([name, parameter]) => [name, parameterStats(parameter)]));
  }

  /** Draws the weights again. */
  abstract resetParameters(): void;
}
