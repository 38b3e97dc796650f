import { Tensor } from "@x/core";
import type { SeveralGrads } from "@x/core/internal";
import { apply, checkReplacement, checkTensor, defineOp, describe } from "@x/core/internal";
import type { Module } from "./module.js";

/** A gradient for each argument or each result of `forward`. It is null for what has none. */
export type ModuleGradients = (Tensor | null)[];

/** Runs once the gradients of a module's results are known. If it returns an array, that replaces them. */
export type BackwardPreHook<Owner extends Module = Module> = (module: Owner, gradOutput: ModuleGradients) => unknown;

/** Runs once the gradients of a module's arguments are known. If it returns an array, that replaces them. */
export type BackwardHook<Owner extends Module = Module> = (
  module: Owner,
  gradInput: ModuleGradients,
  gradOutput: ModuleGradients,
) => unknown;

type Listener = (grads: ModuleGradients) => ModuleGradients;

/** Copies its inputs, and shows their gradients to a listener all at once. A copy may be changed in place. */
const watchOp = defineOp<readonly (Tensor | null)[], Listener, SeveralGrads>({
  name: "backwardHook",
  isForeign: true,
  decompose: (inputs) => inputs.flatMap((input) => input?.clone() ?? []),
  gradient(grads, { edges }, listener) {
    let next = 0;
    return listener(edges.map((edge) => (edge && grads[next++]?.clone()) ?? null));
  },
});

/** `values`, with copies of the tensors that need gradients. Null if there is none. */
function watched(values: readonly unknown[], listener: Listener): unknown[] | null {
  const inputs = values.map((value) => (value instanceof Tensor && value.requiresGrad ? value : null));
  if (inputs.every((input) => input === null)) return null;
  const copies = apply(watchOp, inputs, listener);
  return values.map((value, index) => (inputs[index] ? copies.shift() : value));
}

function replaced(op: string, grads: ModuleGradients, result: unknown): ModuleGradients {
  if (!Array.isArray(result)) return grads;
  if (result.length !== grads.length) {
    throw new RangeError(`${op}: a hook must return ${grads.length} gradients, got ${result.length}`);
  }
  return grads.map((grad, index) => {
    if (result[index] === null) return null;
    if (grad === null) throw new TypeError(`${op}: a hook returned a gradient at ${index}, where there is none`);
    return checkReplacement(op, grad, checkTensor(op, result[index], "each gradient"));
  });
}

/** Brings the gradients of one call of `forward` to the module's hooks. */
export class BackwardWatch {
  #gradOutput: ModuleGradients = [];
  #argumentCount = 0;
  #hasGradInput = false;

  constructor(
    readonly module: Module,
    readonly preHooks: () => BackwardPreHook[],
    readonly hooks: () => BackwardHook[],
  ) {}

  /** The arguments to give to `forward`. */
  enter(inputs: readonly unknown[]): readonly unknown[] {
    const copies = watched(inputs, (grads) => this.#afterBackward(grads));
    this.#argumentCount = inputs.length;
    this.#hasGradInput = copies !== null;
    return copies ?? inputs;
  }

  /** What to return in place of the result of `forward`. */
  leave(output: unknown): unknown {
    if (!(output instanceof Tensor) && !Array.isArray(output)) {
      throw new TypeError(`a module with backward hooks must return a tensor or an array, got ${describe(output)}`);
    }
    const copies = watched(Array.isArray(output) ? output : [output], (grads) => this.#beforeBackward(grads));
    if (copies === null) return output;
    return Array.isArray(output) ? copies : copies[0];
  }

  #beforeBackward(given: ModuleGradients): ModuleGradients {
    const grads = this.preHooks().reduce(
      (current, hook) => replaced("registerFullBackwardPreHook", current, hook(this.module, current)),
      given,
    );
    this.#gradOutput = grads;
    // No gradient will reach the arguments, as at the first layer of a network.
    if (!this.#hasGradInput) this.#afterBackward(new Array(this.#argumentCount).fill(null));
    return grads;
  }

  #afterBackward(given: ModuleGradients): ModuleGradients {
    const gradOutput = this.#gradOutput;
    this.#gradOutput = [];
    // A second derivative can reach the arguments without passing the results.
    if (gradOutput.length === 0) return given;
    return this.hooks().reduce(
      (current, hook) => replaced("registerFullBackwardHook", current, hook(this.module, current, gradOutput)),
      given,
    );
  }
}
