import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { arange, eye, memoryStats, tensor, zeros } from "@x/core";
import { type LoadedDataset, loadDataset } from "@x/core/data";
import { saveNpz } from "@x/core/io";
import { temporaryFolder } from "@x/test-support";
import { describe, expect, test } from "vitest";
import { idxFile } from "../io/build-files.js";
import { cifarRecord, IDX_FILES, renamed, writeFolder } from "./write-folder.js";

const int64 = (values: number[]) => tensor(values, { dtype: "int64" });

describe("IDX", () => {
  const expected: LoadedDataset = {
    train: { inputs: tensor(Uint8Array.of(1, 2, 3, 4), { shape: [2, 1, 1, 2] }), targets: int64([2, 0]) },
    test: { inputs: tensor(Uint8Array.of(5, 6), { shape: [1, 1, 1, 2] }), targets: int64([1]) },
    classes: ["0", "1", "2"],
  };
  const gzipped = Object.fromEntries(Object.entries(IDX_FILES).map(([name, bytes]) => [`${name}.gz`, gzipSync(bytes)]));

  test.each(
    Object.entries({
      plain: IDX_FILES,
      gzipped,
      "gzipped under plain names": renamed(gzipped, (name) => name.slice(0, -3)),
      "unpacked by a browser": renamed(IDX_FILES, (name) => `${name}.gz`),
      "with dots": renamed(IDX_FILES, (name) => name.replace("-idx", ".idx")),
      prefixed: renamed(gzipped, (name) => `emnist-digits-${name.replace("t10k", "test")}`),
      "in raw": renamed(IDX_FILES, (name) => `raw/${name}`),
      "under torchvision's root": renamed({ ...IDX_FILES, ...gzipped }, (name) => `MNIST/raw/${name}`),
    }),
  )("%s", async (_name, files) => {
    expect(await loadDataset(writeFolder(files))).toEqualObjects(expected);
  });

  test("wider types are big-endian, and classes.txt names the classes", async () => {
    const labels = idxFile([1], [0, 0, 0, 1], 12);
    const folder = writeFolder({
      ...IDX_FILES,
      "t10k-labels-idx1-ubyte": labels,
      "classes.txt": "\ufeffa b\r\nc\r\nd\r\n\r\n",
    });
    expect(await loadDataset(folder)).toEqualObjects({ ...expected, classes: ["a b", "c", "d"] });
  });

  const images = IDX_FILES["t10k-images-idx3-ubyte"];

  test.each([
    [images.subarray(0, -1), /t10k-images-idx3-ubyte: the file is cut short/],
    [Buffer.concat([images, Buffer.of(0)]), /1 more bytes than its header declares/],
    [gzipSync(images).subarray(0, -3), /cut short or damaged/],
    [gzipSync(Buffer.concat([images, Buffer.alloc(2 ** 22)])), /longer than declared/],
    [idxFile([2 ** 31, 28, 28], []), /cut short/],
    [gzipSync(idxFile([2 ** 20, 28, 28], [])), /above the limit/],
    [gzipSync(idxFile([2 ** 17, 28, 28], [])), /cut short/],
    [idxFile([2, 1, 2], [1, 2, 3, 4]), /the test split has 2 inputs but 1 targets/],
    [idxFile([1, 2, 1], [1, 2]), /train samples are \[1, 1, 2\], but test samples are \[1, 2, 1\]/],
    ["<html>", /an HTML page/],
    ["some text", /not an IDX file/],
  ])("a bad file is named (%#)", async (content, message) => {
    await expect(loadDataset(writeFolder({ ...IDX_FILES, "t10k-images-idx3-ubyte": content }))).rejects.toThrow(
      message,
    );
    expect(memoryStats().peakBytes).toBeLessThan(2 ** 24);
  });

  test("a missing file, a single file and several datasets are named", async () => {
    const { "t10k-labels-idx1-ubyte": _, ...three } = IDX_FILES;
    const folder = writeFolder(three);
    await expect(loadDataset(folder)).rejects.toThrow("lacks t10k-labels-idx1-ubyte");
    await expect(loadDataset(join(folder, "train-images-idx3-ubyte"))).rejects.toThrow(`give its folder, ${folder}`);
    await expect(
      loadDataset(writeFolder({ ...IDX_FILES, ...renamed(IDX_FILES, (name) => `k${name}`) })),
    ).rejects.toThrow("several datasets");
  });

  test("the sample of Fashion-MNIST", async () => {
    const {
      train,
      test: held,
      classes,
    } = await loadDataset(new URL("../../../../examples/data/fashion-mnist-sample", import.meta.url));
    expect([train.inputs.shape, held.inputs.shape]).toEqual([
      [6000, 1, 28, 28],
      [1000, 1, 28, 28],
    ]);
    expect(
      train.targets
        .narrow(0, 0, 4)
        .toArray()
        .map((label) => classes[label]),
    ).toEqual(["Ankle boot", "T-shirt/top", "T-shirt/top", "Dress"]);
    expect(train.inputs.select(0, 0).sum().item()).toBe(76247);
  });
});

describe("CIFAR-10", () => {
  const batches = {
    "data_batch_1.bin": Buffer.concat([cifarRecord(3), cifarRecord(9)]),
    "data_batch_2.bin": cifarRecord(0),
    "test_batch.bin": cifarRecord(5),
  };

  test.each(["", "cifar-10-batches-bin/"])("batches in %j", async (inner) => {
    const { train, test: held, classes } = await loadDataset(writeFolder(renamed(batches, (name) => inner + name)));
    expect([train.targets, held.targets]).toEqualObjects([int64([3, 9, 0]), int64([5])]);
    expect(train.inputs).toEqualObjects(
      tensor(Uint8Array.of(10, 20, 30), { shape: [1, 3, 1, 1] }).repeat([3, 1, 32, 32]),
    );
    expect(classes[3]).toBe("cat");
  });

  test.each([
    [{ ...batches, "test_batch.bin": cifarRecord(5).subarray(1) }, /test_batch\.bin: the file is cut short/],
    [{ ...batches, "test_batch.bin": cifarRecord(10) }, /a label is 10; expected class numbers from 0 to 9/],
    [{ "data_batch_1.bin": cifarRecord(0) }, /lacks test_batch\.bin/],
    [{ data_batch_1: "" }, /lacks test_batch$/],
  ])("a bad folder is named (%#)", async (files, message) => {
    await expect(loadDataset(writeFolder(files))).rejects.toThrow(message);
  });
});

describe("Keras archives", () => {
  async function load(x, y, options?: object): Promise<LoadedDataset> {
    const path = join(temporaryFolder(), "data.npz");
    await saveNpz(path, { x_train: x, y_train: y, X_test: x, y_test: y });
    return loadDataset(path, options);
  }
  const pixels = arange(2 * 5 * 6 * 3, { dtype: "uint8" }).reshape([2, 5, 6, 3]);
  const planes = pixels.permute([0, 3, 1, 2]);

  test.each([
    ["channels last", pixels, planes],
    ["channels first", planes, planes],
    ["grey", pixels.select(3, 0), planes.narrow(1, 0, 1)],
    ["rows", eye(2, { dtype: "float64" }), eye(2)],
  ])("inputs with %s", async (_name, stored, inputs) => {
    const split = { inputs, targets: int64([1, 0]) };
    expect(await load(stored, tensor(Uint8Array.of(1, 0)))).toEqualObjects({
      train: split,
      test: split,
      classes: ["0", "1"],
    });
  });

  test("targets may be a column, one-hot, or values to predict", async () => {
    for (const y of [
      tensor([[2], [0]]),
      tensor([
        [0, 0, 1],
        [1, 0, 0],
      ]),
    ])
      expect((await load(pixels, y)).train.targets).toEqualObjects(int64([2, 0]));
    await expect(load(pixels, tensor([0.5, 1]))).rejects.toThrow('set the option task to "regression"');
    const { train, classes } = await load(pixels, tensor([0.5, 1]), { task: "regression" });
    expect([train.targets, classes]).toEqualObjects([tensor([0.5, 1]), []]);
  });

  test("bad labels and missing arrays are named", async () => {
    await expect(load(pixels, int64([-1, 1]))).rejects.toThrow("a label is -1");
    await expect(load(pixels, int64([0, 2 ** 40]))).rejects.toThrow("a label is 1099511627776");
    const path = join(temporaryFolder(), "other.npz");
    await saveNpz(path, { images: zeros([1]) });
    await expect(loadDataset(path)).rejects.toThrow('the archive has "images"');
  });
});

test("an unknown name lists the known ones", async () => {
  await expect(loadDataset("ImageNet")).rejects.toThrow(
    "ImageNet is neither a file, a folder nor one of MNIST, FashionMNIST, CIFAR10",
  );
});
