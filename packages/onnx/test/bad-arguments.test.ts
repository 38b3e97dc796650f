import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ones } from "@x/core";
import { Linear } from "@x/nn";
import { exportOnnx, loadOnnx } from "@x/onnx";
import { fixturePath, testBadArguments } from "@x/test-support";
import { afterAll } from "vitest";

const folder = mkdtempSync(join(tmpdir(), "x-onnx-"));
afterAll(() => rmSync(folder, { recursive: true, force: true }));
const [saved, fixture] = [join(folder, "model.onnx"), fixturePath("onnx", "residual.old.onnx")];
const model = await loadOnnx(fixture);
const layer = () => new Linear(2, 2);

// Chance never gets to name a file.
const api = {
  exportOnnx: (...args) => exportOnnx(saved, ...args),
  exportWithOptions: (options) => exportOnnx(saved, layer(), ones([2, 2]), options),
  loadOnnx: (options) => loadOnnx(fixture, options),
  forward: (...args) => model.forward(...args),
  run: (...args) => model.run(...args),
};
testBadArguments("onnx/src", api, { values: [layer] });
