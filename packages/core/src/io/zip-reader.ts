import { crc32, createInflateRaw } from "node:zlib";
import type { Entry, ZipFile } from "yauzl";
import { describe } from "../checks/options.js";
import {
  type ByteReader,
  CHUNK_BYTES,
  checkExpansion,
  type ExpansionOptions,
  MAX_DEFLATE_RATIO,
  rangeChunks,
  rangeReader,
  take,
  withInflated,
} from "./byte-reader.js";
import { inContext } from "./errors.js";
import { checkAvailable, type InputFile, readRange } from "./source.js";

const MAX_ENTRIES = 50_000;
const LOCAL_HEADER_BYTES = 30;
const [STORED, DEFLATED] = [0, 8];

/** One file in a zip archive. */
export interface ZipEntry {
  /** Its size, decompressed. */
  size: number;
  /** Gives its bytes to `parse`, and then verifies their checksum. */
  read<Result>(parse: (reader: ByteReader) => Promise<Result>): Promise<Result>;
}

/** Reads ahead, since the directory is parsed in two small reads an entry. */
function readingAhead(file: InputFile): (position: number, length: number) => Promise<Buffer> {
  let [start, block]: [number, Buffer] = [0, Buffer.alloc(0)];
  return async (position, length) => {
    if (position < start || position + length > start + block.length) {
      block = await readRange(file, position, Math.max(length, Math.min(2 ** 14, file.size - position)));
      start = position;
    }
    return block.subarray(position - start, position - start + length);
  };
}

async function openArchive(file: InputFile): Promise<ZipFile> {
  const { default: yauzl } = await import("yauzl");
  const readAt = readingAhead(file);
  const reader = new (class extends yauzl.RandomAccessReader {
    override read(
      target: Buffer,
      offset: number,
      length: number,
      position: number,
      done: (error: Error | null) => void,
    ) {
      readAt(position, length).then((bytes) => {
        bytes.copy(target, offset);
        done(null);
      }, done);
    }
  })();
  // Names are keys here and never paths, so they need none of the checks that come with decoding them.
  return yauzl.fromRandomAccessReaderPromise(reader, file.size, { decodeStrings: false, autoClose: false });
}

async function listEntries(archive: ZipFile): Promise<Entry[]> {
  checkEntryCount("its directory", archive.entryCount);
  const entries: Entry[] = [];
  for await (const entry of archive.eachEntry()) entries.push(entry);
  return entries;
}

/** Refuses what cannot be read, and entries that share bytes or claim more than they can hold, as zip bombs do. */
function checkEntries(file: InputFile, entries: readonly Entry[]): void {
  let end = 0;
  for (const entry of entries.toSorted((a, b) => a.relativeOffsetOfLocalHeader - b.relativeOffsetOfLocalHeader)) {
    const { compressionMethod, compressedSize, uncompressedSize, relativeOffsetOfLocalHeader: start } = entry;
    const name = describe(entry.fileNameRaw.toString());
    if (entry.isEncrypted()) throw new Error(`${name} is encrypted`);
    if (compressionMethod !== STORED && compressionMethod !== DEFLATED) {
      throw new Error(
        `${name} uses compression method ${compressionMethod}; only stored and deflated files are supported`,
      );
    }
    if (uncompressedSize > compressedSize * MAX_DEFLATE_RATIO) {
      throw new Error(`${name} declares ${uncompressedSize} bytes, which its ${compressedSize} cannot hold`);
    }
    if (start < end) throw new Error(`${name} overlaps the file before it`);
    end = start + LOCAL_HEADER_BYTES + compressedSize;
  }
  checkAvailable(end, file.size);
}

async function parseVerified<Result>(
  source: ByteReader,
  expected: number,
  parse: (reader: ByteReader) => Promise<Result>,
): Promise<Result> {
  let checksum = 0;
  const reader: ByteReader = {
    get remaining() {
      return source.remaining;
    },
    async fill(target) {
      await source.fill(target);
      if (target.length > 0) checksum = crc32(target, checksum);
    },
  };
  const result = await parse(reader);
  while (reader.remaining > 0) await take(reader, Math.min(reader.remaining, CHUNK_BYTES));
  // PyTorch can be told to skip checksums, and then writes zero.
  if (expected !== 0 && checksum !== expected) throw new Error("the checksum does not match: the file is damaged");
  return result;
}

async function readEntry<Result>(
  file: InputFile,
  archive: ZipFile,
  entry: Entry,
  parse: (reader: ByteReader) => Promise<Result>,
): Promise<Result> {
  const { fileDataStart: start } = await archive.readLocalFileHeaderPromise(entry, { minimal: true });
  const end = start + entry.compressedSize;
  if (entry.compressionMethod === STORED) return parseVerified(rangeReader(file, start, end), entry.crc32, parse);
  const inflater = createInflateRaw({ chunkSize: Math.min(entry.uncompressedSize + 64, CHUNK_BYTES) });
  return withInflated(rangeChunks(file, start, end), inflater, entry.uncompressedSize, async (reader) => {
    const result = await parseVerified(reader, entry.crc32, parse);
    await reader.expectEnd();
    return result;
  });
}

/** The files of a zip archive, by name. Only those that `willBeRead` count towards the limits. */
export async function readZip(
  file: InputFile,
  limits: ExpansionOptions,
  willBeRead: (name: string) => boolean = () => true,
): Promise<Map<string, ZipEntry>> {
  const [archive, entries] = await inContext("this is not a whole, valid zip archive", async () => {
    const opened = await openArchive(file);
    return [opened, await listEntries(opened)] as const;
  });
  checkEntries(file, entries);
  checkExpansion(
    file,
    entries
      .filter((entry) => willBeRead(entry.fileNameRaw.toString()))
      .reduce((bytes, entry) => bytes + entry.uncompressedSize, 0),
    limits,
  );
  const files = new Map<string, ZipEntry>();
  for (const entry of entries) {
    const name = entry.fileNameRaw.toString();
    if (files.has(name)) throw new Error(`${describe(name)} occurs twice in the archive`);
    if (name.endsWith("/") || name.startsWith("__MACOSX/")) continue;
    files.set(name, {
      size: entry.uncompressedSize,
      read: (parse) => inContext(describe(name), () => readEntry(file, archive, entry, parse)),
    });
  }
  return files;
}

/** Throws if an archive of `count` files could not be read back. */
export function checkEntryCount(op: string, count: number): void {
  if (count > MAX_ENTRIES) throw new RangeError(`${op}: ${count} files in one archive; the limit is ${MAX_ENTRIES}`);
}
