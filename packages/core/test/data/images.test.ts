import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import { arange, cat, stack } from "@x/core";
import { DataLoader, loadDataset, loadImage, openImageFolder, Resize } from "@x/core/data";
import { loadNpz } from "@x/core/io";
import { loadSharp } from "@x/native/images";
import { fixturePath } from "@x/test-support";
import { expect, onTestFinished, test, vi } from "vitest";
import { renamed, writeFolder } from "./write-folder.js";

const image = (name: string) => readFileSync(fixturePath("images", name));
const pillow = await loadNpz(image("expected.npz"));

/** PNG is exact but for rounding. JPEG decoders differ by a few levels, and more where colour is subsampled. */
function tolerance(name: string): number {
  if (name.includes(".jpg")) return name === "subsampled.jpg" ? 16 : 4;
  return /alpha| /.test(name) ? 1 : 0;
}

test.each(Object.keys(pillow))("%s is what Pillow reads", async (key) => {
  const [name, , variant] = key.split(" ");
  const options = variant === "grey" ? { channels: 1 } : { size: variant?.split("x").map(Number) };
  const loaded = await loadImage(image(name), { ...options, depth: 8 });
  expect([loaded.dtype, loaded.shape, loaded.isContiguous()]).toEqual(["uint8", pillow[key].shape, true]);
  expect(loaded.to("int32").sub(pillow[key]).abs().amax().item()).toBeLessThanOrEqual(tolerance(key));
});

test("grey is repeated for three channels, and bytes after a PNG are ignored", async () => {
  const loaded = await loadImage(Buffer.concat([image("grey.png"), Buffer.from("\n")]), { channels: 3 });
  expect(loaded).toEqualObjects(pillow["grey.png"].repeat([3, 1, 1]));
});

test("stray bytes between the segments of a JPEG file are passed over", async () => {
  const bytes = image("baseline.jpg");
  const tables = bytes.indexOf(Buffer.of(0xff, 0xdb));
  const padded = Buffer.concat([bytes.subarray(0, tables), Buffer.of(0, 7, 0xff, 0), bytes.subarray(tables)]);
  expect(await loadImage(padded)).toEqualObjects(await loadImage(bytes));
});

function withHeight(height: number): Buffer {
  const bytes = image("rgb.png");
  bytes.writeUInt32BE(height, 20);
  bytes.writeUInt32BE(crc32(bytes.subarray(12, 29)), 29);
  return bytes;
}

test.each([
  [withHeight(2 ** 23), {}, /18×8388608 pixels/],
  [image("rgb.png"), { maxPixels: 200 }, /18×13 pixels has more than 200; see the option maxPixels/],
  [withHeight(14), {}, /data is damaged/],
  [image("rgb.png").subarray(0, 400), {}, /data is damaged/],
  [image("baseline.jpg").subarray(0, -40), {}, /data is damaged/],
  [Buffer.from("GIF89a......"), {}, /header is damaged/],
  [Buffer.from("BM....\0\0\0\0"), {}, /HEIC or BMP image, which cannot be read/],
  [Buffer.from('<svg xmlns="http://www.w3.org/2000/svg" width="2" height="2"/>'), {}, /not a PNG, JPEG/],
  [image("rgb.png"), { channels: 4 }, /channels must be one of 1, 3/],
  [image("rgb.png"), { size: [3, 28, 28] }, /size must be \[height, width\]/],
])("a bad image or option is named (%#)", async (bytes, options, message) => {
  await expect(loadImage(bytes, options)).rejects.toThrow(message);
});

const MIXED = {
  ".DS_Store": "",
  "notes.txt": "",
  "empty/readme.txt": "",
  "__MACOSX/a.png": "",
  "cat/._a.png": "",
  "cat/Thumbs.db": "",
  "cat/a.PNG": image("alpha.png"),
  "cat/deeper/b.JPEG": image("orientation-6.jpg"),
  "train/c.png": image("palette.png"),
  "train/d.jpg": image("grey.png"),
};

test("a folder of mixed images gives what loadImage does, at the commonest size", async () => {
  const folder = writeFolder(MIXED);
  symlinkSync(join(folder, "cat"), join(folder, "cat", "loop"));
  const { train, classes } = await loadDataset(folder, { testFraction: 0 });
  expect([classes, train.inputs.shape]).toEqual([
    ["cat", "train"],
    [4, 3, 13, 18],
  ]);
  for (const [name, bytes] of Object.entries(MIXED).slice(-4)) {
    const matches = train.inputs
      .eq(await loadImage(bytes, { size: [13, 18], channels: 3 }))
      .flatten(1)
      .all(1);
    expect(train.targets.maskedSelect(matches).toArray()).toEqual([classes.indexOf(name.split("/")[0])]);
  }
});

test("size, channels and testFraction apply", async () => {
  const { train, test: held } = await loadDataset(writeFolder(MIXED), { size: 8, channels: 1, testFraction: 0.5 });
  expect([train.inputs.shape, held.inputs.shape, held.targets.sum().item()]).toEqual([[2, 1, 8, 8], [2, 1, 8, 8], 1]);
});

test.each(["test", "Val"])("train and %s folders are the splits, and grey files give one channel", async (name) => {
  const files = { "10/a.png": image("grey.png"), "9/b.png": image("palette-grey.png") };
  const folder = writeFolder({
    ...renamed(files, (path) => `train/${path}`),
    [`${name}/10/c.png`]: image("one-bit.png"),
  });
  const { train, test: held, classes } = await loadDataset(folder);
  expect([classes, train.targets.toArray(), held.targets.toArray()]).toEqual([["9", "10"], [0, 1], [1]]);
  expect(held.inputs).toEqualObjects(stack([pillow["one-bit.png"]]));
});

test.each([
  [{ "a/1.png": image("rgb.png"), "a/2.png": "<html>" }, /2\.png: the file is an HTML page/],
  [{ "a/1.png": image("rgb.png"), "a/2.webp": "RIFF....WEBP" }, /2\.webp: .*header is damaged.*skipDamaged/],
  [{ "train/a/1.png": image("rgb.png"), "test/b/1.png": image("rgb.png") }, /classes that train lacks: "b"/],
  [{ "1.png": image("rgb.png") }, /subfolders of images, one a class; it holds "1\.png"/],
])("a bad folder is named (%#)", async (files, message) => {
  await expect(loadDataset(writeFolder(files))).rejects.toThrow(message);
});

const sharp = await loadSharp();

function spyOnWarnings() {
  const spy = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  onTestFinished(() => spy.mockRestore());
  return () => spy.mock.calls.map(([message]) => message);
}

test.each([
  ["webp", { lossless: true }],
  ["tiff", { compression: "lzw" }],
  ["avif", { lossless: true }],
  ["gif", { dither: 0 }],
])("a %s file gives its pixels", async (format, options) => {
  const bytes = await sharp(image("palette.png")).toFormat(format, options).toBuffer();
  expect((await loadImage(bytes)).to("int32").sub(pillow["palette.png"]).abs().amax().item()).toBeLessThanOrEqual(2);
});

test("a JPEG file that lacks only its last marker loads", async () => {
  expect(await loadImage(image("baseline.jpg").subarray(0, -2))).toEqualObjects(await loadImage(image("baseline.jpg")));
});

test("16-bit levels are kept on request, and never cut without a word", async () => {
  const levels = Uint16Array.of(0, 1, 300, 40_000, 65_534, 65_535);
  const mask = await sharp(levels, { raw: { width: 3, height: 2, channels: 1 } })
    .pipelineColourspace("grey16")
    .toColourspace("grey16")
    .png()
    .toBuffer();
  const warnings = spyOnWarnings();
  expect([...(await loadImage(mask, { depth: 16 })).data()]).toEqual([...levels]);
  expect([...(await loadImage(mask, { depth: 8 })).data()]).toEqual([0, 0, 1, 156, 255, 255]);
  expect(await loadImage(image("grey.png"), { depth: 16 })).toEqualObjects(pillow["grey.png"].to("int32").mul(257));
  expect(warnings()).toEqual([]);
  await loadImage(mask);
  expect(warnings()).toEqual([expect.stringContaining("16-bit")]);
});

test.each([1, 6])("a large image in orientation %i shrinks as a small one does", async (orientation) => {
  const wave = (length: number, period: number) => arange(length).div(period).sin().mul(60);
  const levels = wave(400, 19).unsqueeze(1).add(wave(600, 31)).add(128).to("uint8").data();
  const bytes = await sharp(levels, { raw: { width: 600, height: 400, channels: 1 } })
    .withMetadata({ orientation })
    .png()
    .toBuffer();
  const expected = new Resize([40, 50]).forward((await loadImage(bytes)).unsqueeze(0)).squeeze(0);
  const difference = (await loadImage(bytes, { size: [40, 50] })).to("float32").sub(expected).abs();
  expect(difference.mean().item()).toBeLessThan(1);
});

test("a lazy folder gives the images and splits of loadDataset, and opens a file only when it is asked for", async () => {
  const folder = writeFolder(MIXED);
  const options = { size: 8, channels: 3, testFraction: 0.5 };
  const [lazy, whole] = await Promise.all([openImageFolder(folder, options), loadDataset(folder, options)]);
  for (const split of ["train", "test"]) {
    const batches = [];
    for await (const batch of new DataLoader(lazy[split])) batches.push(batch);
    expect([0, 1].map((field) => cat(batches.map((batch) => batch[field])))).toEqualObjects([
      whole[split].inputs,
      whole[split].targets,
    ]);
  }
  writeFileSync(lazy.train.paths[0], "spoiled");
  await expect(lazy.train.get(0)).rejects.toThrow(lazy.train.paths[0]);
});

test("skipDamaged leaves a file out, and names it once", async () => {
  const folder = writeFolder({ ...MIXED, "cat/cut.jpg": image("baseline.jpg").subarray(0, -40), "cat/empty.png": "" });
  const warnings = spyOnWarnings();
  const { train } = await openImageFolder(folder, { skipDamaged: true, testFraction: 0 });
  const sizes = [];
  for (let pass = 0; pass < 2; pass++)
    for await (const [images] of new DataLoader(train, { batchSize: 6 })) sizes.push(images.shape[0]);
  expect(sizes).toEqual([4, 4]);
  expect(warnings()).toEqual([expect.stringContaining("empty.png"), expect.stringContaining("cut.jpg")]);
  expect((await loadDataset(folder, { skipDamaged: true, testFraction: 0 })).train.targets.numel()).toBe(4);
});
