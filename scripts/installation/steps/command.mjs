import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { ROOT } from "../../workspace.mjs";
import { App } from "../app.mjs";
import { run } from "../commands.mjs";

const { PNG } = createRequire(join(ROOT, "packages/train/package.json"))("pngjs");
const SAMPLES = 40;
const isLight = (sample) => sample % 2 === 0;
const shadeOf = (sample) => (isLight(sample) ? "light" : "dark");
const levelOf = (sample) => (isLight(sample) ? 200 : 20) + sample;

function writeData(app) {
  const samples = [...Array(SAMPLES).keys()];
  const rows = samples.map((sample) => `${shadeOf(sample)}-${sample},${levelOf(sample)}%,${shadeOf(sample)}`);
  app.write("table.csv", ["id,level,label", ...rows].join("\n"));
  for (const sample of samples) {
    const png = new PNG({ width: 8, height: 8 });
    png.data.fill(Buffer.from([levelOf(sample), levelOf(sample), levelOf(sample), 255]));
    app.write(`photos/${shadeOf(sample)}/${sample}.png`, PNG.sync.write(png));
  }
}

/** The installed command `x` trains and predicts, on both kinds of data and by both methods. */
export async function command(context) {
  const app = new App(context);
  await app.pnpm(["add", "--ignore-scripts", "@x/train"]);
  writeData(app);
  const x = (...args) => run(app.path("node_modules/.bin/x"), args, { cwd: app.folder });
  for (const data of ["table.csv", "photos"]) {
    for (const method of ["backprop", "ff"]) {
      const out = `${data}-${method}`;
      await x("train", data, "--method", method, "--epochs", "30", "--out", out);
      assert(existsSync(app.path(out, "report.html")));
      const [, ...lines] = (await x("predict", join(out, "model.onnx"), data)).trim().split("\n");
      const right = lines.map((line) => line.split(",")).filter(([name, prediction]) => name.includes(prediction));
      assert.equal(right.length, SAMPLES, `${out} predicted:\n${lines.join("\n")}`);
    }
  }
  return "a table and a folder of images, by both methods";
}
