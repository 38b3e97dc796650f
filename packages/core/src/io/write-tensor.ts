import "../methods/install.js";
import { describe, isPlainObject } from "../checks/options.js";
import { readBytes } from "../tensor/host.js";
import { alias, checkTensor, type Tensor } from "../tensor/tensor.js";
import { CHUNK_BYTES } from "./byte-reader.js";
import { storedBytes } from "./read-tensor.js";

/** Returns `text`, or throws unless it is a string that UTF-8 can hold. */
export function checkText(op: string, what: string, text: unknown): string {
  if (typeof text !== "string") throw new TypeError(`${op}: ${what} must be a string, got ${describe(text)}`);
  if (/\p{Surrogate}/u.test(text)) throw new TypeError(`${op}: ${what} is not valid Unicode: ${describe(text)}`);
  return text;
}

/** The entries of an object of tensors, or an error if it is anything else. */
export function namedTensors(op: string, tensors: unknown): [name: string, tensor: Tensor][] {
  if (!isPlainObject(tensors)) throw new TypeError(`${op}: expected an object of tensors, got ${describe(tensors)}`);
  return Object.keys(tensors).map((name) => [
    checkText(op, "a name", name),
    checkTensor(op, tensors[name], describe(name)),
  ]);
}

function* drain(copy: Tensor): Generator<Buffer> {
  const total = storedBytes(copy.shape, copy.dtype);
  for (let done = 0; done < total; done += CHUNK_BYTES) {
    const chunk = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, total - done));
    readBytes(copy, chunk, done);
    yield chunk;
  }
  copy.dispose();
}

/**
 * The row-major, little-endian bytes that a tensor has now. It is copied at once, since training may go on while the
 * file is written.
 */
export function snapshotBytes(tensor: Tensor): Iterable<Buffer> {
  return drain(alias(tensor).clone());
}

/** The chunks of several parts of a file, in order. */
export function* concatenate(parts: Iterable<Buffer>[]): Generator<Buffer> {
  for (const part of parts) yield* part;
}
