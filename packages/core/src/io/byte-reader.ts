import { pipeline, type Transform } from "node:stream";
import { checkInteger } from "../checks/values.js";
import { checkAvailable, type InputFile, readRange } from "./source.js";

/** How much of a large file is held in JavaScript memory at a time. A multiple of every element size. */
export const CHUNK_BYTES = 2 ** 20;

/** The most that deflate can shrink anything. */
export const MAX_DEFLATE_RATIO = 1032;

/** The options of the readers whose files may be compressed. */
export interface ExpansionOptions {
  /** The most bytes that a compressed file may expand to. Default: 100 times its size, and at least 256 MiB. */
  maxBytes?: number;
}

/** Reads bytes in order, from a stretch of a file or as they are decompressed. */
export interface ByteReader {
  /** How many bytes are left, at most. */
  readonly remaining: number;
  /** Fills `target` with the next bytes. */
  fill(target: Buffer): Promise<void>;
}

/** A reader of decompressed bytes. */
export interface InflatingReader extends ByteReader {
  /** Throws unless the stream ends here, and lets the decompressor check its own checksum. */
  expectEnd(): Promise<void>;
}

/** Refuses a decompression bomb by the size that it declares, before anything is allocated. */
export function checkExpansion(file: InputFile, bytes: number, { maxBytes }: ExpansionOptions): void {
  const limit =
    maxBytes === undefined ? Math.max(100 * file.size, 2 ** 28) : checkInteger("options", "maxBytes", maxBytes, 0);
  if (bytes <= limit) return;
  throw new RangeError(
    `the file's ${file.size} bytes expand to ${bytes}, above the limit of ${limit}; if you trust it, raise maxBytes`,
  );
}

/** The next `length` bytes of a reader. */
export async function take(reader: ByteReader, length: number): Promise<Buffer> {
  checkAvailable(length, reader.remaining);
  const bytes = Buffer.allocUnsafe(length);
  await reader.fill(bytes);
  return bytes;
}

/** Reads `file` from `start` up to `end`. */
export function rangeReader(file: InputFile, start: number = 0, end: number = file.size): ByteReader {
  let position = start;
  return {
    get remaining() {
      return end - position;
    },
    async fill(target) {
      checkAvailable(target.length, end - position);
      await file.copyTo(target, position);
      position += target.length;
    },
  };
}

/** The bytes of `file` from `start` up to `end`, a chunk at a time. */
export async function* rangeChunks(file: InputFile, start: number, end: number): AsyncGenerator<Buffer> {
  for (let at = start; at < end; at += CHUNK_BYTES) yield await readRange(file, at, Math.min(CHUNK_BYTES, end - at));
}

/** Gives `body` the output of `inflater`, of at most `limit` bytes. Only as much is decompressed as is asked for. */
export async function withInflated<Result>(
  compressed: AsyncIterable<Buffer>,
  inflater: Transform,
  limit: number,
  body: (reader: InflatingReader) => Promise<Result>,
): Promise<Result> {
  // A failure anywhere in the pipeline reaches `nextChunk`, so the callback has nothing to do.
  const chunks: AsyncIterator<Buffer> = pipeline(compressed, inflater, () => {})[Symbol.asyncIterator]();
  let pending: Buffer = Buffer.alloc(0);
  let remaining = limit;
  async function nextChunk(): Promise<boolean> {
    const { done, value } = await chunks.next().catch((cause) => {
      throw new Error(`the compressed data is cut short or damaged: ${cause.message}`, { cause });
    });
    if (!done) pending = value;
    return !done;
  }
  try {
    return await body({
      get remaining() {
        return remaining;
      },
      async fill(target) {
        checkAvailable(target.length, remaining);
        for (let filled = 0; filled < target.length; ) {
          if (pending.length === 0 && !(await nextChunk())) throw new Error("the compressed data is cut short");
          const copied = pending.copy(target, filled);
          pending = pending.subarray(copied);
          filled += copied;
        }
        remaining -= target.length;
      },
      async expectEnd() {
        if (pending.length > 0 || (await nextChunk())) throw new Error("the compressed data is longer than declared");
      },
    });
  } finally {
    inflater.destroy();
  }
}
