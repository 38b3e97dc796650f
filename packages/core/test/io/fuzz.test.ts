// X_TEST_SEED and X_FUZZ_RUNS make a longer search of it.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { loadCsv, loadDataset, loadImage } from "@x/core/data";
import { loadNpy, loadNpz, loadSafetensors, loadTorch } from "@x/core/io";
import { fixturePath, fuzzReader, temporaryFolder } from "@x/test-support";
import { test } from "vitest";
import { idxFile, pickledCifarBatch } from "./build-files.js";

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
])("damage to %s gives a value or a clear error", (path, read) => fuzzReader(readFileSync(fixturePath(path)), read));

test("damage to a CSV file gives a value or a clear error", () => {
  const table = Buffer.from('title\r\na;b;label\r\n1,5;2e3;"x;y"\r\n-3;1 000;z\r\n');
  return fuzzReader(table, (bytes) => loadCsv(bytes, { encoding: "windows-1252" }));
});

test("damage to an index of shards gives a value or a clear error", () => {
  const folder = temporaryFolder();
  cpSync(fixturePath("training-files"), folder, { recursive: true });
  const index = join(folder, "model.safetensors.index.json");
  return fuzzReader(readFileSync(index), (bytes) => {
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
  return fuzzReader(original, (bytes) => {
    writeFileSync(join(folder, name), bytes);
    return loadDataset(folder);
  });
});
