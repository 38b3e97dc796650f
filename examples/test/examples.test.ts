import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { BRIEF_RUNS } from "./brief-runs.js";
import { ROOT, runNode } from "./run-node.js";

const names = readdirSync(join(ROOT, "examples/src")).flatMap((file) => file.match(/^(.+)\.ts$/)?.[1] ?? []);
const out = mkdtempSync(join(tmpdir(), "x-examples-"));
afterAll(() => rmSync(out, { recursive: true, force: true }));

const example = (...args: string[]) => runNode([join(ROOT, "examples/dist/shared/launch.js"), ...args]);

async function runBriefly(name: string) {
  const { args, after } = BRIEF_RUNS[name] ?? {};
  if (after) await briefRun(after);
  const help = await example(name, "--help");
  expect(help).toEqual({ code: 0, output: expect.stringContaining(`Usage: npm run example -- ${name} `) });
  const offered = (...pairs: string[][]) => pairs.filter(([option]) => help.output.includes(`${option} <`)).flat();
  const brief = args?.map((arg) => arg.replace("{out}", out)) ?? offered(["--epochs", "1"], ["--use", "0.02"]);
  return example(name, ...offered(["--out", join(out, name)]), ...brief);
}

const runs = new Map<string, ReturnType<typeof runBriefly>>();

function briefRun(name: string) {
  if (!runs.has(name)) runs.set(name, runBriefly(name));
  return runs.get(name);
}

test.each(names)("%s runs, and prints plain lines", async (name) => {
  const { code, output } = await briefRun(name);
  expect(code, output).toBe(0);
  expect(output).toMatch(/\w/);
  expect(output).not.toMatch(/\r(?!\n)|\bNaN\b|\bundefined\b/);
  expect(output).not.toContain("\u001b");
});

test("in the quick start both reloaded networks reach 82%, and the collapsed one agrees with the direct one", async () => {
  const { output } = await briefRun("quick-start");
  const figure = (pattern: RegExp) => Number(pattern.exec(output)?.[1]);
  expect(figure(/^FFNet +([\d.]+)% +[A-Z]/m)).toBeGreaterThanOrEqual(82);
  expect(figure(/^LeNetCL +([\d.]+)% +[A-Z]/m)).toBeGreaterThanOrEqual(82);
  expect(figure(/No logit differs by more than (\S+)\./)).toBeLessThan(1e-3);
});

test("LeNet learns in one epoch, and leaves its model and report", async () => {
  const { output } = await briefRun("lenet");
  expect(Number(/Test accuracy: ([\d.]+)%/.exec(output)?.[1])).toBeGreaterThan(60);
  expect(readdirSync(join(out, "lenet")).sort()).toEqual(["model.safetensors", "report.html"]);
});

test("the sparse U-Net reaches a mean IoU of 0.85 on unseen rooms, and its report draws them", async () => {
  const { output } = await briefRun("segmentation");
  expect(Number(/unseen rooms: (\S+)/.exec(output)?.[1])).toBeGreaterThanOrEqual(0.85);
  expect(readFileSync(join(out, "segmentation/report.html"), "utf8").match(/<img alt="picture/g)).toHaveLength(8);
});

test("the physics-informed network finds the solution of its equation", async () => {
  const { output } = await briefRun("physics-informed");
  expect(Number(/exact solution: (\S+)/.exec(output)?.[1])).toBeLessThan(0.02);
});

test("the GPT learns, and its cache changes no score", async () => {
  const { output } = await briefRun("char-gpt");
  const [loss, guessing] = /loss: (\S+), where guessing gives (\S+)/.exec(output).slice(1).map(Number);
  expect(loss).toBeLessThan(0.8 * guessing);
  expect(Number(/uncached scores: (\S+)/.exec(output)[1])).toBeLessThan(1e-4);
  expect([...readFileSync(join(out, "char-gpt/sample.txt"), "utf8")]).toHaveLength(31);
});

test("the LSTM learns to add", async () => {
  const { output } = await briefRun("lstm-adding");
  expect(Number(/new sequences: (\S+),/.exec(output)?.[1])).toBeLessThan(0.02);
});

test("an imported network learns five new classes", async () => {
  const { output } = await briefRun("onnx-fine-tune");
  expect(Number(/Ankle boot: ([\d.]+)%/.exec(output)?.[1])).toBeGreaterThan(70);
});

test("the launcher and the README list every example", async () => {
  const { output } = await example();
  expect(output.split("Examples:")[1].trim().split(/\s+/)).toEqual(names.toSorted());
  const readme = readFileSync(join(ROOT, "examples/README.md"), "utf8");
  expect(names.filter((name) => !readme.includes(`\`${name}\``))).toEqual([]);
});

test.each([
  [["nothing"], 'no example is named "nothing"'],
  [["lenet", "--epoch", "1"], "Did you mean --epochs?"],
  [["lenet", "--epochs", "0"], "Expected a whole number of at least 1"],
  [["lenet", "--use", "1.5"], "Expected a number above 0 and at most 1"],
  [["lenet", "--device", "tpu"], 'unknown device "tpu"'],
  [["lenet", "--out", out, "--dataset", "./no-such-folder"], "no-such-folder"],
])("%j fails with its cause and no stack", async (args, cause) => {
  const { code, output } = await example(...args);
  expect(output).toContain(cause);
  expect(output).not.toContain("    at ");
  expect(code).toBe(1);
});
