import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { zeros } from "@x/core";
import { loadImage, TableEncoder } from "@x/core/data";
import { Flatten, Linear, Sequential } from "@x/nn";
import { exportOnnx } from "@x/onnx";
import { temporaryFolder } from "@x/test-support";
import { loadPredictor, predict, savePredictor } from "@x/train";
import { expect, test } from "vitest";
import { writeStripes } from "./samples.js";

const newPath = () => join(temporaryFolder(), "model.onnx");
const rows = [
  { size: "$1.50", town: "Oslo" },
  { size: "$4", town: "Rome" },
  { size: "", town: "Lima" },
];
const encoder = TableEncoder.fit(rows);
const width = encoder.features.length;

test("a predictor takes one row, rows and CSV, with columns in any order", async () => {
  const [path, model] = [newPath(), new Linear(width, 2)];
  await savePredictor(path, model, { encoder, classes: ["no", "yes"], label: "sold" });
  const predictor = await loadPredictor(readFileSync(path));
  const expected = predict(model, encoder.encode(rows))
    .softmax(1)
    .toArray()
    .map((shares) => ({
      prediction: shares[1] > 0.5 ? "yes" : "no",
      probability: expect.closeTo(Math.max(...shares), 5),
      probabilities: shares.map((share) => expect.closeTo(share, 5)),
    }));
  expect(predictor).toMatchObject({ label: "sold", classes: ["no", "yes"], input: { kind: "table" } });
  expect(await predictor.predict(rows)).toEqual(expected);
  expect(await predictor.predict(rows[1])).toEqual([expected[1]]);
  expect(await predictor.predict(Buffer.from("Town;id;size\nOslo;1;1,5\nRome;2;4\nLima;3;\n"))).toEqual(expected);
  expect(await predictor.predict([])).toEqual([]);
  await expect(predictor.predict({ town: "Oslo" })).rejects.toThrow('no column "size"');
});

test("a predictor of images scales and prepares them as in training", async () => {
  const [path, model] = [newPath(), new Sequential(new Flatten(), new Linear(16, 1))];
  const [file] = writeStripes(temporaryFolder(), 1);
  const prepare = (images) => images.div(255);
  await savePredictor(path, model, { imageShape: [1, 4, 4], prepare });
  const image = await loadImage(file, { size: 4, channels: 1 });
  const prediction = expect.closeTo(predict(model, image.unsqueeze(0), { prepare }).item(), 5);
  const predictor = await loadPredictor(path);
  expect(await predictor.predict([file, readFileSync(file)])).toEqual([{ prediction }, { prediction }]);
  await expect(predictor.predict(rows)).rejects.toThrow("takes images");
});

test("what is no predictor is refused", async () => {
  const [path, model] = [newPath(), new Linear(width, 2)];
  await expect(savePredictor(path, model, { encoder })).rejects.toThrow("no classes are given");
  await expect(savePredictor(path, model, { classes: ["a", "b"] })).rejects.toThrow("either a TableEncoder");
  for (const [metadata, cause] of [
    [{}, "does not say what it takes"],
    [{ "x.predictor": '{"version":2}' }, "format version 2"],
    [{ "x.predictor": "{" }, "is damaged"],
  ]) {
    await exportOnnx(path, model, zeros([1, width]), { metadata });
    await expect(loadPredictor(path)).rejects.toThrow(cause);
  }
});

test("a predictor of version 1 opens", async () => {
  const predictor = await loadPredictor(
    fileURLToPath(new URL("../../../test-fixtures/train/predictor-v1.onnx", import.meta.url)),
  );
  // Its scores are 1 and 2 times the size, whose mean is 2 and whose deviation is 1.
  expect(await predictor.predict({ size: 3 })).toMatchObject([
    { prediction: "large", probability: expect.closeTo(1 / (1 + Math.exp(-1)), 6) },
  ]);
});
