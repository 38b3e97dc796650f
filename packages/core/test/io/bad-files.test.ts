import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { memoryStats } from "@x/core";
import { loadCsv, loadImage } from "@x/core/data";
import { loadNpy, loadNpz, loadSafetensors, loadTorch } from "@x/core/io";
import { fixturePath, temporaryFolder } from "@x/test-support";
import { afterAll, describe, expect, test } from "vitest";
import { latin1, npyFile, npyOfBytes, safetensorsFile, torchFile, zipFile } from "./build-files.js";

// No file here may get what it claims to need.
afterAll(() => expect(memoryStats().peakBytes).toBeLessThan(2 ** 24));

const fixture = (name: string) => readFileSync(fixturePath("files", name));

describe.each([loadSafetensors, loadNpy, loadNpz, loadTorch, loadCsv, loadImage].map((read) => [read.name, read]))(
  "%s",
  (name, read) => {
    test.each([
      ["a Git LFS pointer", latin1("version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 12345\n")],
      ["an HTML page", latin1("\n<!DOCTYPE html><html><body>404, not found</body></html>")],
      ["compressed with gzip", gzipSync(fixture("float32.npy"))],
      ["an HDF5 file", latin1("\x89HDF\r\n\x1a\n\0\0\0\0")],
      ["empty", Buffer.alloc(0)],
    ])("says that a file is %s", async (kind, bytes) => {
      await expect(read(bytes)).rejects.toThrow(`${name}: the file is ${kind}`);
    });

    test("names what is wrong with a source", async () => {
      const folder = temporaryFolder();
      await expect(read(join(folder, "absent"))).rejects.toMatchObject({
        code: "ENOENT",
        message: expect.stringContaining(name),
      });
      await expect(read(folder)).rejects.toThrow("found a folder");
      await expect(read(new URL("http://127.0.0.1/model"))).rejects.toThrow("download the file first");
      await expect(read(undefined)).rejects.toThrow("expected a path, a file URL or a Uint8Array");
    });
  },
);

test.each([
  [loadSafetensors, "checkpoint.pt", "loadTorch"],
  [loadNpz, "checkpoint.pt", "loadTorch"],
  [loadTorch, "dtypes.safetensors", "loadSafetensors"],
  [loadTorch, "stored.npz", "loadNpz"],
  [loadNpz, "float32.npy", "loadNpy"],
])("the wrong reader names the right one (%#)", async (read, name, right) => {
  await expect(read(fixture(name))).rejects.toThrow(`read it with ${right}`);
});

describe("safetensors", () => {
  const bytesAt = (start: number, end: number, shape = [end - start]) => ({
    dtype: "U8",
    shape,
    data_offsets: [start, end],
  });
  const one = JSON.stringify(bytesAt(0, 4));

  test.each([
    [{ a: bytesAt(0, 3), b: bytesAt(2, 4) }, /"b" overlaps/],
    [{ a: bytesAt(0, 1), b: bytesAt(2, 4) }, /gap before tensor "b"/],
    [{ a: bytesAt(0, 3) }, /1 bytes after its last tensor/],
    [{ a: bytesAt(0, 2 ** 40) }, /cut short/],
    [{ a: bytesAt(0, 4, [2 ** 30]) }, /takes 1073741824 bytes, but its offsets are \[0, 4\]/],
    [{ a: bytesAt(0, 4, [2 ** 32, 2 ** 32]) }, /more than 2\^53 elements/],
    [{ a: bytesAt(0, 4, [-2, -2]) }, /whole number of at least 0/],
    [{ a: bytesAt(-4, 0) }, /whole number of at least 0/],
    [{ a: null }, /expected an object/],
    [{ __metadata__: { epoch: 3 } }, /not an object of strings/],
    [`{"a":${one},"\\u0061":${one}}`, /occurs twice/],
    [`{"a":${"[".repeat(1e6)}`, /nests deeper/],
    [`{"a":[${"0,".repeat(1e6)}0]}`, /more than 500000 keys and values/],
    ['{"a":', /not valid JSON/],
  ])("refuses header %#", async (header, message) => {
    await expect(loadSafetensors(safetensorsFile(header, Buffer.alloc(4)))).rejects.toThrow(message);
  });

  test("takes any byte but zero for true", async () => {
    const { a } = await loadSafetensors(
      safetensorsFile({ a: { ...bytesAt(0, 3), dtype: "BOOL" } }, Buffer.of(0, 2, 255)),
    );
    expect([...a.data()]).toEqual([0, 1, 1]);
  });
});

describe(".npy", () => {
  test("a dtype may be given by its name", async () => {
    const file = npyFile("{'descr': 'int16', 'fortran_order': False, 'shape': (1,)}", Buffer.of(1, 1));
    expect((await loadNpy(file)).toArray()).toEqual([257]);
  });

  test.each([
    [npyOfBytes(2 ** 40, Buffer.alloc(4)), /cut short/],
    [npyOfBytes(-1, Buffer.alloc(4)), /whole number/],
    [npyFile("{'descr': '<f4', 'shape': ()}"), /not a dict of descr/],
    [npyFile("{'descr': '<f4', 'fortran_order': False, 'shape': (), 'x': True}"), /not a dict of descr/],
    [npyFile(`{'descr': '<f4', 'fortran_order': False, 'shape': ${"(".repeat(9000)}}`), /not a dict of descr/],
    [latin1("\x93NUMPY\x02\0\xff\xff\xff\xff"), /the limit is 10000/],
    [latin1("\x93NUMPY\x04\0\0\0"), /version 4\.0/],
  ])("refuses file %#", async (bytes, message) => {
    await expect(loadNpy(bytes)).rejects.toThrow(message);
  });

  test("takes the header as other writers spell it", async () => {
    const bytes = npyFile('{ "shape":(1L, 2L) ,"fortran_order" : False,"descr":"i1"}\n', Buffer.of(1, 255));
    expect((await loadNpy(bytes)).toArray()).toEqual([[1, -1]]);
  });
});

describe("zip archives", () => {
  const small = { name: "a.npy", data: npyOfBytes(4) };
  const compressible = { name: "a.npy", data: npyOfBytes(2 ** 20), method: 8 };

  test.each([
    [[small, { ...small, name: "b.npy", claims: { offset: 0 } }], /"b\.npy" overlaps/],
    [[small, small], /occurs twice/],
    [[{ ...small, claims: { offset: 2 ** 31 } }], /cut short/],
    [[{ ...small, claims: { checksum: 1 } }], /checksum does not match/],
    [[{ ...small, method: 8, claims: { flags: 1 } }], /encrypted/],
    [[{ ...small, method: 12 }], /compression method 12/],
    [[{ ...small, method: 8, claims: { size: 2 ** 31 } }], /cannot hold/],
    [[{ ...small, name: "a.txt" }], /not a \.npy file/],
    [[{ ...small, data: npyOfBytes(2 ** 30, Buffer.alloc(4)), method: 8 }], /cut short/],
    [[{ ...compressible, claims: { size: 100 } }], /cut short/],
    [
      [
        {
          ...small,
          data: Buffer.concat([small.data, compressible.data]),
          method: 8,
          claims: { size: 100, checksum: 0 },
        },
      ],
      /longer than declared/,
    ],
  ])("refuses archive %#", async (members, message) => {
    await expect(loadNpz(zipFile(...members))).rejects.toThrow(message);
  });

  test("refuses a bomb by its declared size", async () => {
    const bomb = { name: "a.npy", data: Buffer.alloc(2 ** 20), method: 0 };
    const archive = zipFile({ ...bomb, claims: { size: 2 ** 30 } });
    // The bytes are marked as deflated without being so: the size alone must decide.
    archive.writeUInt16LE(8, archive.lastIndexOf("PK\x01\x02") + 10);
    await expect(loadNpz(archive)).rejects.toThrow(/expand to 1073741824, above the limit of 268435456.*maxBytes/);
  });

  test("maxBytes moves the limit", async () => {
    await expect(loadNpz(zipFile(compressible), { maxBytes: 1000 })).rejects.toThrow("above the limit of 1000");
    expect((await loadNpz(zipFile(compressible), { maxBytes: 2 ** 21 })).a.shape).toEqual([2 ** 20]);
  });
});

describe(".pt", () => {
  const text = (value: string) => `\x8c${String.fromCharCode(value.length)}${value}`;
  const storage = (count: string) => `(${text("storage")}ctorch\nShortStorage\n${text("0")}${text("cpu")}${count}tQ`;
  const view = (count: string, offset: string, size: string, stride: string) =>
    `ctorch._utils\n_rebuild_tensor_v2\n(${storage(count)}${offset}${size}\x85${stride}\x85\x89NtR`;
  const twoShorts = { "data/0": Buffer.of(0, 1, 0, 2) };

  test("follows the file's byte order", async () => {
    const bytes = torchFile(view("K\x02", "K\0", "K\x02", "K\x01"), { ...twoShorts, byteorder: latin1("big") });
    expect((await loadTorch(bytes)).toArray()).toEqual([1, 2]);
  });

  test.each([
    [view("K\x02", "K\x01", "K\x02", "K\x01"), /reaches past its 4 bytes/],
    [view("K\x02", "K\0", "K\x02", "K\x02"), /reaches past its 4 bytes/],
    [view("K\x02", "K\x01", "K\x02", "J\xff\xff\xff\xff"), /strides must be a whole number of at least 0/],
    [view("J\0\0\0\x40", "K\0", "K\x02", "K\x01"), /should have 2147483648 bytes, but has 4/],
    [`]${"\x85".repeat(100_000)}`, /nests deeper than 100/],
    [`(]q\0${"h\0\x85q\0".repeat(200)}t`, /nests deeper than 100/],
    [`]q\0${"h\0\x86q\0".repeat(60)}`, /more than 10000000 values/],
    ["]q\0h\0a", /contains itself/],
    ["N0".repeat(600_000), /more than 1000000 steps/],
    [
      `c_codecs\nencode\nq\0X\0\0\x10\0${"a".repeat(2 ** 20)}\x85q\x01${"h\0h\x01R".repeat(10_000)}`,
      /more than 1000000 steps/,
    ],
    ["X\xff\xff\xff\x7f", /cut short/],
    [`}(K\x01N${text("1")}Nu`, /two keys that both read "1"/],
    ["}}Ns", /an instance of Object as a key; pass/],
    ["ccollections\nOrderedDict\n", /needs the Python object "builtins.type"/],
    [`${text("constructor")})R`, /invalid call/],
    ["h\x07", /nothing is remembered/],
  ])("refuses pickle %#", async (opcodes, message) => {
    await expect(loadTorch(torchFile(opcodes, twoShorts))).rejects.toThrow(message);
  });

  test("runs nothing that the file names", async () => {
    const marker = join(temporaryFolder(), "ran");
    const call = `cos\nsystem\n${text(`touch ${marker}`)}\x85R`;
    await expect(loadTorch(latin1(`\x80\x02${call}.`))).rejects.toThrow("the file is a Python pickle");
    await expect(loadTorch(torchFile(call))).rejects.toThrow('needs the Python object "os.system"');
    expect(existsSync(marker)).toBe(false);
  });

  test("names TorchScript and plain pickles", async () => {
    await expect(loadTorch(torchFile("N", { "constants.pkl": latin1("\x80\x02).") }))).rejects.toThrow(/TorchScript/);
    await expect(loadTorch(latin1("\x80\x04}."))).rejects.toThrow("the file is a Python pickle");
  });
});
