// Writes ONNX files from short descriptions, including ones that no exporter would write.
import { Tensor } from "@x/core";
import { DATA_TYPES } from "../dist/wire/data-types.js";
import { chunksOf, encodeModel } from "../dist/wire/encode.js";
import { ATTRIBUTE_TYPES } from "../dist/wire/messages.js";

/** A stored tensor. */
export function stored(name: string, source: Tensor) {
  return { name, dims: source.shape, dataType: DATA_TYPES[source.dtype], rawData: source.contiguous() };
}

/** A number is an integer, so a float is written `{ float: 1 }`. */
function attribute([name, value]) {
  let body = value;
  if (value instanceof Tensor) body = { tensor: stored("", value) };
  else if (Array.isArray(value)) body = typeof value[0] === "string" ? { strings: value } : { ints: value };
  else if (typeof value !== "object") body = typeof value === "string" ? { string: value } : { int: Number(value) };
  return { name, type: ATTRIBUTE_TYPES[Object.keys(body)[0]], ...body };
}

/** A node, from a line such as `"y, i = MaxPool(x)"`. */
export function node(line: string, attributes: object = {}, rest: object = {}) {
  const [, outputs, opType, inputs] = /(.*) = (\w+)\((.*)\)/.exec(line);
  const names = (list: string) => (list ? list.split(",").map((name) => name.trim()) : []);
  const given = Object.entries(attributes).filter(([, value]) => value !== undefined);
  return { opType, inputs: names(inputs), outputs: names(outputs), attributes: given.map(attribute), ...rest };
}

/** A graph whose inputs have the dtypes of these tensors, and any shape. A weight is a tensor or its message. */
export function graph(nodes, { inputs = {}, weights = {}, outputs = nodes.at(-1).outputs } = {}) {
  return {
    name: "test",
    nodes,
    initializers: Object.entries(weights).map(([name, value]) =>
      value instanceof Tensor ? stored(name, value) : { name, ...value },
    ),
    inputs: Object.entries(inputs).map(([name, { dtype, type }]) => ({
      name,
      type: type ?? { tensor: { dataType: DATA_TYPES[dtype] } },
    })),
    outputs: outputs.map((name) => ({ name })),
  };
}

/** The bytes of a model. */
export function file(nodes, { opset = 18, producerName = "test", ...parts } = {}): Buffer {
  const model = { irVersion: 8, producerName, graph: graph(nodes, parts), opsets: [{ version: opset }] };
  return Buffer.concat([...chunksOf(encodeModel(model))]);
}
