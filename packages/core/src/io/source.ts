import { constants, type FileHandle, open } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { types } from "node:util";
import { describe } from "../checks/options.js";
import { inContext } from "./errors.js";
import { type FileKind, identifyKind, SIGNATURE_BYTES, wrongKind } from "./file-kind.js";

/** A file to read: its path, its `file:` URL, or its bytes. */
export type Source = string | URL | Uint8Array;

/** Bytes that can be read at any position, on disk or in memory. */
export interface InputFile {
  readonly size: number;
  /** Fills `target` from `position` on. */
  copyTo(target: Buffer, position: number): Promise<void>;
}

/** The path that a string or a `file:` URL stands for. */
export function toPath(op: string, path: unknown, expected: string = "a path or a file URL"): string {
  const text = path instanceof URL ? path.href : path;
  if (typeof text !== "string" || text === "")
    throw new TypeError(`${op}: expected ${expected}, got ${describe(path)}`);
  if (text.startsWith("file://")) return fileURLToPath(text);
  if (path instanceof URL || /^https?:\/\//i.test(text)) {
    throw new TypeError(`${op}: expected ${expected}, got the address ${describe(text)}; download the file first`);
  }
  return text;
}

/** Throws unless `needed` bytes are `available`. Called before allocating what a file says that it holds. */
export function checkAvailable(needed: number, available: number): void {
  if (needed <= available) return;
  throw new Error(
    `the file is cut short or damaged: it should have ${needed} more bytes, but has ${Math.max(available, 0)}`,
  );
}

/** A copy of `length` bytes of a file. */
export async function readRange(file: InputFile, position: number, length: number): Promise<Buffer> {
  checkAvailable(length, file.size - position);
  const bytes = Buffer.allocUnsafe(length);
  await file.copyTo(bytes, position);
  return bytes;
}

/** The first `length` bytes of a file, or all of a shorter one. */
export function readHead(file: InputFile, length: number = SIGNATURE_BYTES): Promise<Buffer> {
  return readRange(file, 0, Math.min(length, file.size));
}

/** All the bytes of a file, for formats that are parsed in memory. */
export function readWhole(file: InputFile): Promise<Buffer> {
  if (file.size >= 2 ** 31) throw new RangeError(`the file has ${file.size} bytes; the limit is 2 GiB`);
  return readRange(file, 0, file.size);
}

/** Bytes as a file. */
export function inMemory(bytes: Uint8Array): InputFile {
  return {
    size: bytes.length,
    async copyTo(target, position) {
      checkAvailable(target.length, bytes.length - position);
      target.set(bytes.subarray(position, position + target.length));
    },
  };
}

async function onDisk(handle: FileHandle): Promise<InputFile> {
  const stats = await handle.stat();
  if (!stats.isFile()) throw new Error(`expected a file, found a ${stats.isDirectory() ? "folder" : "pipe or device"}`);
  return {
    size: stats.size,
    async copyTo(target, position) {
      checkAvailable(target.length, stats.size - position);
      for (let done = 0; done < target.length; ) {
        const { bytesRead } = await handle.read(target, done, target.length - done, position + done);
        if (bytesRead === 0) throw new Error("the file shrank while it was read");
        done += bytesRead;
      }
    },
  };
}

/**
 * Opens a source for `parse`. Errors name the operation and the path, and if `parse` fails on a file that is of none
 * of the `expected` kinds, say what the file is instead.
 */
export async function readSource<Result>(
  op: string,
  source: Source,
  expected: readonly FileKind[],
  parse: (file: InputFile) => Promise<Result>,
): Promise<Result> {
  const parseOrIdentify = (file: InputFile): Promise<Result> =>
    parse(file).catch(async (error) => {
      const kind = identifyKind(await readHead(file));
      throw kind === undefined || expected.includes(kind) ? error : wrongKind(kind);
    });
  if (types.isUint8Array(source)) return inContext(op, () => parseOrIdentify(inMemory(source)));
  const path = toPath(op, source, "a path, a file URL or a Uint8Array");
  return inContext(`${op}: ${path}`, async () => {
    // Opening a named pipe would otherwise wait for a writer.
    const handle = await open(path, constants.O_RDONLY | constants.O_NONBLOCK);
    try {
      return await parseOrIdentify(await onDisk(handle));
    } finally {
      await handle.close();
    }
  });
}
