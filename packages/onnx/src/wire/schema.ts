// The field numbers of ONNX's messages, which the decoder and the encoder both follow.

/** `span` is a run of bytes that stays in the file. */
export type ScalarKind = "int" | "float" | "string" | "span";

/** The kinds of message. */
export type MessageKind =
  | "model"
  | "opset"
  | "entry"
  | "graph"
  | "node"
  | "attribute"
  | "tensor"
  | "value"
  | "type"
  | "tensorType"
  | "shape"
  | "dimension";

/** A field's property in `messages.ts`, and what it holds. */
export type Field = readonly [property: string, kind: ScalarKind | MessageKind, repeated?: "repeated"];

/** The fields of each message, by number. */
export const SCHEMA: Record<MessageKind, Readonly<Record<number, Field>>> = {
  model: {
    1: ["irVersion", "int"],
    2: ["producerName", "string"],
    7: ["graph", "graph"],
    8: ["opsets", "opset", "repeated"],
    14: ["metadata", "entry", "repeated"],
  },
  opset: { 1: ["domain", "string"], 2: ["version", "int"] },
  entry: { 1: ["key", "string"], 2: ["value", "string"] },
  graph: {
    1: ["nodes", "node", "repeated"],
    2: ["name", "string"],
    5: ["initializers", "tensor", "repeated"],
    11: ["inputs", "value", "repeated"],
    12: ["outputs", "value", "repeated"],
    15: ["sparseInitializers", "span", "repeated"],
  },
  node: {
    1: ["inputs", "string", "repeated"],
    2: ["outputs", "string", "repeated"],
    3: ["name", "string"],
    4: ["opType", "string"],
    5: ["attributes", "attribute", "repeated"],
    7: ["domain", "string"],
  },
  attribute: {
    1: ["name", "string"],
    2: ["float", "float"],
    3: ["int", "int"],
    4: ["string", "string"],
    5: ["tensor", "tensor"],
    6: ["graph", "graph"],
    7: ["floats", "float", "repeated"],
    8: ["ints", "int", "repeated"],
    9: ["strings", "string", "repeated"],
    20: ["type", "int"],
  },
  tensor: {
    1: ["dims", "int", "repeated"],
    2: ["dataType", "int"],
    3: ["segment", "span"],
    4: ["floatData", "span", "repeated"],
    5: ["int32Data", "span", "repeated"],
    7: ["int64Data", "span", "repeated"],
    8: ["name", "string"],
    9: ["rawData", "span"],
    10: ["doubleData", "span", "repeated"],
    13: ["externalData", "entry", "repeated"],
    14: ["dataLocation", "int"],
  },
  value: { 1: ["name", "string"], 2: ["type", "type"] },
  type: { 1: ["tensor", "tensorType"] },
  tensorType: { 1: ["dataType", "int"], 2: ["shape", "shape"] },
  shape: { 1: ["dims", "dimension", "repeated"] },
  dimension: { 1: ["size", "int"], 2: ["name", "string"] },
};
