import { memoryStats, Tensor } from "@x/core";
import fc from "fast-check";
import { expect } from "vitest";

const RUNS = Number(process.env.X_FUZZ_RUNS ?? 150);
/** What a fault in a reader says, as opposed to a fault in the file. */
const ACCIDENT =
  /is not a function|is not iterable|Cannot (read|convert|destructure)|call stack|"offset" is out of range|buffer bounds|Invalid (typed )?array length/;

const edits = fc.array(
  fc.record({
    place: fc.noBias(fc.nat()),
    removed: fc.constantFrom("as many", "as many", "as many", 0, 1, 1e6),
    bytes: fc.oneof(
      fc.uint8Array({ minLength: 1, maxLength: 2 }),
      fc
        .constantFrom("\0", "\xff\xff\xff\x7f", "\xff\xff\xff\xff", "9", "-", '"', ",")
        .map((text) => Buffer.from(text, "latin1")),
    ),
  }),
  { minLength: 1, maxLength: 3 },
);

/** Reads some of each tensor, which fails if a view lies outside its memory. */
function touch(value: unknown): void {
  if (value instanceof Tensor) {
    if (value.numel() < 2 ** 16) value.data();
  } else if (typeof value === "object" && value !== null) Object.values(value).forEach(touch);
}

/** Expects `read` to give a value or an error of its own for damaged copies of a file. */
export async function fuzzReader(original: Buffer, read: (bytes: Buffer) => Promise<unknown>): Promise<void> {
  touch(await read(original));
  let refusals = 0;
  const property = fc.asyncProperty(edits, async (changes) => {
    const damaged = changes.reduce((bytes, change) => {
      const start = change.place % (bytes.length + 1);
      const end = start + (change.removed === "as many" ? change.bytes.length : change.removed);
      return Buffer.concat([bytes.subarray(0, start), change.bytes, bytes.subarray(end)]);
    }, original);
    await read(damaged).then(touch, ({ message }) => {
      refusals++;
      expect(message).toMatch(/^load\w+: /);
      // The image decoders' own words follow ours.
      expect(message.replace(/image's (header|data) is damaged: .*/s, "")).not.toMatch(ACCIDENT);
    });
  });
  await fc.assert(property, { numRuns: RUNS });
  expect(refusals).toBeGreaterThan(0);
  expect(memoryStats().peakBytes).toBeLessThan(2 ** 28);
}
