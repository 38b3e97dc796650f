import { describe, readOptions } from "../checks/options.js";
import type { Storage } from "../device/storage.js";
import { madeFromNowOn } from "../device/storage.js";
import { apply } from "../dispatch/apply.js";
import { isGradEnabled, noGrad } from "../dispatch/grad-mode.js";
import type { Op, Saved, SeveralGrads, TensorType } from "../dispatch/op.js";
import { defineOp } from "../dispatch/op.js";
import { needsGradient } from "../dispatch/record.js";
import { currentEdge } from "../dispatch/views.js";
import { countGraphReads } from "../tensor/host.js";
import { allocate, checkTensor, Tensor } from "../tensor/tensor.js";
import { refuseGradient } from "./refusal.js";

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
  /**
   * Takes one gradient for each result, and returns one, or null, for each argument of `forward`. To be differentiated
   * in turn, it must compute them by tensor operations from the saved arguments and results.
   */
  backward(context: FunctionContext, ...grads: Tensor[]): Tensor | null | (Tensor | null)[];
}

const TENSOR = Symbol("tensor");

/** One call of a user-defined function. */
interface Call {
  readonly needsInputGrad: readonly boolean[];
  readonly state: Record<string, unknown>;
  /** The arguments, with `TENSOR` in place of each tensor, which the graph must not keep. */
  readonly plainArguments: readonly unknown[];
  /** Whether the memory is that of a tensor which `forward` made. */
  readonly isMadeInside: (storage: Storage) => boolean;
  isList: boolean;
  results: readonly TensorType[];
  /** Where each saved tensor is. Those that are neither arguments nor results are outputs after the results. */
  saved: { among: "inputs" | "outputs"; index: number; isIntermediate: boolean }[];
}

type Inputs = readonly (Tensor | null)[];
type Definition = Required<FunctionDefinition<unknown[], Tensor | Tensor[]>>;

function createContext({ needsInputGrad }: Call, saved: Tensor[], state: Call["state"]): FunctionContext {
  return {
    saveForBackward: (...tensors) => saved.push(...tensors.map((tensor) => checkTensor("saveForBackward", tensor))),
    savedTensors: saved,
    needsInputGrad,
    state,
  };
}

function runForward({ name, forward }: Definition, inputs: Inputs, call: Call): Tensor[] {
  const saved: Tensor[] = [];
  const args = inputs.map((input, index) => input ?? call.plainArguments[index]);
  const result = noGrad(() => forward(createContext(call, saved, call.state), ...args));
  const outputs = [result].flat().map((output) => checkTensor(name, output, "each result of forward"));
  checkTensor(name, outputs[0], "the result");
  call.isList = Array.isArray(result);
  call.results = outputs.map(({ shape, dtype, storage }) => ({ shape, dtype, backend: storage.backend }));
  call.saved = saved.map((tensor) => {
    if (inputs.includes(tensor)) return { among: "inputs", index: inputs.indexOf(tensor), isIntermediate: false };
    if (!outputs.includes(tensor)) outputs.push(tensor);
    const isIntermediate = call.isMadeInside(tensor.storage) || inputs.some((x) => x?.storage === tensor.storage);
    return { among: "outputs", index: outputs.indexOf(tensor), isIntermediate };
  });
  return outputs;
}

function checkGradients(name: string, returned: unknown, { plainArguments }: Call): Inputs {
  const grads: unknown[] = Array.isArray(returned) ? returned : [returned];
  if (grads.length > plainArguments.length || grads.length <= plainArguments.lastIndexOf(TENSOR)) {
    throw new RangeError(`${name}: backward returned ${grads.length} gradients for ${plainArguments.length} arguments`);
  }
  return grads.map((grad) => (grad === null ? null : checkTensor(name, grad, "each gradient")));
}

/** The context of `backward`. What `forward` computed on the way has no graph, so it must not be differentiated. */
function contextOfBackward(name: string, saved: Saved<Inputs>, call: Call): FunctionContext {
  const reason =
    `${name} reads a tensor that its forward computed without a graph; ` +
    "compute it in backward from the saved arguments and results, or detach() it there if it is a constant";
  const guard = (tensor: Tensor): Tensor => refuseGradient(tensor, saved.edges, reason);
  const tensors = call.saved.map(({ among, index, isIntermediate }) => {
    const tensor = saved[among][index] as Tensor;
    if (among === "inputs" || index < call.results.length) return tensor;
    return isIntermediate ? guard(tensor.detach()) : tensor.detach();
  });
  if (!isGradEnabled()) return createContext(call, tensors, call.state);
  const state = Object.entries(call.state).map(([key, value]) => [
    key,
    value instanceof Tensor && call.isMadeInside(value.storage) ? guard(value) : value,
  ]);
  return createContext(call, tensors, Object.fromEntries(state));
}

function runBackwardRule(
  { name, backward }: Definition,
  given: SeveralGrads,
  saved: Saved<Inputs>,
  call: Call,
): Inputs {
  const grads = call.results.map(
    ({ shape, dtype, backend }, index) => given[index]?.clone() ?? allocate(shape, dtype, backend).zero_(),
  );
  const readsBefore = countGraphReads();
  const results = checkGradients(name, backward(contextOfBackward(name, saved, call), ...grads), call);
  if (countGraphReads() === readsBefore) return results;
  const reason = `${name} reads elements into JavaScript, where no gradient follows; detach() what it only looks at`;
  const sources = [...saved.edges, ...grads.map(currentEdge)];
  return results.map((result) => result && refuseGradient(result, sources, reason));
}

function opOf(definition: Definition): Op<Inputs, Call, SeveralGrads> {
  return defineOp({
    name: definition.name,
    isForeign: true,
    decompose: (inputs, call) => runForward(definition, inputs, call),
    saves(_, call) {
      const slots = { inputs: [] as boolean[], outputs: [] as boolean[] };
      for (const { among, index } of call.saved) slots[among][index] = true;
      return slots;
    },
    gradient: (grads, saved, call) => runBackwardRule(definition, grads, saved, call),
  });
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
  const op = opOf({ name, forward, backward } as Definition);
  return (...args) => {
    const inputs = args.map((value) => (value instanceof Tensor ? value : null));
    const call: Call = {
      needsInputGrad: inputs.map((input) => needsGradient([input])),
      state: {},
      plainArguments: args.map((value) => (value instanceof Tensor ? TENSOR : value)),
      isMadeInside: madeFromNowOn(),
      isList: false,
      results: [],
      saved: [],
    };
    const outputs = apply(op, inputs, call);
    return (call.isList ? outputs.slice(0, call.results.length) : outputs[0]) as Result;
  };
}
