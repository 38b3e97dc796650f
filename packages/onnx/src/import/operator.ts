// What an entry of the operator tables is.

import type { Device, DType, Tensor } from "@x/core";
import type { NodeReader } from "./node-reader.js";

/** Where a node makes a tensor that follows from none of its inputs. */
export interface Place {
  readonly device: Device;
  /** The dtype that now stands for one that the file names. They differ once the model has been converted by `to`. */
  dtypeFor(stored: DType): DType;
}

/** Computes a node. An optional input that the node leaves out is undefined. */
export type Run = (inputs: Tensor[], place: Place) => Tensor | Tensor[];

/** What a node wants of an input: its elements as data, its elements as a setting, or only its shape and dtype. */
export type Role = "data" | "setting" | "type";

/** How to run one ONNX operator. */
export interface Operator {
  readonly inputs: readonly { readonly name: string; readonly role: Role; readonly isOptional: boolean }[];
  /** Whether the last input may come any number of times. */
  readonly isVariadic: boolean;
  readonly maxOutputs: number;
  /** Reads a node's attributes, once, when the model is loaded. */
  prepare(node: NodeReader): Run;
}

/** Operators by their ONNX names. */
export type OperatorTable = Readonly<Record<string, Operator>>;

const ROLE_MARKS: Readonly<Record<string, Role>> = { "#": "setting", "~": "type" };

/**
 * An operator whose inputs are listed in `signature`, as in `"data #axes?"`. `#` marks a setting, which is read on the
 * host, and `~` an input whose elements are not used. `?` marks an optional input, and `...` a repeated one.
 */
export function operator(signature: string, prepare: Operator["prepare"], maxOutputs: number = 1): Operator {
  const inputs = (signature.match(/\S+/g) ?? []).map((word) => ({
    name: word.replace(/\W/g, ""),
    role: ROLE_MARKS[word[0]] ?? "data",
    isOptional: word.endsWith("?"),
  }));
  return { inputs, isVariadic: signature.endsWith("..."), maxOutputs, prepare };
}

/** An operator without attributes. */
export function plain(signature: string, compute: (...inputs: Tensor[]) => Tensor): Operator {
  return operator(signature, () => (inputs) => compute(...inputs));
}
