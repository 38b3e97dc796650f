// Builds the nodes of an ONNX graph.

import { type DType, type Tensor, tensor } from "@x/core";
import { DATA_TYPES } from "../wire/data-types.js";
import { ATTRIBUTE_TYPES, type AttributeMessage, type NodeMessage, type TensorMessage } from "../wire/messages.js";
import { type Formula, fit } from "./fit.js";
import { NotFreeError, type Samples, type Size, Varying } from "./varying.js";

/** A value of the ONNX graph. */
export interface Ref {
  readonly name: string;
  readonly dtype: DType;
}

/** A value that stands for a traced tensor, and so has a known shape. */
export interface Shaped extends Ref {
  readonly shape: readonly Size[];
}

/** An input of a node. A number becomes a scalar with the dtype of the node's other inputs, and null is left out. */
export type Operand = Ref | Size | boolean | null;

/** Attributes by name. A bare number or bool is an integer. */
export type Attributes = Readonly<
  Record<string, number | boolean | string | readonly number[] | AttributeMessage | undefined>
>;

const PREDICATES = new Set(["Equal", "Greater", "GreaterOrEqual", "Less", "LessOrEqual", "IsNaN", "IsInf"]);

/** Whether an operand is a value of the graph. */
export function isRef(operand: Operand | undefined): operand is Ref {
  return typeof operand === "object" && operand !== null && !(operand instanceof Varying);
}

function attributeOf(name: string, value: NonNullable<Attributes[string]>): AttributeMessage {
  let body = value as AttributeMessage;
  if (Array.isArray(value)) body = { ints: [...value] };
  else if (typeof value === "string") body = { string: value };
  else if (typeof value !== "object") body = { int: Number(value) };
  return { name, type: ATTRIBUTE_TYPES[Object.keys(body)[0] as keyof typeof ATTRIBUTE_TYPES], ...body };
}

/** A copy of `source` as it is now, since training may go on while the file is written. */
function snapshot(source: Tensor, name?: string): TensorMessage {
  const copy = source.detach().to("cpu").clone();
  return { name, dims: [...source.shape], dataType: DATA_TYPES[source.dtype], rawData: copy };
}

/** An ONNX graph under construction. */
export class Writer {
  readonly nodes: NodeMessage[] = [];
  readonly initializers: TensorMessage[] = [];
  readonly samples: Samples;
  readonly #reserved: ReadonlySet<string>;
  /** The first place at which each varying size was a dimension. */
  readonly #dimensions = new Map<Varying, { owner: Ref; dim: number }>();
  readonly #made = new Map<string, Ref>();

  /** No value gets one of the `reserved` names by chance. */
  constructor(samples: Samples, reserved: ReadonlySet<string>) {
    this.samples = samples;
    this.#reserved = reserved;
  }

  #once(key: string, make: () => Ref): Ref {
    const made = this.#made.get(key) ?? make();
    this.#made.set(key, made);
    return made;
  }

  /** Adds a node with outputs of these dtypes. */
  several(opType: string, operands: readonly Operand[], attributes: Attributes, dtypes: readonly DType[]): Ref[] {
    const like = operands.findLast(isRef)?.dtype ?? dtypes[0];
    const inputs = operands.map((operand) =>
      operand === null ? "" : (isRef(operand) ? operand : this.scalar(operand, like)).name,
    );
    let name = `${opType}_${this.nodes.length}`;
    const outputsOf = (): string[] => dtypes.map((_, index) => (index === 0 ? name : `${name}_${index}`));
    while (outputsOf().some((output) => this.#reserved.has(output))) name = `_${name}`;
    const outputs = outputsOf();
    const listed = Object.entries(attributes).flatMap(([key, value]) =>
      value === undefined ? [] : attributeOf(key, value),
    );
    this.nodes.push({
      name,
      opType,
      inputs: inputs.slice(0, inputs.findLastIndex(Boolean) + 1),
      outputs,
      attributes: listed,
    });
    return outputs.map((output, index) => ({ name: output, dtype: dtypes[index] }));
  }

  /** Adds a node whose one output has the dtype of its first tensor, or is bool for a comparison. */
  node(opType: string, operands: readonly Operand[], attributes: Attributes = {}): Ref {
    const dtype = PREDICATES.has(opType) ? "bool" : (operands.find(isRef) as Ref).dtype;
    return this.several(opType, operands, attributes, [dtype])[0];
  }

  /** `node` without attributes. */
  op(opType: string, ...operands: Operand[]): Ref {
    return this.node(opType, operands);
  }

  /** `operand` as a value of `dtype`. */
  cast(operand: Ref | Size | boolean, dtype: DType): Ref {
    if (!isRef(operand)) return this.scalar(operand, dtype);
    if (operand.dtype === dtype) return operand;
    return this.#once(
      `${operand.name} as ${dtype}`,
      () => this.several("Cast", [operand], { to: DATA_TYPES[dtype] }, [dtype])[0],
    );
  }

  /** One of two values, of which at least one is not a number. */
  where(condition: Ref, chosen: Ref | Size, other: Ref | Size): Ref {
    const { dtype } = [chosen, other].find(isRef) as Ref;
    return this.several("Where", [condition, this.cast(chosen, dtype), this.cast(other, dtype)], {}, [dtype])[0];
  }

  /** A tensor that is not trained. */
  constant(source: Tensor): Ref {
    return this.several("Constant", [], { value: { tensor: snapshot(source) } }, [source.dtype])[0];
  }

  /** A tensor of the model's state. */
  initializer(name: string, source: Tensor): Ref {
    return this.#once(`initializer ${name}`, () => {
      this.initializers.push(snapshot(source, name));
      return { name, dtype: source.dtype };
    });
  }

  /** Gives a value its shape. From here on, the graph can read any of its sizes. */
  shaped(ref: Ref, shape: readonly Size[]): Shaped {
    for (const [dim, size] of shape.entries()) {
      if (size instanceof Varying && !this.#dimensions.has(size)) this.#dimensions.set(size, { owner: ref, dim });
    }
    return { name: ref.name, dtype: ref.dtype, shape };
  }

  #readDimension(size: Varying): Ref {
    const { owner, dim } = this.#dimensions.get(size) as { owner: Ref; dim: number };
    const read = (): Ref => this.several("Shape", [owner], { start: dim, end: dim + 1 }, ["int64"])[0];
    return this.#once(`dimension ${size.samples}`, read);
  }

  #evaluate({ factors, scale, offset = 0, power = 1, divisor, addend }: Formula, dtype: DType): Ref {
    const product = factors.map((factor) => this.#readDimension(factor)).reduce((a, b) => this.op("Mul", a, b));
    let value = this.cast(product, dtype);
    if (power !== 1) value = this.op("Pow", value, power);
    if (scale !== 1) value = this.op("Mul", value, scale);
    if (offset !== 0) value = this.op("Add", value, offset);
    if (addend) value = this.op(addend.sign > 0 ? "Add" : "Sub", value, this.#readDimension(addend.dimension));
    return divisor ? this.op("Div", value, divisor) : value;
  }

  /** A varying number as a vector of one element. */
  #follow(size: Varying): Ref {
    return this.#once(`size ${size.samples}`, () => {
      const formula = fit(size, [...this.#dimensions.keys()]);
      if (formula) return this.#evaluate(formula, size.samples.every(Number.isInteger) ? "int64" : "float64");
      throw new NotFreeError("uses a number that follows it by no simple formula", size);
    });
  }

  /** A number as a 0-d value. */
  scalar(value: Size | boolean, dtype: DType): Ref {
    if (!(value instanceof Varying)) {
      const key = `${dtype} ${Object.is(value, -0) ? "-0" : value}`;
      return this.#once(key, () => this.constant(tensor(value, { dtype, device: "cpu" })));
    }
    return this.cast(
      this.#once(`scalar ${value.samples}`, () => this.op("Squeeze", this.#follow(value))),
      dtype,
    );
  }

  /** Whole numbers as an int64 vector. */
  vector(values: readonly Size[]): Ref {
    if (!values.some((value) => value instanceof Varying)) {
      const make = (): Ref => this.constant(tensor(values as number[], { dtype: "int64", device: "cpu" }));
      return this.#once(`vector ${values}`, make);
    }
    const parts = values.map((value) => (value instanceof Varying ? this.#follow(value) : this.vector([value])));
    return parts.length === 1 ? parts[0] : this.node("Concat", parts, { axis: 0 });
  }
}
