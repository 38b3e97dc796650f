import { formatShape, type Shape } from "./shape.js";

/** V8 holds no more entries in one array, and ends the process rather than throw in some attempts to. */
const LONGEST_ARRAY = 2 ** 27 - 3;
/** V8 makes a slow dictionary of an array that is allocated any longer. */
const LONGEST_ALLOCATION = 2 ** 25;
/** An array's own size on the heap, and that of each entry. */
const ARRAY_BYTES = 48;
const ENTRY_BYTES = 8;
/** Less than this is not worth asking how much of the heap is free. */
const SMALL_BYTES = 2 ** 24;

function freeHeapBytes(): number {
  // Bun's heap has no fixed limit.
  if (process.versions.bun) return Infinity;
  const heap = process.getBuiltinModule("node:v8").getHeapStatistics();
  return heap.heap_size_limit - heap.used_heap_size;
}

/** Throws unless nested arrays of this shape fit in JavaScript's arrays and heap, whose overflow ends the process. */
export function checkNestable(op: string, shape: Shape): void {
  let arrays = 1;
  let bytes = 0;
  let longest = 0;
  for (const size of shape) {
    bytes += arrays * (ARRAY_BYTES + size * ENTRY_BYTES);
    if (arrays > 0) longest = Math.max(longest, size);
    arrays *= size;
  }
  // A long array is joined from pieces, which exist beside it for a moment.
  if (longest > LONGEST_ALLOCATION) bytes += longest * ENTRY_BYTES;
  if (bytes < SMALL_BYTES || (longest <= LONGEST_ARRAY && bytes < 0.8 * freeHeapBytes())) return;
  throw new RangeError(
    `${op}: the shape ${formatShape(shape)} is too large for JavaScript arrays; use data(), or read it in slices`,
  );
}

function arrayOf(length: number, next: () => unknown): unknown[] {
  if (length > LONGEST_ALLOCATION) {
    const starts = Array.from({ length: Math.ceil(length / LONGEST_ALLOCATION) }, (_, at) => at * LONGEST_ALLOCATION);
    const [first, ...rest] = starts.map((start) => arrayOf(Math.min(LONGEST_ALLOCATION, length - start), next));
    return first.concat(...rest);
  }
  const array = new Array(length);
  for (let at = 0; at < length; at++) array[at] = next();
  return array;
}

/** Nested arrays of `shape` that hold `read(0)`, `read(1)` and so on, row-major. */
export function nest(shape: Shape, read: (index: number) => unknown): unknown {
  let index = 0;
  const readNext = (): unknown => read(index++);
  return shape.reduceRight((inner: () => unknown, size) => () => arrayOf(size, inner), readNext)();
}
