import { describe } from "../../checks/options.js";
import { hasKernelFor } from "../../dispatch/compute.js";
import { withGradMode } from "../../dispatch/grad-mode.js";
import type { OpCall } from "../../dispatch/intercept.js";
import { copyOf } from "../../dispatch/operands.js";
import type { Tensor } from "../../tensor/tensor.js";
import { currentWatcher } from "../../tensor/watch.js";
import type { Graph, Value } from "../graph.js";
import type { Nesting } from "./nesting.js";
import { placeTensors, takeTensors } from "./nesting.js";
import { Recorder } from "./recorder.js";

/** A function of tensors, or an object whose `forward` is one. */
export type Model<Inputs extends unknown[] = never[], Result = unknown> =
  ((...inputs: Inputs) => Result) | { forward(...inputs: Inputs): Result };

/** The options of `trace`. */
export interface TraceOptions {
  /**
   * Asked of each call of an operation that has a `decompose`: true makes it one node, and false records its steps.
   * By default it stays whole if a kernel computes it. A function from `defineFunction` never does.
   */
  keepsWhole?(call: OpCall): boolean;
}

/** One run of a model, as a graph. It still has its dead values: see `dropDeadValues`. */
export interface Trace extends Graph {
  /** How the outputs make up the model's result. */
  readonly nesting: Nesting;
  /** The last values of the inputs that the model changed in place, by position. */
  readonly changedInputs: ReadonlyMap<number, Value>;
}

/** Calls a model. */
export function callModel(model: Model, args: readonly unknown[]): unknown {
  return typeof model === "function" ? model(...(args as never[])) : model.forward(...(args as never[]));
}

/** Throws unless `model` can be called. */
export function checkModel(caller: string, model: unknown): void {
  if (typeof model === "function" || typeof (model as { forward?: unknown } | null)?.forward === "function") return;
  throw new TypeError(`${caller}: expected a function, or an object with a forward method, got ${describe(model)}`);
}

/**
 * Runs `model` once, without gradients and on copies of the tensors in `args`, which become the graph's inputs in
 * order. It refuses randomness, writes to the model's state, and values or shapes that depend on the inputs' values.
 * `caller` begins each error's message.
 */
export function trace(caller: string, model: Model, args: readonly unknown[], options: TraceOptions = {}): Trace {
  checkModel(caller, model);
  if (currentWatcher()) throw new Error(`${caller}: cannot trace a model inside another trace`);
  const { keepsWhole = ({ op, inputs, attributes }) => hasKernelFor(op, inputs, attributes) } = options;
  const given: Tensor[] = [];
  const argumentNesting = takeTensors(`${caller}: each input`, args, given);

  const recorder = new Recorder(caller, keepsWhole);
  const { builder } = recorder;
  const copies = given.map((tensor) => copyOf(tensor));
  const inputs = copies.map((copy) => builder.addInput(copy));
  const run = (): unknown => callModel(model, placeTensors(argumentNesting, copies) as unknown[]);
  const result = recorder.record(() => withGradMode(false, run));
  if (result instanceof Promise) throw new TypeError(`${caller}: the model must not be async`);

  const results: Tensor[] = [];
  const nesting = takeTensors(`${caller}: the model's result`, result, results);
  if (results.length === 0) throw new TypeError(`${caller}: the model gave no tensor, but ${describe(result)}`);
  const outputs = results.map((tensor) => builder.valueOf(tensor));
  const lastValues = copies.map((copy) => builder.valueOf(copy));
  const changedInputs = new Map([...lastValues.entries()].filter(([index, value]) => value !== inputs[index]));
  return { inputs, constants: builder.constants, nodes: builder.nodes, outputs, nesting, changedInputs };
}
