import { type DType, type Tensor, zeros } from "@x/core";
import { checkTensor, describe, isFloating, isPlainObject, nearestName } from "@x/core/internal";
import { Module, Parameter } from "@x/nn";
import type { Analysis } from "./analysis.js";
import { checkInput, type OnnxInput } from "./declarations.js";
import { execute } from "./execute.js";
import type { Place } from "./operator.js";
import type { Program } from "./program.js";
import { runInParts } from "./split-batch.js";
import type { StateEntry } from "./state.js";

/** A node of a model's graph. Any of its `outputs` can be asked for when the model is loaded. */
export interface OnnxNode {
  readonly name: string;
  readonly opType: string;
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
}

/** What a file says about its model. */
export interface OnnxDescription {
  /** The inputs that `forward` takes, in order. */
  readonly inputs: readonly OnnxInput[];
  /** The names of those inputs. */
  readonly inputNames: readonly string[];
  /** The names of the outputs, in order. */
  readonly outputNames: readonly string[];
  /** The file's metadata. */
  readonly metadata: Readonly<Record<string, string>>;
  /** All nodes of the file's main graph. */
  readonly nodes: readonly OnnxNode[];
}

/** A loaded ONNX model. `Output` is what `forward` gives: a tensor, or an array if there are several outputs. */
export interface OnnxModel<Output extends Tensor | Tensor[] = Tensor> extends Module, OnnxDescription {
  /** Runs the model on its inputs, in order. */
  forward(...inputs: Tensor[]): Output;
  /** Runs the model on its inputs by name, and gives its outputs by name. */
  run(inputs: Readonly<Record<string, Tensor>>): Record<string, Tensor>;
}

/** All that a model is made of. */
export interface ModelParts {
  readonly description: OnnxDescription;
  readonly program: Program;
  readonly analysis: Analysis;
  readonly state: readonly StateEntry[];
  readonly constants: ReadonlyMap<number, Tensor>;
  /** The batch size to cut inputs to, if any. */
  readonly partSize: number | null;
}

const fieldOf = (slot: number): string => `slot${slot}`;
const markerOf = (dtype: DType): string => `${dtype}_marker`;

class LoadedModel extends Module implements OnnxModel<Tensor | Tensor[]> {
  declare readonly inputs: readonly OnnxInput[];
  declare readonly inputNames: readonly string[];
  declare readonly outputNames: readonly string[];
  declare readonly metadata: Readonly<Record<string, string>>;
  declare readonly nodes: readonly OnnxNode[];
  readonly #parts: Omit<ModelParts, "state">;
  /** Without the tensors, which `to` may replace. */
  readonly #state: readonly Omit<StateEntry, "tensor">[];

  constructor({ state, ...parts }: ModelParts) {
    super();
    const { description } = parts;
    Object.assign(this, description);
    this.#parts = parts;
    this.#state = state.map(({ slot, key, isTrained }) => ({ slot, key, isTrained }));
    for (const { slot, tensor, isTrained } of state) {
      if (isTrained) Reflect.set(this, fieldOf(slot), new Parameter(tensor));
      else this.registerBuffer(fieldOf(slot), tensor);
    }
    // `to` converts these empty buffers too, which tells the model where its constants and casts must go.
    const typed = [...description.inputs, ...state.map(({ tensor }) => tensor), ...parts.constants.values()];
    for (const dtype of new Set<DType>(["float32", ...typed.map(({ dtype }) => dtype).filter(isFloating)])) {
      this.registerBuffer(markerOf(dtype), zeros([0], { dtype }), { persistent: false });
    }
    this.eval();
  }

  #tensorIn(field: string): Tensor {
    return Reflect.get(this, field) as Tensor;
  }

  #runOnce(op: string, given: readonly unknown[]): Tensor[] {
    const { program, analysis, constants } = this.#parts;
    const place: Place = {
      device: this.#tensorIn(markerOf("float32")).device,
      dtypeFor: (stored) => this.#tensorIn(markerOf(stored))?.dtype ?? stored,
    };
    const placed = new Map(this.#state.map(({ slot }) => [slot, this.#tensorIn(fieldOf(slot))]));
    for (const [index, input] of this.inputs.entries()) {
      placed.set(program.inputs[index], checkInput(op, input, given[index], place));
    }
    return execute(program, analysis, { placed, constants }, place);
  }

  #run(op: string, given: readonly unknown[]): Tensor[] {
    const { partSize } = this.#parts;
    if (partSize === null) return this.#runOnce(op, given);
    const inputs = given.map((input, index) => checkTensor(op, input, `the input ${describe(this.inputNames[index])}`));
    return runInParts(op, inputs, partSize, (part) => this.#runOnce(op, part));
  }

  forward(...inputs: Tensor[]): Tensor | Tensor[] {
    if (inputs.length !== this.inputs.length) {
      const names = this.inputNames.map(describe).join(", ");
      throw new TypeError(`OnnxModel.forward: expected the inputs [${names}], got ${inputs.length} arguments`);
    }
    const outputs = this.#run("OnnxModel.forward", inputs);
    return outputs.length === 1 ? outputs[0] : outputs;
  }

  run(inputs: Readonly<Record<string, Tensor>>): Record<string, Tensor> {
    const op = "OnnxModel.run";
    if (!isPlainObject(inputs)) throw new TypeError(`${op}: expected an object of tensors, got ${describe(inputs)}`);
    const unknown = Object.keys(inputs).find((name) => !this.inputNames.includes(name));
    if (unknown !== undefined) {
      const nearest = nearestName(unknown, this.inputNames);
      throw new TypeError(
        `${op}: no input is named ${describe(unknown)}${nearest ? `; did you mean "${nearest}"?` : ""}`,
      );
    }
    const given = this.inputNames.map((name) => inputs[name]);
    return Object.fromEntries(this.#run(op, given).map((output, index) => [this.outputNames[index], output]));
  }

  protected override constructorArguments(): unknown[] {
    const state = this.#state.map((entry) => ({ ...entry, tensor: this.#tensorIn(fieldOf(entry.slot)).detach() }));
    return [{ ...this.#parts, state }];
  }

  protected override printedOptions(): Record<string, unknown> {
    return { inputs: this.inputNames, outputs: this.outputNames };
  }
}

/** The module for a loaded file. */
export function createModel(parts: ModelParts): OnnxModel<Tensor | Tensor[]> {
  const stateKeys = Object.fromEntries(parts.state.map(({ slot, key }) => [fieldOf(slot), key]));
  // An initializer's name may be any text, which only a class's table of state keys can hold.
  return new (class OnnxModel extends LoadedModel {
    static override readonly stateKeys = stateKeys;
  })(parts);
}
