import { spawn } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { tensor } from "@x/core";
import { loadModel } from "@x/ff";
import { fixturePath, temporaryFolder } from "@x/test-support";
import { chromium } from "playwright-core";
import { expect, onTestFinished, test } from "vitest";
import { ROOT } from "./run-node.js";

const executablePath = process.env.PATH.split(delimiter)
  .flatMap((folder) => ["chromium", "chromium-browser"].map((name) => join(folder, name)))
  .find(existsSync);
const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-proxy-server",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

/** Starts the example, and gives the address at which it serves its page. */
async function startExample(out: string): Promise<string> {
  const args = [join(ROOT, "examples/dist/onnx-browser.js"), "--epochs", "1", "--out", out, "--serve", "0"];
  const example = spawn(process.execPath, args, { stdio: ["ignore", "pipe", "inherit"] });
  onTestFinished(() => void example.kill());
  for await (const line of createInterface(example.stdout)) {
    const [address] = /http:\S+/.exec(line) ?? [];
    if (address) return address;
  }
  throw new Error("the example ended without serving its page");
}

test("a browser predicts with the exported classifier what the original predicts", async ({ skip }) => {
  skip(!executablePath && !process.env.X_REQUIRE_BROWSER, "chromium is not on the PATH");
  const out = temporaryFolder();
  const address = await startExample(out);
  const browser = await chromium.launch({ executablePath, args: FLAGS });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const requests: string[] = [];
  page.on("request", (request) => requests.push(request.url()));
  await page.goto(address);
  const status = page.getByRole("status");
  await expect.poll(() => status.textContent(), { timeout: 60_000 }).not.toContain("Loading");
  expect(await status.textContent()).toContain("of these 24 test images");

  const { images, shape } = JSON.parse(readFileSync(join(out, "site/samples.json"), "utf8"));
  const { predict, classes } = await loadModel(join(out, "model.safetensors"));
  const expected = predict(tensor(images, { dtype: "uint8" }).view([-1, ...shape])).toArray();
  const captions = await page.locator("figcaption").allTextContents();
  expect(captions.map((caption) => caption.split(" (truly")[0])).toEqual(expected.map((index) => classes[index]));
  expect(new Set(expected).size).toBeGreaterThan(3);

  await page.locator("#upload").setInputFiles(fixturePath("images", "rgb.png"));
  await expect.poll(() => status.textContent(), { timeout: 60_000 }).toContain("rgb.png looks like");
  expect(requests.filter((url) => !url.startsWith(address) && !/^(blob|data):/.test(url))).toEqual([]);
});
