// Checkpoints as training scripts write them. test-fixtures/training-files/record.py made the files.
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { tensor, zeros } from "@x/core";
import { loadNpz, loadSafetensors, loadTorch } from "@x/core/io";
import { fixturePath, temporaryFolder } from "@x/test-support";
import { describe, expect, test } from "vitest";
import { npyOfBytes, torchFile, zipFile } from "./build-files.js";

const file = (name: string) => fixturePath("training-files", name);
const weight = tensor([[1.5, -2]]);
const grid = (dtype) => tensor([0, 1, 2, 3, 4, 5], { shape: [2, 3], dtype });
const ADVICE = '{ unknown: "placeholder" }';

describe("loadTorch", () => {
  test.each(["plain.pt", "plain-legacy.pt", "plain-protocol-5.pt"])("%s becomes plain data", async (name) => {
    expect(await loadTorch(file(name))).toEqual({
      weight,
      scalars: [0.1, 1.5, -0.25, -3, 2n ** 64n - 1n, true],
      strings: ["né😀", "", Uint8Array.of(97, 98)],
      arrays: [
        grid("float32"),
        grid("int16"),
        tensor([0, 2, 3, 5], { shape: [2, 2], dtype: "int64" }),
        zeros([0, 2], { dtype: "float64" }),
        tensor(7, { dtype: "int64" }),
      ],
      names: [
        ["cat", "bird"],
        ["", "dog"],
      ],
      objects: [null, { a: 1 }],
      dtype: "float32",
      args: { lr: 0.5, inner: { depth: 2 }, none: {} },
      paths: ["/data/../run 1", "C:\\runs\\a", "."],
      history: { loss: [2, 1] },
      recent: [1, 2],
      version: "2.13.0",
      keys: { '[0,"a"]': 1, "[1,[2.5,null]]": 2, 3: 3, raw: 4 },
    });
  });

  test.each(["strays.pt", "strays-legacy.pt"])("%s loads only with placeholders", async (name) => {
    await expect(loadTorch(file(name))).rejects.toThrow(ADVICE);
    expect(await loadTorch(file(name), { unknown: "placeholder" })).toEqual({
      config: { placeholder: "__main__.Config" },
      settings: { placeholder: "__main__.Settings" },
      steps: { placeholder: "__main__.Steps" },
      class: { placeholder: "torch.nn.modules.activation.ReLU" },
      date: { placeholder: "datetime.date" },
      complex: { placeholder: "torch.ComplexFloatStorage" },
      complexArray: { placeholder: "numpy.ndarray of c8" },
      sparse: { placeholder: "torch._utils._rebuild_sparse_tensor" },
      net: { placeholder: "__main__.Net" },
      keys: { "<__main__.Color #0>": 1, "<key #1>": 2, 1: 3, "<1 #3>": 4 },
      weight,
    });
  });

  test.each(["model.pt", "model-legacy.pt"])("the whole model in %s is told to use its state", async (name) => {
    for (const unknown of ["error", "placeholder"]) {
      await expect(loadTorch(file(name), { unknown })).rejects.toThrow(/"__main__.Net".*state_dict\(\) instead$/);
    }
  });

  test("a class that is only named, and a call whose result is dropped, are refused too", async () => {
    for (const opcodes of ["]cmy\nClass\na", "cos\nsystem\n)R0N"]) {
      await expect(loadTorch(torchFile(opcodes))).rejects.toThrow(ADVICE);
    }
    await expect(loadTorch(file("plain.pt"), { unknown: "skip" })).rejects.toThrow(/unknown must be/);
  });

  test("a small file cannot stand for a huge array", async () => {
    const array = (shape: string, code: string, data: string) =>
      `cnumpy.core.multiarray\n_reconstruct\n)R(K\x01(${shape}tcnumpy\ndtype\nU\x02${code}\x85R\x89${data}tb`;
    const billion = "J\x00\xca\x9a\x3b";
    await expect(loadTorch(torchFile(array(`${billion}K\0`, "O8", "]")))).rejects.toThrow(/steps/);
    await expect(loadTorch(torchFile(array(billion, "U0", "U\0")))).rejects.toThrow(/steps/);
    await expect(loadTorch(torchFile(array(billion, "f4", "U\0")))).rejects.toThrow(/4 bytes for each element/);
  });
});

describe("only", () => {
  test.each([
    ["mixed.npz", loadNpz, { x: grid("int64") }],
    ["mixed.safetensors", loadSafetensors, { weight }],
  ])("reads the rest of %s", async (name, load, expected) => {
    await expect(load(file(name))).rejects.toThrow(/not supported; pass { only: \[names\] } to read the others$/);
    expect(await load(file(name), { only: Object.keys(expected) })).toEqual(expected);
    expect(await load(file(name), { only: [] })).toEqual({});
    await expect(load(file(name), { only: ["absent"] })).rejects.toThrow(/no tensor named "absent"; it holds "/);
    await expect(load(file(name), { only: "x" })).rejects.toThrow("only must be an array of names");
  });

  test("passes over other files and large members of an archive", async () => {
    const archive = zipFile(
      { name: "notes.txt", data: Buffer.from("hello") },
      { name: "large.npy", data: npyOfBytes(5000) },
      { name: "small.npy", data: npyOfBytes(1) },
    );
    await expect(loadNpz(archive)).rejects.toThrow(/notes.txt.*only/);
    expect(Object.keys(await loadNpz(archive, { only: ["small"], maxBytes: 1000 }))).toEqual(["small"]);
  });
});

describe("an index of shards", () => {
  const index = file("model.safetensors.index.json");

  function beside(shards: object): string {
    const folder = temporaryFolder();
    copyFileSync(file("model-1.safetensors"), join(folder, "one"));
    writeFileSync(join(folder, "index.json"), JSON.stringify({ weight_map: shards }));
    return join(folder, "index.json");
  }

  test("gives the tensors in its own order, and opens only the shards that are needed", async () => {
    const expected = Object.entries({ a: weight, b: weight.mul(2), c: weight.mul(3) });
    expect(Object.entries(await loadSafetensors(index))).toEqual(expected);
    expect(await loadSafetensors(beside({ a: "one", b: "absent" }), { only: ["a"] })).toEqual({ a: weight });
  });

  test.each(["../one", "sub/one", "..\\one", file("model-1.safetensors"), "..", "", 1])(
    "cannot name %j",
    async (shard) => {
      await expect(loadSafetensors(beside({ a: shard }))).rejects.toThrow("not a file of its own folder");
    },
  );

  test("says what is missing", async () => {
    await expect(loadSafetensors(beside({ a: "two" }))).rejects.toMatchObject({ code: "ENOENT" });
    await expect(loadSafetensors(beside({ b: "one" }))).rejects.toThrow(/one: the file has no tensor named "b"/);
    await expect(loadSafetensors(readFileSync(index))).rejects.toThrow("give its path");
    await expect(loadSafetensors(Buffer.from('{"layers": 2}'))).rejects.toThrow("lacks a weight_map");
  });
});
