import type { DType, Tensor } from "@x/core";
import { describe } from "@x/core/internal";
import { describeDataType, dtypeOf } from "../wire/data-types.js";
import { ATTRIBUTE_TYPES, type AttributeMessage, type NodeMessage, type TensorMessage } from "../wire/messages.js";

type AttributeKind = keyof typeof ATTRIBUTE_TYPES;

/** Protobuf may leave out a value that is zero or empty. */
const OMITTED = { float: 0, int: 0, string: "", tensor: {}, graph: {}, floats: [], ints: [], strings: [] };

/** How errors call a node. One without a name goes by its first output. */
export function labelOf({ name, opType, outputs = [] }: NodeMessage): string {
  return `${describe(opType ?? "").slice(1, -1)} node ${describe(name || outputs.find(Boolean) || "")}`;
}

/** What a file says about all of its nodes. */
export interface Dialect {
  /** The version of the operator set. */
  readonly opset: number;
  readonly isFromPyTorch: boolean;
}

/** Hands out the attributes of a node, and keeps track of those that no operator asked for. */
export class NodeReader implements Dialect {
  readonly opset: number;
  readonly isFromPyTorch: boolean;
  /** How many outputs the node has, up to the last one that it names. */
  readonly outputCount: number;
  /** The tensors among the attributes, which the node gets after its inputs. */
  readonly constants: (TensorMessage | Tensor)[] = [];
  readonly #node: NodeMessage;
  readonly #unread: Map<string, AttributeMessage>;
  readonly #refusals: string[] = [];

  constructor(node: NodeMessage, { opset, isFromPyTorch }: Dialect) {
    const { attributes = [], outputs = [] } = node;
    this.#node = node;
    this.opset = opset;
    this.isFromPyTorch = isFromPyTorch;
    this.outputCount = outputs.findLastIndex(Boolean) + 1;
    this.#unread = new Map(attributes.map((attribute) => [attribute.name ?? "", attribute]));
    if (this.#unread.size < attributes.length) throw this.invalid("has two attributes of one name");
  }

  /** The error for a node that breaks ONNX's rules. */
  invalid(why: string): Error {
    return new Error(`the ${labelOf(this.#node)} ${why}`);
  }

  /** Notes that `what` is not supported. Loading goes on, so that one error can list everything. */
  refuse(what: string): void {
    this.#refusals.push(what);
  }

  /** What is not supported in this node. */
  refusals(): string[] {
    return [...this.#refusals, ...Array.from(this.#unread.keys(), (name) => `the attribute ${describe(name)}`)];
  }

  /** An attribute, if the node has it. Each can be read once. */
  optional<Kind extends AttributeKind>(kind: Kind, name: string): AttributeMessage[Kind] {
    const attribute = this.#unread.get(name);
    if (!attribute) return undefined;
    if (attribute.type !== ATTRIBUTE_TYPES[kind]) throw this.invalid(`needs ${name} to be of the type ${kind}`);
    this.#unread.delete(name);
    return attribute[kind] ?? (OMITTED[kind] as AttributeMessage[Kind]);
  }

  /** An attribute that the node must have. */
  required<Kind extends AttributeKind>(kind: Kind, name: string): NonNullable<AttributeMessage[Kind]> {
    const value = this.optional(kind, name);
    if (value === undefined) throw this.invalid(`lacks the attribute ${name}`);
    return value;
  }

  int(name: string, fallback: number): number {
    return this.optional("int", name) ?? fallback;
  }

  float(name: string, fallback: number): number {
    return this.optional("float", name) ?? fallback;
  }

  flag(name: string, fallback: boolean = false): boolean {
    return this.int(name, Number(fallback)) !== 0;
  }

  ints(name: string): number[] | undefined {
    return this.optional("ints", name);
  }

  /** One of `choices`, and by default the first. */
  choice<const Choice extends string>(name: string, choices: readonly Choice[]): Choice {
    const value = (this.optional("string", name) ?? choices[0]) as Choice;
    if (choices.includes(value)) return value;
    this.refuse(`${name} ${describe(value)}`);
    return choices[0];
  }

  /** The dtype for one of ONNX's codes. */
  dtype(code: number): DType {
    const dtype = dtypeOf(code);
    if (!dtype) this.refuse(describeDataType(code));
    return dtype ?? "float32";
  }

  /** Accepts attributes that cannot change the result here. The caller says why. */
  dismiss(...names: string[]): void {
    for (const name of names) this.#unread.delete(name);
  }
}
