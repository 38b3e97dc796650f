// Data crosses to MPI through one reused buffer. Small tensors share a bucket, large ones fill several, and no size
// meets MPI's limit of 2 GB.

import { ELEMENT_BYTES } from "../device/dtype.js";
import { readBytes, writeBytes } from "../tensor/host.js";
import type { Tensor } from "../tensor/tensor.js";
import type { Job } from "./communicator.js";

/** Large enough to hide a network's latency, and small enough to stay in cache between its copies. */
const BUCKET_BYTES = 2 ** 20;

let buffer: ArrayBuffer | undefined;
let bytesGiven = 0;

/** How many bytes of tensors this rank has sent, broadcast or put into reductions. */
export function bytesGivenToMpi(): number {
  return bytesGiven;
}

/** Bytes that can be copied out and in, from a byte offset on. */
export interface Region {
  length: number;
  read(target: Uint8Array, offset: number): void;
  write(source: Uint8Array, offset: number): void;
}

/** The bytes of a contiguous tensor. */
export function tensorRegion(tensor: Tensor): Region {
  return {
    length: tensor.numel() * ELEMENT_BYTES[tensor.dtype],
    read: (target, offset) => readBytes(tensor, target, offset),
    write: (source, offset) => writeBytes(tensor, source, offset),
  };
}

/** The bytes of an array. */
export function arrayRegion(bytes: Uint8Array): Region {
  return {
    length: bytes.length,
    read: (target, offset) => target.set(bytes.subarray(offset, offset + target.length)),
    write: (source, offset) => bytes.set(source, offset),
  };
}

function bucketPart(start: number, length: number): Uint8Array<ArrayBuffer> {
  buffer ??= new ArrayBuffer(BUCKET_BYTES);
  return new Uint8Array(buffer, start, length);
}

interface Piece {
  region: Region;
  offset: number;
  bytes: Uint8Array;
}

function* fillBuckets(regions: readonly Region[]): Generator<[pieces: Piece[], used: number]> {
  let [pieces, used]: [Piece[], number] = [[], 0];
  for (const region of regions) {
    for (let offset = 0; offset < region.length; ) {
      const length = Math.min(region.length - offset, BUCKET_BYTES - used);
      pieces.push({ region, offset, bytes: bucketPart(used, length) });
      offset += length;
      used += length;
      if (used < BUCKET_BYTES) continue;
      yield [pieces, used];
      [pieces, used] = [[], 0];
    }
  }
  if (used > 0) yield [pieces, used];
}

/** Calls `transfer` on each bucket of `regions`, with their bytes copied in before it, out after it, or both. */
export function throughBuckets(
  regions: readonly Region[],
  role: "gives" | "takes" | "both",
  transfer: (bucket: Uint8Array<ArrayBuffer>) => void,
): void {
  for (const [pieces, used] of fillBuckets(regions)) {
    if (role !== "takes") {
      for (const { region, offset, bytes } of pieces) region.read(bytes, offset);
      bytesGiven += used;
    }
    transfer(bucketPart(0, used));
    if (role !== "gives") for (const { region, offset, bytes } of pieces) region.write(bytes, offset);
  }
}

/** Fills the region of each other rank from that rank, which has filled its own. */
export function gatherRegions(job: Job, regions: readonly Region[]): void {
  const step = Math.floor(BUCKET_BYTES / job.size);
  for (let offset = 0; regions.some(({ length }) => length > offset); offset += step) {
    const lengths = Int32Array.from(regions, ({ length }) => Math.max(0, Math.min(step, length - offset)));
    let used = 0;
    const parts = Array.from(lengths, (length) => {
      used += length;
      return bucketPart(used - length, length);
    });
    if (lengths[job.rank] > 0) regions[job.rank].read(parts[job.rank], offset);
    job.transport.allGather(bucketPart(0, used), lengths);
    for (const [rank, part] of parts.entries())
      if (rank !== job.rank && part.length > 0) regions[rank].write(part, offset);
  }
}
