// Each test of a resident size has a process of its own. Sizes are in MB.
import { emptyCache, getMemoryLimit, memoryStats, ones, setMemoryLimit } from "@x/core";
import { runScript } from "@x/test-support";
import { expect, test } from "vitest";

const MB = 2 ** 20;
const TOOLS = `
  import { setTimeout as sleep } from "node:timers/promises";
  import * as x from "@x/core";
  const megabytes = (size) => x.ones([size * 2 ** 18]);
  const resident = () => process.memoryUsage.rss() / 2 ** 20;
  const peak = () => process.resourceUsage().maxRSS / 1024;
  // Each result lives long enough to be too old for a minor collection.
  function churn(size, total) {
    const ring = [];
    for (let step = 0; step < total / size; step++) ring[step % (32 / size)] = megabytes(size);
  }`;

const run = async (program: string) => JSON.parse(await runScript(`${TOOLS}\n${program}`));

test.each([
  ["a container's limit", "process.constrainedMemory = () => 400 * 2 ** 20", 2],
  ["a container's limit, with small blocks", "process.constrainedMemory = () => 400 * 2 ** 20", 1 / 16],
  ["setMemoryLimit", "x.setMemoryLimit(400 * 2 ** 20)", 2],
  ["X_MEMORY_LIMIT", 'process.env.X_MEMORY_LIMIT = "400M"', 2],
])("the process stays under %s", async (_, setting, size) => {
  const [peak] = await run(`${setting};
    const model = megabytes(200);
    churn(${size}, 800);
    console.log([peak(), model.numel()]);`);
  expect(peak).toBeLessThan(400);
});

test("a large block first makes room, whether the memory is dead or idle", async () => {
  const peak = await run(`
    x.setMemoryLimit(400 * 2 ** 20);
    const held = { model: Array.from({ length: 50 }, () => megabytes(4)) };
    x.collectGarbage();
    held.model = null;
    megabytes(220).dispose();
    megabytes(150);
    console.log(peak());`);
  expect(peak).toBeLessThan(400);
});

test("tensors in use are not refused for the limit, and a bad limit is", async () => {
  const before = getMemoryLimit();
  setMemoryLimit(MB);
  expect([
    getMemoryLimit(),
    ones([4 * MB])
      .sum()
      .item(),
  ]).toEqual([MB, 4 * MB]);
  setMemoryLimit(null);
  expect(getMemoryLimit()).toBe(before);
  for (const bytes of [0, Number.NaN, "1G", undefined]) expect(() => setMemoryLimit(bytes)).toThrow(/^setMemoryLimit/);
  await expect(run('process.env.X_MEMORY_LIMIT = "lots"; x.ones([1]);')).rejects.toThrow(/such as 800M.*"lots"/);
});

test("a racing clock does not widen the margin", async () => {
  const peak = await run(`
    const now = performance.now.bind(performance);
    performance.now = () => 100 * now();
    churn(2, 1500);
    console.log(x.memoryStats().peakBytes / 2 ** 20);`);
  expect(peak).toBeLessThan(320);
});

test("a quiet process gives back what was dropped, even after its first collection", async () => {
  const [before, after] = await run(`
    const held = { first: megabytes(100), rest: Array.from({ length: 4800 }, () => megabytes(1 / 16)) };
    const settle = async (isDone) => {
      for (let turn = 0; turn < 400 && !isDone(); turn++) await sleep(100);
    };
    held.first = null;
    await settle(() => x.memoryStats().liveBytes <= 300 * 2 ** 20);
    const before = resident();
    held.last = megabytes(1 / 16);
    held.rest = null;
    await settle(() => resident() < before - 250);
    console.log([before, resident()]);`);
  expect(after).toBeLessThan(before - 250);
});

test("watching for quiet does not keep the process alive", async () => {
  const resources = await run(`
    globalThis.model = megabytes(64);
    console.log(JSON.stringify(process.getActiveResourcesInfo()));`);
  expect(resources).not.toContain("Timeout");
});

test("emptyCache leaves nothing idle, and keeps what is in use", () => {
  const kept = ones([1000]);
  ones([MB]).dispose();
  expect(memoryStats().pooledBytes).toBeGreaterThan(0);
  emptyCache();
  expect([memoryStats().pooledBytes, kept.sum().item()]).toEqual([0, 1000]);
});

test("a runtime without a collector is told what to do at the first tensor, and goes on", async () => {
  const [first, all] = await run(`
    process.versions.deno = "2.0.0";
    process.getBuiltinModule("node:v8").setFlagsFromString = () => {};
    const warnings = [];
    process.emitWarning = (message) => warnings.push(message);
    x.ones([1]);
    const first = [...warnings];
    churn(2, 64);
    x.collectGarbage();
    console.log(JSON.stringify([first, warnings]));`);
  expect(first).toEqual([expect.stringContaining("--v8-flags=--expose-gc")]);
  expect(all).toEqual(first);
});
