import { withGradMode } from "../dispatch/grad-mode.js";
import type { Tensor } from "../tensor/tensor.js";
import { currentWatcher } from "../tensor/watch.js";
import { Arena } from "./plan/arena.js";
import { PlanCache } from "./plan-cache.js";
import { placeTensors } from "./trace/nesting.js";
import type { Model } from "./trace/trace.js";
import { callModel, checkModel } from "./trace/trace.js";

/** A model that is compiled for inference. Its results have no gradients, and memory of their own. */
export interface CompiledModel<Inputs extends unknown[] = Tensor[], Result = Tensor> {
  /** Runs the model. The first call with each combination of shapes and dtypes traces it. */
  forward(...inputs: Inputs): Result;
  /** `forward` on a native thread, with the inputs and weights as they are now. Calls run in the order they were made. */
  forwardAsync(...inputs: Inputs): Promise<Result>;
  /** A table of the steps that run for such inputs, what each has fused, and the memory that they need. */
  explain(...inputs: Inputs): string;
}

/** Gives the caller's tensors the values that the model has written into them. */
function writeBack(inputs: readonly Tensor[], positions: readonly number[], values: readonly Tensor[]): void {
  for (const position of positions) {
    if (inputs.some(({ storage }, other) => other !== position && storage === inputs[position].storage)) {
      throw new Error("compile: the model changes an input that shares memory with another; clone() one of them");
    }
  }
  withGradMode(false, () => {
    for (const [index, position] of positions.entries()) inputs[position].copy_(values[index]);
  });
}

/**
 * Compiles a module, or a function of tensors, for inference. The model is traced once for each combination of input
 * shapes, and again after a weight has changed. Reading a value that depends on the inputs, a shape that depends on
 * their values, randomness, and changing the model's state are errors.
 *
 * @example
 * ```ts
 * import { randn, type Tensor } from "@x/core";
 * import { compile } from "@x/core/graph";
 *
 * const weight = randn([8, 4]);
 * const compiled = compile((x: Tensor) => x.matmul(weight).relu());
 * console.log(await compiled.forwardAsync(randn([2, 8])));
 * console.log(compiled.explain(randn([2, 8])));
 * ```
 */
export function compile<Inputs extends unknown[], Result>(
  model: ((...inputs: Inputs) => Result) | { forward(...inputs: Inputs): Result },
): CompiledModel<Inputs, Result> {
  checkModel("compile", model);
  const cache = new PlanCache(model as Model);
  // The two threads can run at once, and each runs one plan at a time.
  const arena = new Arena();
  const backgroundArena = new Arena();
  return {
    forward(...args) {
      // Inside another trace, this model becomes part of that graph.
      if (currentWatcher()) return callModel(model as Model, args) as Result;
      const inputs: Tensor[] = [];
      const { plan, nesting, changedInputs } = cache.find(args, inputs);
      const outputs = plan.run(inputs, arena);
      if (changedInputs.length > 0) writeBack(inputs, changedInputs, outputs.slice(-changedInputs.length));
      return placeTensors(nesting, outputs) as Result;
    },
    async forwardAsync(...args) {
      const inputs: Tensor[] = [];
      const { plan, nesting, changedInputs } = cache.find(args, inputs);
      if (changedInputs.length > 0) {
        throw new Error("compile: forwardAsync cannot run a model that changes its input; clone() it in the model");
      }
      return placeTensors(nesting, await plan.start(inputs, backgroundArena)) as Result;
    },
    explain: (...args) => cache.find(args, []).plan.explain(),
  };
}
