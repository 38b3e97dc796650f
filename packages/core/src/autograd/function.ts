import { describe, readOptions } from "../checks/options.js";
import { noGrad } from "../dispatch/grad-mode.js";
import { needsGradient, record } from "../dispatch/record.js";
import { alias, allocateLike, checkTensor, Tensor } from "../tensor/tensor.js";

/** What `forward` leaves for `backward` in one call of a user-defined function. */
export interface FunctionContext {
  /** Keeps tensors for `backward`, which refuses to run if one has been changed in place. */
  saveForBackward(...tensors: Tensor[]): void;
  /** The tensors given to `saveForBackward`. */
  readonly savedTensors: readonly Tensor[];
  /** Whether each argument of `forward` needs a gradient. */
  readonly needsInputGrad: readonly boolean[];
  /** Room for anything else that `backward` needs. */
  readonly state: Record<string, unknown>;
}

/** A function with its own gradient. */
export interface FunctionDefinition<Arguments extends unknown[], Result extends Tensor | Tensor[]> {
  /** The name in error messages. */
  name?: string;
  /** Computes the result, with recording off. It must not change its arguments. */
  forward(context: FunctionContext, ...args: Arguments): Result;
  /** Takes one gradient for each result, and returns one, or null, for each argument of `forward`. */
  backward(context: FunctionContext, ...grads: Tensor[]): Tensor | null | (Tensor | null)[];
}

function checkGradients(name: string, returned: unknown, inputs: readonly (Tensor | null)[]): (Tensor | null)[] {
  const grads: unknown[] = Array.isArray(returned) ? returned : [returned];
  if (grads.length > inputs.length || grads.length <= inputs.findLastIndex((input) => input !== null)) {
    throw new RangeError(`${name}: backward returned ${grads.length} gradients for ${inputs.length} arguments`);
  }
  return grads.map((grad) => (grad === null ? null : alias(checkTensor(name, grad, "each gradient"))));
}

/**
 * Makes a differentiable function from a forward and a backward rule.
 *
 * @example
 * ```ts
 * import { defineFunction, type Tensor, tensor } from "@x/core";
 *
 * const cube = defineFunction({
 *   forward(context, x: Tensor) {
 *     context.saveForBackward(x);
 *     return x.pow(3);
 *   },
 *   backward: ({ savedTensors: [x] }, grad) => grad.mul(x.square()).mul(3),
 * });
 * cube(tensor(2, { requiresGrad: true })).backward();
 * ```
 */
export function defineFunction<Arguments extends unknown[], Result extends Tensor | Tensor[]>(
  definition: FunctionDefinition<Arguments, Result>,
): (...args: Arguments) => Result {
  const defaults = { name: "a user-defined function", forward: undefined, backward: undefined };
  const { name, forward, backward } = readOptions("defineFunction", definition, defaults);
  if (typeof forward !== "function" || typeof backward !== "function") {
    throw new TypeError(`defineFunction: expected two functions, got ${describe(forward)} and ${describe(backward)}`);
  }
  return (...args) => {
    const inputs = args.map((value) => (value instanceof Tensor ? value : null));
    const saved: Tensor[] = [];
    const context: FunctionContext = {
      saveForBackward: (...tensors) => saved.push(...tensors.map((tensor) => checkTensor("saveForBackward", tensor))),
      savedTensors: saved,
      needsInputGrad: inputs.map((input) => needsGradient([input])),
      state: {},
    };
    const result = noGrad(() => forward(context, ...args));
    const outputs = [result].flat().map((output) => alias(checkTensor(name, output, "each result of forward")));

    // A node has one result, so each output passes its gradient aside to a shared node with an empty one.
    const grads = new Map<Tensor, Tensor>();
    const shared = record(allocateLike(checkTensor(name, outputs[0], "the result"), [0], "float32"), {
      name,
      inputs,
      saved,
      foreign: true,
      backward() {
        const all = outputs.map((output) => grads.get(output) ?? allocateLike(output).zero_());
        grads.clear();
        return checkGradients(name, backward(context, ...all), inputs);
      },
    });
    for (const output of outputs) {
      const passAside = (grad: Tensor): Tensor[] => {
        grads.set(output, grad.clone());
        return [alias(shared)];
      };
      record(output, { name, inputs: [shared], saved: [], foreign: true, backward: passAside });
    }
    return (Array.isArray(result) ? outputs : outputs[0]) as Result;
  };
}
