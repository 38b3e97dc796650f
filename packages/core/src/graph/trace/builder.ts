// Follows tensors, which share memory and change, and builds a graph of values, which do neither.

import { ELEMENT_BYTES } from "../../device/dtype.js";
import type { Storage } from "../../device/storage.js";
import { logAllocations, madeFromNowOn } from "../../device/storage.js";
import type { AnyOp } from "../../dispatch/op.js";
import { copyOf } from "../../dispatch/operands.js";
import { readPartOp, replacePartOp } from "../../dispatch/parts.js";
import type { Layout } from "../../tensor/strides.js";
import type { Tensor } from "../../tensor/tensor.js";
import { alias } from "../../tensor/tensor.js";
import type { Argument, Node, Value } from "../graph.js";
import { isValue, valueLike } from "../graph.js";
import type { ViewStep } from "./replacements.js";
import { inverseOf } from "./replacements.js";

/** One way of seeing a block of memory. */
interface Window {
  readonly layout: Layout;
  /** The window that this is a view of, unless it is a root. */
  readonly source?: { readonly parent: Window; readonly step: ViewStep; readonly siblings: readonly Value[] };
  /** What it shows now. Null after a write to the block, until it is next read. */
  value: Value | null;
}

/** The windows onto a block of memory. */
interface Block {
  /** By layout. */
  readonly windows: Map<string, Window>;
  /** Those of views. Each keeps its own history, so that the graph does not change where two layouts happen to agree. */
  readonly views: WeakMap<Tensor, Window>;
  /** The windows other than the whole that have a value, which a write takes from them. */
  readonly filled: Window[];
  /** The window onto all of it, if the traced function made it. */
  readonly whole?: Window;
}

const keyOf = ({ shape, strides, offset }: Layout): string => `${shape}/${strides}/${offset}`;
const layoutOf = ({ shape, strides, offset }: Layout): Layout => ({ shape, strides, offset });

function placement(part: Layout, whole: Layout): object {
  return { part: { ...part, offset: part.offset - whole.offset }, whole: { ...whole, offset: 0 } };
}

/** Whether two tensors are the same elements in the same memory, as a parameter and its entry in a state dict are. */
export function isSameView(a: Tensor, b: Tensor): boolean {
  return a.storage === b.storage && keyOf(a) === keyOf(b);
}

/** A graph under construction. */
export class GraphBuilder {
  readonly nodes: Node[] = [];
  readonly constants = new Map<Value, Tensor>();
  /** Whether the traced function made this memory. */
  readonly isOwn = madeFromNowOn();
  readonly #blocks = new WeakMap<Storage, Block>();
  /** The values that depend on an input. */
  readonly #varying = new Set<Value>();

  /** Declares a tensor that has its memory to itself as an input. */
  addInput(tensor: Tensor): Value {
    const value = valueLike(tensor);
    this.#varying.add(value);
    this.bind(tensor, value);
    return value;
  }

  /** Appends a node. */
  add(op: object, inputs: readonly Argument[], attributes: unknown, outputs: readonly Value[]): readonly Value[] {
    this.nodes.push({ op: op as AnyOp, inputs, attributes, outputs });
    if (inputs.some((input) => isValue(input) && this.#varying.has(input))) {
      for (const output of outputs) this.#varying.add(output);
    }
    return outputs;
  }

  /** Whether the memory of `tensor` is neither followed already nor from outside. */
  isFresh(tensor: Tensor): boolean {
    return this.isOwn(tensor.storage) && !this.#blocks.has(tensor.storage);
  }

  /** Whether the values in the memory of `tensor` depend on an input. */
  varies({ storage }: { storage: Storage }): boolean {
    const value = this.#blocks.get(storage)?.whole?.value;
    return isValue(value) && this.#varying.has(value);
  }

  /** Stops following memory that something other than an operation may have written. It is then a constant. */
  forget(storage: Storage): void {
    if (this.isOwn(storage)) this.#blocks.delete(storage);
  }

  /** Notes that the fresh `tensor` holds `value`. */
  bind(tensor: Tensor, value: Value): void {
    const whole = { layout: layoutOf(tensor), value };
    this.#blocks.set(tensor.storage, {
      windows: new Map([[keyOf(tensor), whole]]),
      views: new WeakMap(),
      filled: [],
      whole,
    });
  }

  /** Adds the call of a view operation on `input`, which gave `views`. */
  addViews(op: AnyOp, input: Tensor, attributes: unknown, views: readonly Tensor[]): void {
    const parent = this.#windowOf(input);
    const siblings = views.map((view) => valueLike(view));
    this.add(op, [this.valueOf(input)], attributes, siblings);
    const block = this.#blockOf(input);
    for (const [index, view] of views.entries()) {
      const source = { parent, step: { op, attributes, index }, siblings };
      const window = { layout: layoutOf(view), source, value: siblings[index] };
      block.views.set(view, window);
      block.filled.push(window);
      if (!block.windows.has(keyOf(view))) block.windows.set(keyOf(view), window);
    }
  }

  /** What `tensor` holds now. */
  valueOf(tensor: Tensor): Value {
    return this.#read(this.#windowOf(tensor), tensor);
  }

  /** Notes that the elements of `target`, in memory of the traced function's own, have become `value`. */
  write(target: Tensor, value: Value): void {
    const window = this.#windowOf(target);
    const whole = this.#blockOf(target).whole as Window;
    const rebuilt = this.#isInvertible(window, whole)
      ? this.#writeUp(window, value, target)
      : this.#addOne(replacePartOp, [whole.value, value], placement(window.layout, whole.layout), whole.value as Value);
    for (const other of this.#blockOf(target).filled.splice(0)) other.value = null;
    whole.value = rebuilt;
    if (window !== whole && this.#isInvertible(window, whole)) this.#fill(window, value, target);
  }

  #fill(window: Window, value: Value, tensor: Tensor): Value {
    window.value = value;
    this.#blockOf(tensor).filled.push(window);
    return value;
  }

  #addOne(op: object, inputs: readonly Argument[], attributes: unknown, like: Value): Value {
    return this.add(op, inputs, attributes, [valueLike(like)])[0];
  }

  #isInvertible(window: Window, whole: Window): boolean {
    const { source } = window;
    return source ? inverseOf(source.step) !== undefined && this.#isInvertible(source.parent, whole) : window === whole;
  }

  #writeUp({ source }: Window, value: Value, target: Tensor): Value {
    const inverse = source && inverseOf(source.step);
    if (!inverse) return value;
    const before = this.#read(source.parent, target);
    const { op, inputs, attributes } = inverse(before, value);
    return this.#writeUp(source.parent, this.#addOne(op, inputs, attributes, before), target);
  }

  #read(window: Window, tensor: Tensor): Value {
    if (window.value) return window.value;
    const { source, layout } = window;
    if (source) {
      const { op, attributes, index } = source.step;
      const outputs = source.siblings.map((sibling) => valueLike(sibling));
      this.add(op, [this.#read(source.parent, tensor)], attributes, outputs);
      return this.#fill(window, outputs[index], tensor);
    }
    const whole = this.#blockOf(tensor).whole as Window;
    const like = valueLike(tensor, layout.shape);
    return this.#fill(window, this.#addOne(readPartOp, [whole.value], placement(layout, whole.layout), like), tensor);
  }

  #windowOf(tensor: Tensor): Window {
    const block = this.#blockOf(tensor);
    const known = block.views.get(tensor) ?? block.windows.get(keyOf(tensor));
    if (known) return known;
    const window = { layout: layoutOf(tensor), value: block.whole ? null : this.#addConstant(tensor) };
    block.windows.set(keyOf(tensor), window);
    return window;
  }

  #blockOf(tensor: Tensor): Block {
    return this.#blocks.get(tensor.storage) ?? this.#addBlock(tensor);
  }

  #addBlock(tensor: Tensor): Block {
    const { storage, dtype } = tensor;
    if (this.isOwn(storage)) {
      // Data that the function wrote out is copied, since it may go on to change or free it.
      const count = storage.bytes / ELEMENT_BYTES[dtype];
      const whole = tensor.numel() === count && tensor.isContiguous() ? tensor : alias(tensor, [count], [1], 0);
      const copy = logAllocations(null, () => copyOf(whole));
      this.bind(whole, this.#addConstant(copy));
    } else {
      this.#blocks.set(storage, { windows: new Map(), views: new WeakMap(), filled: [] });
    }
    return this.#blocks.get(storage) as Block;
  }

  #addConstant(tensor: Tensor): Value {
    const value = valueLike(tensor);
    this.constants.set(value, tensor);
    return value;
  }
}
