import { readFileSync } from "node:fs";
import { extname } from "node:path";
import { pathToFileURL } from "node:url";
import { tensor } from "@x/core";
import { loadNpy, loadNpz, loadSafetensors, loadSafetensorsMetadata, loadTorch, type Source } from "@x/core/io";
import { expectRecorded, fixturePath } from "@x/test-support";
import { describe, expect, test } from "vitest";

const READERS = { ".npy": loadNpy, ".npz": loadNpz, ".safetensors": loadSafetensors, ".pt": loadTorch };

const readerOf = (name: string): ((source: Source) => Promise<unknown>) => READERS[extname(name)];
const readJson = (name: string) => JSON.parse(readFileSync(fixturePath("files", name), "utf8"));
const loadForeign = (name: string) => readerOf(name)(fixturePath("foreign-files", name));

const { "whole-module.pt": _refused, ...readable } = readJson("expected.json");

describe.each(Object.keys(readable))("%s", (name) => {
  const [read, path] = [readerOf(name), fixturePath("files", name)];
  const bytes = readFileSync(path);

  test("is read from a path, a URL and unaligned bytes, which stay unchanged", async () => {
    const unaligned = new Uint8Array([0, ...bytes]).subarray(1);
    for (const source of [path, pathToFileURL(path), unaligned])
      expectRecorded(await read(source), readable[name], 1e-5, name);
    expect(bytes.equals(unaligned)).toBe(true);
  });

  test("is refused when cut short", async () => {
    for (const length of [0, 1, 7, bytes.length >> 1, bytes.length - 1]) {
      await expect(read(bytes.subarray(0, length))).rejects.toThrow(/empty|cut short|not a whole/);
    }
  });
});

test.each(Object.entries(readJson("metadata.json")))("the metadata of %s", async (name, metadata) => {
  expect(await loadSafetensorsMetadata(fixturePath("files", name))).toEqual(metadata);
});

test("metadata is read even where the tensors cannot be", async () => {
  expect(await loadSafetensorsMetadata(fixturePath("foreign-files", "float8.safetensors"))).toEqual({ k: "v" });
});

test.each(["protocol-2.pt", "protocol-5.pt", "legacy.pt", "deflated.pt", "no-checksums.pt"])("%s", async (name) => {
  const { plain, ...tensors } = await loadTorch(fixturePath("foreign-files", name));
  expect(
    Object.entries(tensors).map(([key, value]) => [key, value.dtype, value.toArray(), value.requiresGrad]),
  ).toEqual([
    [
      "base",
      "float32",
      [
        [0, 1, 2],
        [3, 4, 5],
      ],
      false,
    ],
    ["column", "float32", [1, 4], false],
    [
      "expanded",
      "int64",
      [
        [1, 2],
        [1, 2],
      ],
      false,
    ],
    ["negated", "float32", [-1, -2], false],
    ["empty", "float32", [], false],
    ["parameter", "float32", [1.5], true],
    ["annotated", "float32", [7], false],
  ]);
  expect(Object.entries(plain)).toEqual([
    ["integers", [255, 256, -1, 2 ** 31, 1 - 2 ** 53, 2n ** 70n, -(2n ** 70n)]],
    ["floats", [0.1, Infinity]],
    ["size", [2, 3]],
    ["dtype", "float16"],
    ["device", "cuda:1"],
    ["bytes", [Uint8Array.of(0, 255), Uint8Array.of(), Uint8Array.of(97)]],
    ["set", [3]],
    ["milestones", { 10: 1, 20: 2 }],
    ["__proto__", { polluted: true }],
  ]);
  expect(Object.getPrototypeOf(plain)).toBe(Object.prototype);
  tensors.base.add_(1);
  expect(tensors.column.toArray()).toEqual([2, 5]);
});

test.each(["unsigned.npz", "unsigned.safetensors", "unsigned.pt"])("%s gives int64", async (name) => {
  const upTo = (bits: number) => tensor([0, 2 ** bits - 1], { dtype: "int64" });
  expect(await loadForeign(name)).toEqualObjects({ uint16: upTo(16), uint32: upTo(32), uint64: upTo(53) });
});

test("version 3 of .npy, big-endian and in Fortran order", async () => {
  const loaded = await loadNpy(fixturePath("foreign-files", "version-3.npy"));
  expect([loaded.toArray(), loaded.isContiguous()]).toEqual([
    [
      [1, 2],
      [3, 65535],
    ],
    true,
  ]);
});

test.each([
  ["../files/whole-module.pt", /"torch\.nn\.modules.*state_dict/],
  ["sparse.pt", /kind of tensor.*sparse/],
  ["complex.pt", /kind of tensor.*Complex/],
  ["too-large.npy", /int64 cannot hold/],
  ["objects.npy", /Python objects/],
  ["strings.npy", /the dtype "<U1" \(strings\)/],
  ["complex.npy", /complex numbers/],
  ["structured.npy", /structured arrays/],
  ["float8.safetensors", /tensor "w": the dtype "F8_E4M3"/],
])("%s is refused for what it holds", async (name, message) => {
  await expect(loadForeign(name)).rejects.toThrow(message);
});
