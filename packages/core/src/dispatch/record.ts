import type { Backward, Edge, Gradient, GraphNode } from "../tensor/graph.js";
import { addOutput } from "../tensor/graph.js";
import { Tensor } from "../tensor/tensor.js";
import { isGradEnabled } from "./grad-mode.js";
import type { AnyOp, Input } from "./op.js";
import type { SavedTensor } from "./saved.js";
import { saveTensor } from "./saved.js";

/** A saved tensor, or an input that is none. */
type Kept = SavedTensor | number | boolean | null;

/** What the graph holds of a call. */
interface KeptCall {
  readonly inputs: Kept[];
  readonly outputs: Kept[];
  readonly attributes: unknown;
}

const isSaved = (value: Kept): value is SavedTensor => typeof value === "object" && value !== null;
const read = (value: Kept): Input => (isSaved(value) ? value.read() : value);

function keep(values: readonly Input[], wanted: readonly boolean[] | undefined): Kept[] {
  return values.map((value, index) => {
    if (!(value instanceof Tensor)) return value;
    return wanted?.[index] ? saveTensor(value) : null;
  });
}

/** The way back through one call of an operation. */
class OpBackward implements Backward {
  readonly #op: AnyOp;
  readonly #edges: readonly (Edge | null)[];
  /** Null once a backward pass has released it. */
  #call: KeptCall | null;

  constructor(op: AnyOp, { inputs: edges }: GraphNode, { inputs, outputs, attributes }: RecordedCall) {
    const needs = edges.map((edge) => edge !== null);
    const slots = op.saves?.(needs, attributes);
    this.#op = op;
    this.#edges = edges;
    this.#call = {
      inputs: keep(inputs, slots?.inputs),
      outputs: slots?.outputs ? keep(outputs, slots.outputs) : [],
      attributes,
    };
  }

  get isForeign(): boolean {
    return this.#op.isForeign === true;
  }

  /** What the gradients in `needs` read. That can be less than was saved. */
  #select(needs: readonly boolean[]): KeptCall {
    const { name } = this.#op;
    if (this.#call === null) {
      throw new Error(`backward: the graph of ${name} was already used; pass { retainGraph: true } the first time`);
    }
    if (this.#edges.every((edge, index) => edge === null || needs[index])) return this.#call;
    const { inputs, outputs, attributes } = this.#call;
    const slots = this.#op.saves?.(needs, attributes) ?? {};
    const only = (values: Kept[], wanted: readonly boolean[] | undefined): Kept[] =>
      values.map((value, index) => (isSaved(value) && !wanted?.[index] ? null : value));
    return { inputs: only(inputs, slots.inputs), outputs: only(outputs, slots.outputs), attributes };
  }

  check(needs: readonly boolean[]): void {
    const { inputs, outputs } = this.#select(needs);
    for (const value of inputs) if (isSaved(value)) value.check(this.#op.name);
    for (const value of outputs) if (isSaved(value)) value.check(this.#op.name);
  }

  run(grads: readonly (Tensor | null)[], needs: readonly boolean[]): readonly Gradient[] {
    // A hook or a user's gradient may have changed a tensor since the pass began.
    this.check(needs);
    const { inputs, outputs, attributes } = this.#select(needs);
    const saved = { inputs: inputs.map(read), outputs: outputs.map(read) as Tensor[], edges: this.#edges as Edge[] };
    return (this.#op.gradient as Exclude<AnyOp["gradient"], string>)(grads, saved, attributes, needs);
  }

  release(): void {
    if (this.#op.saves === undefined || this.#call === null) return;
    for (const value of this.#call.inputs) if (isSaved(value)) value.release();
    for (const value of this.#call.outputs) if (isSaved(value)) value.release();
    this.#call = null;
  }
}

/** The values of one call of an operation. */
interface RecordedCall {
  readonly inputs: readonly Input[];
  readonly outputs: readonly Tensor[];
  readonly attributes: unknown;
}

/** Whether an operation on these inputs must be recorded. */
export function needsGradient(inputs: readonly (Input | undefined)[]): boolean {
  if (!isGradEnabled()) return false;
  for (let index = 0; index < inputs.length; index++) {
    const input = inputs[index];
    if (input instanceof Tensor && input.requiresGrad) return true;
  }
  return false;
}

/** Adds a node for a call whose inputs lie at `edges`, and gives its floating-point results their places. */
export function record(op: AnyOp, edges: readonly (Edge | null)[], call: RecordedCall): void {
  const node: GraphNode = { name: op.name, inputs: edges, outputs: [], backward: null };
  const results = Math.min(op.results ?? Infinity, call.outputs.length);
  let hasGradient = false;
  for (let index = 0; index < results; index++) {
    const output = call.outputs[index];
    if (output.isFloatingPoint()) output.edge = addOutput(node, output);
    else node.outputs.push(null);
    hasGradient ||= output.edge !== null;
  }
  if (hasGradient) node.backward = new OpBackward(op, node, call);
}
