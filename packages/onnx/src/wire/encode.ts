// Writes a model as a stream of chunks, so that its tensors are never all in JavaScript's memory.

import { BinaryWriter, WireType } from "@bufbuild/protobuf/wire";
import { Tensor } from "@x/core";
import { ELEMENT_BYTES, readBytes } from "@x/core/internal";
import type { ModelMessage } from "./messages.js";
import { type MessageKind, SCHEMA } from "./schema.js";

const CHUNK_BYTES = 2 ** 20;

/** Some of a file: bytes, or the elements of a contiguous tensor. */
export type Piece = Uint8Array | Tensor;

/** How many bytes pieces take. */
export function sizeOf(pieces: readonly Piece[]): number {
  return pieces.reduce(
    (sum, piece) => sum + (piece instanceof Tensor ? piece.numel() * ELEMENT_BYTES[piece.dtype] : piece.length),
    0,
  );
}

function encodeMessage(kind: MessageKind, message: object): Piece[] {
  const pieces: Piece[] = [];
  const writer = new BinaryWriter();
  for (const [key, [property, fieldKind, repeated]] of Object.entries(SCHEMA[kind])) {
    const value: unknown = Reflect.get(message, property);
    if (value === undefined) continue;
    for (const item of repeated ? (value as unknown[]) : [value]) {
      const number = Number(key);
      if (fieldKind === "int") writer.tag(number, WireType.Varint).int64(BigInt(item as number));
      else if (fieldKind === "float") writer.tag(number, WireType.Bit32).float(Math.fround(item as number));
      else if (fieldKind === "string") writer.tag(number, WireType.LengthDelimited).string(item as string);
      else {
        const body = fieldKind === "span" ? [item as Tensor] : encodeMessage(fieldKind, item as object);
        writer.tag(number, WireType.LengthDelimited).uint64(BigInt(sizeOf(body)));
        for (const piece of body) {
          if (piece instanceof Tensor) pieces.push(writer.finish(), piece);
          else writer.raw(piece);
        }
      }
    }
  }
  return [...pieces, writer.finish()];
}

/** The pieces of a model's file. */
export function encodeModel(model: ModelMessage): Piece[] {
  return encodeMessage("model", model);
}

/** The bytes of `pieces`, a chunk at a time. */
export function* chunksOf(pieces: readonly Piece[]): Generator<Uint8Array> {
  for (const piece of pieces) {
    if (!(piece instanceof Tensor)) {
      yield piece;
      continue;
    }
    const total = sizeOf([piece]);
    for (let done = 0; done < total; done += CHUNK_BYTES) {
      const chunk = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, total - done));
      readBytes(piece, chunk, done);
      yield chunk;
    }
  }
}
