// X_TEST_SEED and X_FUZZ_RUNS make a longer search of it.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { memoryStats, Tensor } from "@x/core";
import { loadCsv, loadDataset, loadImage } from "@x/core/data";
import { loadNpy, loadNpz, loadSafetensors, loadTorch } from "@x/core/io";
import { fixturePath, temporaryFolder } from "@x/test-support";
import fc from "fast-check";
import { expect, test } from "vitest";
import { idxFile, pickledCifarBatch } from "./build-files.js";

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

async function fuzz(original: Buffer, read: (bytes: Buffer) => Promise<unknown>): Promise<void> {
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

test.each([
  ["files/edges.safetensors", loadSafetensors],
  ["files/big-endian-fortran.npy", loadNpy],
  ["files/stored.npz", loadNpz],
  ["files/compressed.npz", loadNpz],
  ["foreign-files/no-checksums.pt", loadTorch],
  ["foreign-files/legacy.pt", loadTorch],
  ["training-files/plain-legacy.pt", loadTorch],
  ["training-files/strays-legacy.pt", (bytes) => loadTorch(bytes, { unknown: "placeholder" })],
  ["training-files/mixed.npz", (bytes) => loadNpz(bytes, { only: ["y"] })],
  ["training-files/mixed.safetensors", (bytes) => loadSafetensors(bytes, { only: ["weight"] })],
  ["images/interlaced.png", loadImage],
  ["images/orientation-6.jpg", loadImage],
])("damage to %s gives a value or a clear error", (path, read) => fuzz(readFileSync(fixturePath(path)), read));

test("damage to a CSV file gives a value or a clear error", () => {
  const table = Buffer.from('title\r\na;b;label\r\n1,5;2e3;"x;y"\r\n-3;1 000;z\r\n');
  return fuzz(table, (bytes) => loadCsv(bytes, { encoding: "windows-1252" }));
});

test("damage to an index of shards gives a value or a clear error", () => {
  const folder = temporaryFolder();
  cpSync(fixturePath("training-files"), folder, { recursive: true });
  const index = join(folder, "model.safetensors.index.json");
  return fuzz(readFileSync(index), (bytes) => {
    writeFileSync(index, bytes);
    return loadSafetensors(index);
  });
});

const [images, labels, record] = [idxFile([2, 2, 2], "12345678"), idxFile([2], [0, 1]), Buffer.alloc(3073, 1)];
const idxFolder = {
  "train-labels-idx1-ubyte": labels,
  "t10k-images-idx3-ubyte": images,
  "t10k-labels-idx1-ubyte": labels,
};

test.each([
  ["train-images-idx3-ubyte", images, idxFolder],
  ["train-images-idx3-ubyte.gz", gzipSync(images), idxFolder],
  ["train-labels-idx1-ubyte", labels, { ...idxFolder, "train-images-idx3-ubyte": images }],
  ["data_batch_1.bin", record, { "test_batch.bin": record }],
  ["data_batch_1", pickledCifarBatch([1], 200), { test_batch: pickledCifarBatch([0], 1) }],
])("damage to %s gives a value or a clear error", (name, original, others) => {
  const folder = temporaryFolder();
  for (const [other, bytes] of Object.entries(others)) writeFileSync(join(folder, other), bytes);
  return fuzz(original, (bytes) => {
    writeFileSync(join(folder, name), bytes);
    return loadDataset(folder);
  });
});
