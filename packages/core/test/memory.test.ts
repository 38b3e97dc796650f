import { collectGarbage, memoryStats, ones, tensor, zeros } from "@x/core";
import { runScript } from "@x/test-support";
import { expect, test } from "vitest";

const MB = 2 ** 20;
const PEAK = "console.log(process.resourceUsage().maxRSS / 1024);";

test.each([
  [16, 300_000],
  [2 ** 18, 4000],
  [2 ** 22, 250],
])("a synchronous loop over tensors of %i elements stays bounded, though nothing is freed", async (length, steps) => {
  const printed = await runScript(`
    import { ones } from "@x/core";
    let x = ones([${length}]);
    for (let step = 0; step < ${steps}; step++) x = x.add(1);
    console.log(x.amin().item());
    ${PEAK}`);
  const [value, peakMb] = printed.split("\n").map(Number);
  expect(value).toBe(steps + 1);
  expect(peakMb).toBeLessThan(600);
});

test.each([
  [4, 3],
  [8, 1],
])("dropped results of %i MB take turns in at most %i blocks, so that they stay in cache", async (size, blocks) => {
  const printed = await runScript(`
    import { memoryStats, ones } from "@x/core";
    const x = ones([${size} * 2 ** 18]);
    const drop = () => void x.neg();
    let most = 0;
    for (let step = 0; step < 60; step++) {
      drop();
      most = Math.max(most, memoryStats().liveBytes);
    }
    console.log(most / 2 ** 20 - ${size}, x.numel());`);
  expect(Number.parseFloat(printed)).toBeLessThanOrEqual(blocks * size);
});

test("graphs that are dropped without backward are reclaimed too", async () => {
  const printed = await runScript(`
    import { randn } from "@x/core";
    const weight = randn([2 ** 18], { requiresGrad: true });
    for (let step = 0; step < 1500; step++) weight.exp().tanh().sum();
    ${PEAK}`);
  expect(Number(printed)).toBeLessThan(600);
});

test("a view keeps its memory through collections", () => {
  const view = ones([MB])
    .mul(7)
    .narrow(0, MB - 2, 2);
  collectGarbage();
  for (let step = 0; step < 20; step++) zeros([MB]);
  expect(view.toArray()).toEqual([7, 7]);
});

test("dispose frees at once, and any later use throws", () => {
  const x = ones([MB]);
  const [view, before] = [x.narrow(0, 0, 1), memoryStats().liveBytes];
  x.dispose();
  x.dispose();
  expect(before - memoryStats().liveBytes).toBe(4 * MB);
  expect(() => view.add(1)).toThrow("disposed");
});

test("idle memory goes back to the system past a cap", () => {
  for (const block of Array.from({ length: 12 }, () => zeros([16 * MB]))) block.dispose();
  expect(memoryStats().pooledBytes).toBeLessThanOrEqual(384 * MB);
  expect(memoryStats().peakBytes).toBeGreaterThanOrEqual(768 * MB);
});

test("an impossible size is an error that can be caught", () => {
  expect(() => zeros([2 ** 48])).toThrow("out of memory");
  expect(() => zeros([2 ** 40, 2 ** 40])).toThrow("more than 2^53 elements");
});

test("a tensor can have more than 2³¹ elements", () => {
  using huge = zeros([2 ** 31 + 5], { dtype: "uint8" });
  huge.narrow(0, -2, 1).fill_(3);
  expect(huge.add_(1).sum().item()).toBe(2 ** 31 + 8);
  expect(huge.narrow(0, -3, 3).toArray()).toEqual([1, 4, 1]);
  const last = tensor([2 ** 31 + 3], { dtype: "int64" });
  expect([huge.indexSelect(0, last).item(), huge.gather(0, last).item(), huge.amax().item()]).toEqual([4, 4, 4]);
  expect(huge.sub_(1).scatter_(0, last.add(1), 9).narrow(0, -3, 3).toArray()).toEqual([0, 3, 9]);
  const rowSums = huge
    .narrow(0, 1, 2 ** 31 + 4)
    .view([4, -1])
    .sum(1);
  expect(rowSums.toArray()).toEqual([0, 0, 0, 12]);
});

test("collecting does not expose gc to the program", async () => {
  const printed = await runScript(`
    import { runInNewContext } from "node:vm";
    import { collectGarbage } from "@x/core";
    collectGarbage();
    console.log(typeof gc, runInNewContext("typeof gc"));`);
  expect(printed).toBe("undefined undefined");
});
