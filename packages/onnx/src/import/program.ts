// A graph as a flat list of steps over numbered slots. The branches of an `If` are steps with a guard.

import type { Tensor } from "@x/core";
import type { TensorMessage } from "../wire/messages.js";
import type { Role, Run } from "./operator.js";

/** The slot of an input or output that a node leaves out. */
export const ABSENT = -1;

/** A step runs only if the bool in `slot` is `expected`. */
export interface Guard {
  readonly slot: number;
  readonly expected: boolean;
}

/** One node, ready to run. */
export interface Step {
  readonly label: string;
  readonly opType: string;
  readonly run: Run;
  readonly inputs: readonly { readonly slot: number; readonly role: Role }[];
  readonly outputs: readonly number[];
  readonly guards: readonly Guard[];
}

/** A tensor that comes from the file. Only an initializer has a `name`. */
export interface Stored {
  readonly slot: number;
  readonly source: TensorMessage | Tensor;
  readonly name?: string;
}

/** All that is needed to run a graph, but for the elements of its tensors. */
export interface Program {
  readonly slotCount: number;
  readonly inputs: readonly number[];
  readonly outputs: readonly number[];
  readonly stored: readonly Stored[];
  readonly steps: readonly Step[];
}
