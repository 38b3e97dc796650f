// Reads a model's structure through a small window, and leaves the elements of its tensors in the file.

import { BinaryReader, WireType } from "@bufbuild/protobuf/wire";
import type { FileTools, InputFile } from "@x/core/internal";
import type { ModelMessage } from "./messages.js";
import { type Field, type MessageKind, SCHEMA } from "./schema.js";

const MAX_FIELDS = 500_000;
const MAX_MESSAGES = 100_000;
const MAX_DEPTH = 64;
const MAX_TEXT_BYTES = 2 ** 24;
const WINDOW_BYTES = 2 ** 16;
/** A tag, and then a number or a length. */
const MAX_HEADER_BYTES = 15;
const SCALAR_WIRE_TYPES = { int: WireType.Varint, float: WireType.Bit32 };

type Message = Record<string, unknown>;

function damaged(why: string): Error {
  return new Error(`the file is damaged, or is not an ONNX model: ${why}`);
}

function store(message: Message, [property, , repeated]: Field, value: unknown): void {
  if (!repeated) message[property] = value;
  else if (message[property]) (message[property] as unknown[]).push(value);
  else message[property] = [value];
}

class Decoder {
  readonly #file: InputFile;
  readonly #tools: FileTools;
  #window: Buffer = Buffer.alloc(0);
  #reader = new BinaryReader(this.#window);
  #windowStart = 0;
  #fieldCount = 0;
  #messageCount = 0;

  constructor(file: InputFile, tools: FileTools) {
    this.#file = file;
    this.#tools = tools;
  }

  get #position(): number {
    return this.#windowStart + this.#reader.pos;
  }

  #holds(length: number): boolean {
    return this.#reader.pos + length <= this.#window.length;
  }

  async #moveWindow(length: number): Promise<void> {
    const start = this.#position;
    const size = Math.min(Math.max(length, WINDOW_BYTES), this.#file.size - start);
    this.#window = await this.#tools.readRange(this.#file, start, size);
    this.#reader = new BinaryReader(this.#window);
    this.#windowStart = start;
  }

  #countField(): void {
    if (++this.#fieldCount > MAX_FIELDS) throw new RangeError(`the model has more than ${MAX_FIELDS} fields`);
  }

  /** The library's errors say neither what was being read nor where. */
  #read<Value>(read: (reader: BinaryReader) => Value): Value {
    const position = this.#position;
    try {
      return read(this.#reader);
    } catch {
      throw damaged(`the field at byte ${position} is cut short or malformed`);
    }
  }

  #readNumber(kind: "int" | "float"): number {
    return this.#read((reader) => (kind === "int" ? Number(reader.int64()) : reader.float()));
  }

  /** How many bytes the value that follows takes. The reader is left at its start. */
  #measure(wireType: WireType): number {
    if (wireType === WireType.Bit32) return 4;
    if (wireType === WireType.Bit64) return 8;
    if (wireType === WireType.LengthDelimited) return this.#read((reader) => Number(reader.uint64()));
    if (wireType !== WireType.Varint) throw damaged(`byte ${this.#position - 1} starts no field`);
    const start = this.#reader.pos;
    this.#read((reader) => reader.uint32());
    const length = this.#reader.pos - start;
    this.#reader.pos = start;
    return length;
  }

  #readScalars(message: Message, field: Field, wireType: WireType, length: number): void {
    const [property, kind, repeated] = field;
    const end = this.#reader.pos + length;
    const isDelimited = wireType === WireType.LengthDelimited;
    if (kind === "string" && isDelimited) {
      store(message, field, this.#window.toString("utf8", this.#reader.pos, end));
    } else if (
      (kind === "int" || kind === "float") &&
      (isDelimited ? repeated : wireType === SCALAR_WIRE_TYPES[kind])
    ) {
      while (this.#reader.pos < end) {
        if (isDelimited) this.#countField();
        store(message, field, this.#readNumber(kind));
      }
      if (this.#reader.pos > end) throw damaged(`the last number of ${property} is cut short`);
    } else {
      throw damaged(`${property} at byte ${this.#position} has the wrong encoding`);
    }
  }

  /** Adds the fields up to the byte `end` to `message`. */
  async readMessage(kind: MessageKind, message: Message, end: number, depth: number): Promise<void> {
    if (depth > MAX_DEPTH) throw new RangeError(`the model nests more than ${MAX_DEPTH} messages deep`);
    if (++this.#messageCount > MAX_MESSAGES) {
      throw new RangeError(`the model has more than ${MAX_MESSAGES} nodes, attributes, tensors and other messages`);
    }
    while (this.#position < end) {
      this.#countField();
      if (!this.#holds(Math.min(MAX_HEADER_BYTES, end - this.#position))) await this.#moveWindow(MAX_HEADER_BYTES);
      const [number, wireType] = this.#read((reader) => reader.tag());
      const length = this.#measure(wireType);
      const position = this.#position;
      this.#tools.checkAvailable(length, end - position);
      const field: Field | undefined = SCHEMA[kind][number];
      if (field?.[1] === "span") {
        store(message, field, { position, length });
      } else if (field && field[1] in SCHEMA && wireType === WireType.LengthDelimited) {
        // Protobuf merges a message that comes twice.
        const part = (!field[2] && (message[field[0]] as Message | undefined)) || {};
        await this.readMessage(field[1] as MessageKind, part, position + length, depth + 1);
        store(message, field, part);
      } else if (field) {
        if (length > MAX_TEXT_BYTES) throw new RangeError(`${field[0]} has more than ${MAX_TEXT_BYTES} bytes`);
        if (!this.#holds(length)) await this.#moveWindow(length);
        this.#readScalars(message, field, wireType, length);
      }
      this.#reader.pos = position + length - this.#windowStart;
    }
  }
}

/** The model in `file`, without the elements of its tensors. */
export async function decodeModel(file: InputFile, tools: FileTools): Promise<ModelMessage> {
  const model: Message = {};
  await new Decoder(file, tools).readMessage("model", model, file.size, 0);
  return model;
}

/** Gives `visit` each whole number in `bytes`, which hold nothing else. */
export function forEachVarint(bytes: Uint8Array, visit: (value: bigint) => void): void {
  if ((bytes.at(-1) ?? 0) >= 0x80) throw damaged("the last number of a tensor is cut short");
  const reader = new BinaryReader(bytes);
  while (reader.pos < reader.len) visit(BigInt(reader.int64()));
}
