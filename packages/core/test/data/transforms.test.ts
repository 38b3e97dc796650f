import { arange, Generator, ones, randint, type Tensor, tensor } from "@x/core";
import * as data from "@x/core/data";
import fc from "fast-check";
import { expect, test } from "vitest";

const photos = (seed: number, count = 6) =>
  randint(0, 256, [count, 3, 7, 9], { dtype: "uint8", generator: new Generator(seed) });
/** Each pixel holds its own position, from 1. */
const numbered = (count: number) => arange(1, 64, { dtype: "float32" }).view([1, 1, 7, 9]).repeat([count, 1, 1, 1]);

test.each<[string, (generator: Generator) => data.Transform]>([
  ["RandomCrop", (generator) => new data.RandomCrop([7, 9], { padding: 2, generator })],
  ["RandomResizedCrop", (generator) => new data.RandomResizedCrop([7, 9], { generator })],
  ["RandomHorizontalFlip", (generator) => new data.RandomHorizontalFlip({ generator })],
  ["RandomVerticalFlip", (generator) => new data.RandomVerticalFlip({ generator })],
  ["RandomErasing", (generator) => new data.RandomErasing({ generator })],
  [
    "ColorJitter",
    (generator) => new data.ColorJitter({ brightness: 0.3, contrast: 0.3, saturation: 0.3, hue: 0.2, generator }),
  ],
])("%s follows its seed, treats each image apart, and does to bytes what it does to floats", (_, make) => {
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const copies = photos(seed, 1).repeat([40, 1, 1, 1]);
      const result = make(new Generator(seed)).forward(copies);
      const floats = make(new Generator(seed)).forward(copies.div(255));
      expect([result.dtype, result.shape]).toEqual(["uint8", copies.shape]);
      expect(floats.mul(255).sub(result).abs().amax().item()).toBeLessThan(0.501);
      expect(result.unique({ dim: 0 }).shape[0]).toBeGreaterThan(1);
      expect(copies.unique({ dim: 0 }).shape[0]).toBe(1);
    }),
    { numRuns: 5 },
  );
});

test("crops are windows of the image, and reach every place", () => {
  const crops = new data.RandomCrop([6, 7], { generator: new Generator(1) }).forward(numbered(100)).flatten(1);
  const corners = crops.narrow(1, 0, 1);
  expect(corners.unique().toArray()).toEqual([1, 2, 3, 10, 11, 12]);
  expect(crops.sub(corners).unique({ dim: 0 })).toEqualObjects(
    numbered(1).narrow(2, 0, 6).narrow(3, 0, 7).sub(1).flatten(1),
  );
  expect(new data.CenterCrop([1, 3]).forward(numbered(1)).flatten().toArray()).toEqual([31, 32, 33]);
  expect(() => new data.RandomCrop(8).forward(numbered(1))).toThrow("does not fit");
});

test("a resized crop of everything is a resize, and certain flips mirror", () => {
  const images = photos(1).div(255);
  const whole = new data.RandomResizedCrop([4, 13], { scale: [1, 1], ratio: [9 / 7, 9 / 7] });
  expect(whole.forward(images)).toBeAllclose(new data.Resize([4, 13]).forward(images), { atol: 1e-6 });
  const flips = new data.Compose(new data.RandomHorizontalFlip({ p: 1 }), new data.RandomVerticalFlip({ p: 0 }));
  expect(flips.forward(images)).toEqualObjects(images.flip(3));
});

test("turning the hue keeps each pixel's largest and smallest level, and a tiny turn changes nothing", () => {
  const images = photos(2).div(255);
  const ends = (batch: Tensor) => [batch.amax(1), batch.amin(1)];
  const turned = new data.ColorJitter({ hue: 0.5 }).forward(images);
  expect(ends(turned)).toBeAllclose(ends(images), { atol: 1e-6 });
  expect(turned.allclose(images, { atol: 0.01 })).toBe(false);
  expect(new data.ColorJitter({ hue: 1e-7 }).forward(images)).toBeAllclose(images, { atol: 1e-5 });
});

test("Normalize scales bytes and standardises each channel", () => {
  const pixel = tensor([255, 51, 0], { shape: [1, 3, 1, 1], dtype: "uint8" });
  expect(new data.Normalize([0.5, 0.1, 0], 0.5).forward(pixel).flatten()).toBeAllclose(tensor([1, 0.2, 0]));
  expect(() => new data.Normalize([0, 0], 1).forward(pixel)).toThrow("2 values do not fit images of 3 channels");
});

test.each([data.MixUp, data.CutMix])("%o mixes the classes as it mixes the pixels", (Mixing) => {
  const classes = tensor([0, 1, 0, 1, 1, 0], { dtype: "int64" });
  const images = ones([6, 1, 7, 9]).mul(classes.view([6, 1, 1, 1]));
  const [mixed, targets] = new Mixing(2, { generator: new Generator(3) }).forward(images, classes);
  expect(targets.select(1, 1)).toBeAllclose(mixed.mean([1, 2, 3]), { atol: 1e-6 });
  expect(targets.sum(1)).toBeAllclose(ones([6]));
  expect(mixed.equal(images)).toBe(false);
  expect(() => new Mixing(1).forward(images, classes)).toThrow("outside [0, 1)");
});
