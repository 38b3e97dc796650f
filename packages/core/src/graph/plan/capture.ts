// Turns a graph into kernel calls, by running its operations while the calls are noted and not made.

import { captureLaunches } from "../../device/backend.js";
import type { Storage } from "../../device/storage.js";
import { logAllocations, madeFromNowOn } from "../../device/storage.js";
import type { KernelArgument } from "../../device/wire.js";
import type { Tensor } from "../../tensor/tensor.js";
import { allocate } from "../../tensor/tensor.js";
import type { Watcher } from "../../tensor/watch.js";
import { withWatcher } from "../../tensor/watch.js";
import type { Graph, Node, Value } from "../graph.js";
import { runNode } from "../replay.js";
import { ownedResults } from "./ownership.js";

/** One kernel call, and the node that made it. A copy of a result has none. */
export interface Step {
  readonly kernel: string;
  readonly args: readonly KernelArgument[];
  readonly node: Node | null;
}

/** The calls of a graph. Their tensors, but for the constants, have no memory any more, and only stand for places. */
export interface Capture {
  readonly steps: readonly Step[];
  readonly inputs: readonly Tensor[];
  readonly outputs: readonly Tensor[];
  /** Whether a storage is an input, an output or an intermediate, and so not a constant. */
  readonly isPlace: (storage: Storage) => boolean;
}

class NeedsJavaScript extends Error {}

function refuse(): never {
  throw new NeedsJavaScript();
}

const KERNELS_ONLY: Watcher = { beforeRead: refuse, beforeWrite: refuse, beforeDraw: refuse };

/** The kernel calls of a graph on the CPU, or the name of an operation that needs JavaScript between its kernels. */
export function capture(graph: Graph): Capture | string {
  const isPlace = madeFromNowOn();
  const steps: Step[] = [];
  let current: Node | null = null;
  function record<Result>(node: Node | null, body: () => Result): Result {
    const made: Storage[] = [];
    const take = (kernel: string, args: readonly KernelArgument[]): void => void steps.push({ kernel, args, node });
    current = node;
    try {
      return logAllocations(made, () => withWatcher(KERNELS_ONLY, () => captureLaunches(take, body)));
    } finally {
      for (const storage of made) storage.dispose();
    }
  }

  const inputs = record(null, () => graph.inputs.map(({ shape, dtype, backend }) => allocate(shape, dtype, backend)));
  const isComputed = madeFromNowOn();
  const tensors = new Map([...graph.constants, ...graph.inputs.map((value, index) => [value, inputs[index]] as const)]);
  const tensorOf = (value: Value): Tensor => tensors.get(value) as Tensor;
  try {
    for (const node of graph.nodes) {
      const outputs = record(node, () => runNode(node, tensorOf));
      for (const [index, output] of outputs.entries()) tensors.set(node.outputs[index], output);
    }
  } catch (error) {
    if (error instanceof NeedsJavaScript) return (current as Node | null)?.op.name ?? "an operation";
    throw error;
  }
  const outputs = record(null, () => ownedResults(graph.outputs.map(tensorOf), isComputed));
  return { steps, inputs, outputs, isPlace };
}
