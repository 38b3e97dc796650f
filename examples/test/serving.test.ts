import { readFileSync } from "node:fs";
import { join } from "node:path";
import { noGrad, tensor } from "@x/core";
import { loadImage } from "@x/core/data";
import { AvgPool2d, Flatten, Linear, Sequential } from "@x/nn";
import { afterAll, expect, test } from "vitest";
import { serveClassifier } from "../dist/serving/server.js";
import { ROOT } from "./run-node.js";

const model = new Sequential(new AvgPool2d(56), new Flatten(), new Linear(48, 7));
const { url, close } = await serveClassifier(model, 0);
afterAll(close);

const image = readFileSync(join(ROOT, "test-fixtures/images/rgb.png"));
const post = (body) => fetch(`${url}/classify`, { method: "POST", body });

test("concurrent requests get the eager model's answer", async () => {
  const [mean, deviation] = [tensor([0.485, 0.456, 0.406]), tensor([0.229, 0.224, 0.225])].map((x) =>
    x.view([3, 1, 1]),
  );
  const pixels = (await loadImage(image, { size: 224, channels: 3 })).div(255).sub(mean).div(deviation);
  const best = noGrad(() => model.forward(pixels.unsqueeze(0)).squeeze(0).softmax(0).topk(5));
  for (const response of await Promise.all([1, 2, 3, 4].map(() => post(image)))) {
    const { classes, probabilities } = await response.json();
    expect(classes).toEqual(best.indices.toArray());
    expect(tensor(probabilities)).toBeAllclose(best.values, { atol: 1e-5 });
  }
});

test("a bad request is told its fault, and the server stays healthy", async () => {
  const notAnImage = await post("hello");
  expect([notAnImage.status, (await notAnImage.json()).error]).toEqual([400, expect.stringMatching(/not a PNG/)]);
  expect((await post(new Uint8Array(2 ** 24 + 1))).status).toBe(413);
  expect((await fetch(`${url}/other`)).status).toBe(404);
  expect(await (await fetch(`${url}/health`)).json()).toEqual({ open: 0 });
});
