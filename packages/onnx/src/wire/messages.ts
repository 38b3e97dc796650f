// The parts of ONNX's protobuf messages that this package reads or writes. A field that a file leaves out is undefined.

import type { Tensor } from "@x/core";

/** Bytes that are left in the file until a tensor needs them. */
export interface Span {
  readonly position: number;
  readonly length: number;
}

/** A key with its text. */
export interface EntryMessage {
  key?: string;
  value?: string;
}

/** A stored tensor. Its elements lie in `rawData`, in the list that suits its type, or in another file. */
export interface TensorMessage {
  name?: string;
  dims?: number[];
  dataType?: number;
  segment?: Span;
  /** A span in a message that was read, and the contiguous tensor itself in one to be written. */
  rawData?: Span | Tensor;
  floatData?: Span[];
  doubleData?: Span[];
  int32Data?: Span[];
  int64Data?: Span[];
  externalData?: EntryMessage[];
  dataLocation?: number;
}

/** A setting of a node. `type` says which field holds the value. */
export interface AttributeMessage {
  name?: string;
  type?: number;
  float?: number;
  int?: number;
  string?: string;
  tensor?: TensorMessage;
  graph?: GraphMessage;
  floats?: number[];
  ints?: number[];
  strings?: string[];
}

/** The values of `AttributeMessage.type`, by the field that they stand for. */
export const ATTRIBUTE_TYPES = {
  float: 1,
  int: 2,
  string: 3,
  tensor: 4,
  graph: 5,
  floats: 6,
  ints: 7,
  strings: 8,
} as const;

/** One call of an operator. An empty name stands for an input or output that is left out. */
export interface NodeMessage {
  name?: string;
  opType?: string;
  domain?: string;
  inputs?: string[];
  outputs?: string[];
  attributes?: AttributeMessage[];
}

/** A dimension with a fixed size, a name, or neither. */
export interface DimensionMessage {
  size?: number;
  name?: string;
}

/** The declaration of an input or output. */
export interface ValueMessage {
  name?: string;
  type?: { tensor?: { dataType?: number; shape?: { dims?: DimensionMessage[] } } };
}

/** Nodes, with the tensors that they start from. */
export interface GraphMessage {
  name?: string;
  nodes?: NodeMessage[];
  initializers?: TensorMessage[];
  sparseInitializers?: Span[];
  inputs?: ValueMessage[];
  outputs?: ValueMessage[];
}

/** A whole file. */
export interface ModelMessage {
  irVersion?: number;
  producerName?: string;
  graph?: GraphMessage;
  opsets?: { domain?: string; version?: number }[];
  metadata?: EntryMessage[];
}

/** The initializers of a model's main graph, and the tensors among its nodes' attributes. */
export function tensorsIn({ graph }: ModelMessage): TensorMessage[] {
  const attributes = (graph?.nodes ?? []).flatMap((node) => node.attributes ?? []);
  return [...(graph?.initializers ?? []), ...attributes.flatMap(({ tensor }) => tensor ?? [])];
}
