// Stands around the traced function, and tells a `GraphBuilder` of all that it does with tensors.

import { captureCallSite, userLineOf } from "../../autograd/call-site.js";
import { observeLaunches } from "../../device/backend.js";
import type { KernelArgument } from "../../device/wire.js";
import type { OpCall } from "../../dispatch/intercept.js";
import { interceptOps } from "../../dispatch/intercept.js";
import { copyOf } from "../../dispatch/operands.js";
import { assign, convertOp } from "../../ops/elementwise/copy.js";
import { alias, Tensor } from "../../tensor/tensor.js";
import type { Watcher } from "../../tensor/watch.js";
import { withWatcher } from "../../tensor/watch.js";
import type { Argument, Value } from "../graph.js";
import { valueLike } from "../graph.js";
import { GraphBuilder } from "./builder.js";

const EVAL_HINT = "if the model is in training mode, call eval() first";

/** Records one run of a function. */
export class Recorder implements Watcher {
  readonly builder = new GraphBuilder();
  readonly #caller: string;
  readonly #keepsWhole: (call: OpCall) => boolean;
  /** Set inside an operation that is one node, and while the recorder itself runs kernels. */
  #isPaused = false;
  /** The first refusal, which stands even if the function catches it. */
  #refusal: Error | undefined;

  constructor(caller: string, keepsWhole: (call: OpCall) => boolean) {
    this.#caller = caller;
    this.#keepsWhole = keepsWhole;
  }

  /** Runs `body`, and adds what it computes to the graph. */
  record<Result>(body: () => Result): Result {
    const stopIntercepting = interceptOps((call, proceed) => (this.#isPaused ? proceed() : this.#call(call, proceed)));
    const stopObserving = observeLaunches((name, args) => this.#afterLaunch(name, args));
    try {
      const result = withWatcher(this, body);
      if (this.#refusal) throw this.#refusal;
      return result;
    } finally {
      stopObserving();
      stopIntercepting();
    }
  }

  beforeRead(op: string, tensor: Tensor): void {
    if (this.#isPaused) return;
    if (this.builder.varies(tensor)) {
      this.#refuse(op, "reads a value that depends on the inputs", "keep it in a tensor, and choose with where()");
    }
    this.noteDependency(tensor);
  }

  /** It becomes a constant, so that whoever keeps the graph can tell when it changes. */
  noteDependency(tensor: Tensor): void {
    if (!this.#isPaused && !this.builder.isOwn(tensor.storage)) this.builder.valueOf(tensor);
  }

  beforeDraw(op: string): void {
    this.#refuse(op, "draws random numbers", EVAL_HINT);
  }

  #refuse(op: string, deed: string, advice: string): never {
    const line = userLineOf(captureCallSite());
    const refusal = new Error(`${this.#caller}: ${op}${line ? ` at ${line}` : ""} ${deed}; ${advice}`);
    this.#refusal ??= refusal;
    throw refusal;
  }

  pause<Result>(body: () => Result): Result {
    const wasPaused = this.#isPaused;
    this.#isPaused = true;
    try {
      return body();
    } finally {
      this.#isPaused = wasPaused;
    }
  }

  /** The index structure of a sparse tensor is built by kernels outside any operation. */
  #afterLaunch(name: string, args: readonly KernelArgument[]): void {
    if (this.#isPaused) return;
    for (const tensor of args.filter((argument) => argument instanceof Tensor)) {
      if (this.builder.varies(tensor)) {
        this.#refuse(name, "gives a shape that depends on the inputs' values", "build sparse structure beforehand");
      }
      this.builder.forget(tensor.storage);
    }
  }

  #check({ op, inputs, written }: OpCall): void {
    if (op.hasDataDependentShape && inputs.some((input) => input instanceof Tensor && this.builder.varies(input))) {
      this.#refuse(op.name, "gives a shape that depends on the inputs' values", "mask with where() instead");
    }
    if (op.writes || written.some(({ storage }) => !this.builder.isOwn(storage))) {
      this.#refuse(op.name, "changes a tensor that outlives the call, such as a weight or a buffer", EVAL_HINT);
    }
  }

  #call(call: OpCall, proceed: () => Tensor[]): Tensor[] {
    this.#check(call);
    const { op, inputs, attributes, written } = call;
    if (!op.decompose || (!op.isForeign && this.#keepsWhole(call))) {
      return this.pause(() => this.#addWhole(call, proceed));
    }
    const outputs = [...op.decompose(inputs, attributes)];
    return written.length > 0 ? [assign(`${op.name}_`, written[0], outputs[0])] : outputs;
  }

  #addWhole(call: OpCall, proceed: () => Tensor[]): Tensor[] {
    const { builder } = this;
    const { op, inputs, attributes, written } = call;
    const values = inputs.map((input) => (input instanceof Tensor ? builder.valueOf(input) : input));
    const outputs = proceed();
    if (op.view) {
      builder.addViews(op, inputs[0] as Tensor, attributes, outputs);
      return outputs;
    }
    if (written.length > 0) {
      builder.write(written[0], this.#addWrite(call, values));
      return outputs;
    }
    const results = outputs.map((output) => valueLike(output));
    builder.add(op, values, attributes, results);
    return outputs.map((output, index) => {
      // A composed operation may hand back memory that is known under another value.
      const fresh = builder.isFresh(output) ? output : copyOf(alias(output));
      builder.bind(fresh, results[index]);
      return fresh;
    });
  }

  /** The new elements of the tensor that a call changes. */
  #addWrite({ op, inputs, attributes, written: [target] }: OpCall, values: readonly Argument[]): Value {
    const { dtype } = op.infer?.(inputs, attributes)[0] ?? target;
    const [result] = this.builder.add(op, values, attributes, [valueLike(target, target.shape, dtype)]);
    if (dtype === target.dtype) return result;
    return this.builder.add(convertOp, [result], { dtype: target.dtype }, [valueLike(target)])[0];
  }
}
