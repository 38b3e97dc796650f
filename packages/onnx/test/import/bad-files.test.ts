// X_TEST_SEED and X_FUZZ_RUNS make a longer search of the last test.
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { memoryStats, ones, tensor, zeros } from "@x/core";
import { loadNpz, loadSafetensors, loadTorch } from "@x/core/io";
import { loadOnnx } from "@x/onnx";
import { fixturePath, fuzzReader, temporaryFolder } from "@x/test-support";
import { describe, expect, test } from "vitest";
import { file, graph, node } from "../files.js";

const X = { inputs: { x: zeros([]) } };
const RESIDUAL = readFileSync(fixturePath("onnx", "residual.old.onnx"));
const holding = (message: object) => file([node("y = Identity(w)")], { weights: { w: message } });
const bytes = (...values: number[]) => tensor(values, { dtype: "uint8" });

test("one error lists all that is not supported, with its nodes", async () => {
  const nodes = [
    node("a = Det(x)", {}, { name: "first" }),
    node("b = Det(a)"),
    node("c = Relu(b)", { colour: 1 }),
    node("d = Gelu(c)", {}, { domain: "com.example" }),
    node("e = Pad(d, x)", { mode: "mirror" }),
    node("f = Cast(e)", { to: 8 }),
    node("g, h = Abs(f)"),
  ];
  await expect(loadOnnx(file(nodes, X))).rejects.toThrow(`loadOnnx: the model uses what is not supported:
  - the operator "Det", in the Det node "first", the Det node "b"
  - the attribute "colour", in the Relu node "c"
  - the operator "com.example.Gelu", in the Gelu node "d"
  - mode "mirror", in the Pad node "e"
  - the data type string, in the Cast node "f"
  - having 2 outputs, in the Abs node "g"`);
});

function nested(depth: number) {
  const branch = { graph: graph([node("y = Identity(x)")]) };
  return node("y = If(x)", {
    then_branch: depth ? { graph: graph([nested(depth - 1)]) } : branch,
    else_branch: branch,
  });
}

test.each([
  ["a cycle", file([node("a = Relu(b)"), node("b = Add(a, x)")], X), "has a cycle through"],
  ["a name that nothing defines", file([node("y = Relu(z)")], X), 'needs the value "z", which nothing defines'],
  ["a name with two values", file([node("y = Relu(x)"), node("y = Abs(x)")], X), '"y" is defined twice'],
  ["a missing input", file([node("y = Add(x)")], X), "lacks its input b"],
  ["a surplus input", file([node("y = Relu(x, x)")], X), "takes at most 1"],
  ["a missing attribute", file([node("y = Concat(x)")], X), "lacks the attribute axis"],
  ["an attribute of another type", file([node("y = Elu(x)", { alpha: 2 })], X), "needs alpha to be of the type float"],
  ["an old operator set", file([node("y = Relu(x)")], { ...X, opset: 6 }), "operator set 6 is not supported"],
  ["a future operator set", file([node("y = Relu(x)")], { ...X, opset: 99 }), "operator set 99 is not supported"],
  ["deep nesting", file([nested(30)], X), "nests more than 64"],
  ["endless fields", Buffer.alloc(2_100_000, "\x08\x01"), "more than 500000 fields"],
  ["endless messages", Buffer.alloc(300_000, "\x42\x00"), "more than 100000 nodes"],
  ["a length past the end", Buffer.from("\x08\x08\x3a\xff\xff\xff\xff\x7f", "latin1"), "cut short"],
  ["a vast tensor", holding({ dims: [2 ** 20, 2 ** 20], dataType: 1, rawData: ones([2]) }), "but holds 8 bytes"],
  ["a vast list", holding({ dims: [2 ** 40], dataType: 7, int64Data: [bytes(1)] }), "but holds 1 bytes"],
  ["a long list", holding({ dims: [1], dataType: 7, int64Data: [bytes(1, 2)] }), "it lists 2 elements"],
  ["a negative size", holding({ dims: [-1], dataType: 1 }), 'the tensor "w": its shape'],
  ["nothing", Buffer.alloc(0), "the file is empty"],
  ["an archive", readFileSync(fixturePath("onnx", "residual.npz")), "read it with loadNpz"],
  ["a Git LFS pointer", Buffer.from("version https://git-lfs.github.com/spec/v1\n"), "git lfs pull"],
])("a file with %s is refused", async (_, source, message) => {
  await expect(loadOnnx(source)).rejects.toThrow(message);
  expect(memoryStats().peakBytes).toBeLessThan(2 ** 26);
});

test("a file that is cut anywhere is refused", async () => {
  for (let length = RESIDUAL.length - 1; length > 0; length -= length > RESIDUAL.length - 20 ? 1 : 97) {
    await expect(loadOnnx(RESIDUAL.subarray(0, length))).rejects.toThrow(/cut short|damaged/);
  }
});

test("a long chain of nodes in reverse order runs", async () => {
  const nodes = Array.from({ length: 20_000 }, (_, index) => node(`v${index + 1} = Neg(${index ? `v${index}` : "x"})`));
  const model = await loadOnnx(file(nodes.reverse(), { ...X, outputs: ["v20000"] }));
  expect(model.forward(tensor([3])).toArray()).toEqual([3]);
});

test.each([
  [{ dims: [2], dataType: 1, floatData: [tensor([1.5]), tensor([-2])] }, [1.5, -2]],
  [{ dims: [2], dataType: 3, int32Data: [bytes(5, ...Array(9).fill(255), 1)] }, [5, -1]],
  [{ dims: [1], dataType: 10, int32Data: [bytes(0x80, 0x78)] }, [1]],
  [{ dims: [2], dataType: 9, int32Data: [bytes(0, 1)] }, [false, true]],
  [{ dims: [], dataType: 7, int64Data: [bytes(0xac, 2)] }, 300],
])("elements that are listed, not raw, are read: %j", async (message, values) => {
  expect((await loadOnnx(holding(message))).forward().toArray()).toEqual(values);
});

test.each([loadSafetensors, loadNpz, loadTorch])("another reader names an ONNX file", async (read) => {
  await expect(read(RESIDUAL)).rejects.toThrow("an ONNX model; read it with loadOnnx");
});

describe("external data", () => {
  const external = (entries: object) => ({
    dims: [2],
    dataType: 1,
    dataLocation: 1,
    externalData: Object.entries(entries).map(([key, value]) => ({ key, value: String(value) })),
  });

  /** A model in a folder that has `data/weights`, and `link` to a file outside. */
  function place(make: (outside: string) => Buffer): string {
    const root = temporaryFolder();
    mkdirSync(join(root, "model/data"), { recursive: true });
    for (const name of ["outside", "model/data/weights"]) writeFileSync(join(root, name), new Float32Array([1, 2, 3]));
    symlinkSync(join(root, "outside"), join(root, "model/link"));
    writeFileSync(join(root, "model/model.onnx"), make(join(root, "outside")));
    return join(root, "model/model.onnx");
  }

  test("is read from inside the model's folder, and not for a model in memory", async () => {
    const path = place(() => holding(external({ location: "data/weights", offset: 4 })));
    expect((await loadOnnx(path)).forward().toArray()).toEqual([2, 3]);
    await expect(loadOnnx(readFileSync(path))).rejects.toThrow("load the model by its path");
  });

  test.each([
    [() => ({ location: "../outside" }), "outside the model's folder"],
    [(outside) => ({ location: outside }), "outside the model's folder"],
    [() => ({ location: "link" }), "outside the model's folder"],
    [() => ({ location: "data" }), "is not a file"],
    [() => ({ location: "absent" }), "keep it beside the model"],
    [() => ({ location: "data/weights", offset: 8 }), "is cut short"],
    [() => ({ location: "data/weights", offset: -4 }), "not a count of bytes"],
    [() => ({ location: "data/weights", length: 12 }), "needs 8 bytes"],
  ])("is refused: %s", async (entries, message) => {
    await expect(loadOnnx(place((outside) => holding(external(entries(outside)))))).rejects.toThrow(message);
  });

  test("cannot be multiplied by naming it many times", async () => {
    const weights = Object.fromEntries([..."abcdefg"].map((name) => [name, external({ location: "data/weights" })]));
    const path = place(() => file([node(`y = Sum(${Object.keys(weights)})`)], { weights }));
    await expect(loadOnnx(path)).rejects.toThrow("more than 4 times its size");
  });
});

test.each(["residual.old", "encoder.old", "recurrent.new"])("damage to %s gives a model or a clear error", (name) =>
  fuzzReader(readFileSync(fixturePath("onnx", `${name}.onnx`)), async (source) => (await loadOnnx(source)).stateDict()),
);
