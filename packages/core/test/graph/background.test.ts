import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { full, ones, randn } from "@x/core";
import { compile } from "@x/core/graph";
import { loadAddon } from "@x/native";
import { expect, test } from "vitest";
import { expectSame } from "./compiled.js";

function network(weight) {
  return (x) => [1, 2, 3, 4].reduce((y) => y.matmul(weight).tanh(), x);
}

test("concurrent calls of several shapes end in order, each with its own result, beside calls on this thread", async () => {
  const model = network(randn([128, 128]).div(11));
  const compiled = compile(model);
  const inputs = Array.from({ length: 40 }, (_, index) => randn([1 + 20 * (index % 7), 128]));
  const order = [];
  const calls = inputs.map((x, index) => compiled.forwardAsync(x).finally(() => order.push(index)));
  for (const x of inputs) expectSame(compiled.forward(x), model(x));
  expectSame(await Promise.all(calls), inputs.map(model));
  expect(order).toEqual([...inputs.keys()]);
});

test("a call keeps its inputs and weights as they were, whatever happens to them and to its plan", async () => {
  const weight = ones([256, 256]);
  const compiled = compile((x) => x.matmul(weight).amax());
  const calls = [1, 2, 3, 4, 5, 6].map((value) => {
    const x = full([512, 256], value);
    const call = compiled.forwardAsync(x);
    x.zero_().dispose();
    weight.add_(1);
    weight.storage.backend.memory.collectAll();
    return call;
  });
  weight.dispose();
  expect((await Promise.all(calls)).map((result) => result.item() / 256)).toEqual([1, 4, 9, 16, 25, 36]);
});

const BUSY = `
  const { randn } = await import("@x/core");
  const { compile } = await import("@x/core/graph");
  const weight = randn([512, 512]).div(22);
  const compiled = compile((x) => x.matmul(weight).tanh().matmul(weight));
  const start = (count) => Array.from({ length: count }, () => compiled.forwardAsync(randn([256, 512])));
`;

async function outputOf(program: string) {
  const options = { cwd: new URL(".", import.meta.url), env: { ...process.env, X_NUM_THREADS: "2" } };
  const { stdout, stderr } = await promisify(execFile)(
    process.execPath,
    ["--input-type=module", "-e", program],
    options,
  );
  return (stdout + stderr).trim();
}

test("the process waits for an open call, and then ends by itself", async () => {
  expect(await outputOf(`${BUSY} start(3)[2].then(({ shape }) => console.log(shape.join()));`)).toBe("256,512");
});

test("the process may exit during a call", async () => {
  expect(await outputOf(`${BUSY} await start(50)[0]; console.log("leaving"); process.exit(0);`)).toBe("leaving");
});

test("a worker may be killed during a call", async () => {
  const inWorker = `(async () => { ${BUSY} await start(30)[0]; (await import("node:worker_threads")).parentPort.postMessage(0); })()`;
  const program = `
    import { once } from "node:events";
    import { Worker } from "node:worker_threads";
    for (let round = 0; round < 4; round++) {
      const worker = new Worker(${JSON.stringify(inWorker)}, { eval: true });
      await once(worker, "message");
      await worker.terminate();
    }
    console.log("alive");`;
  expect(await outputOf(program)).toBe("alive");
});

test("the addon refuses a plan that is not one", async () => {
  const addon = loadAddon();
  const words = (...values) => Float64Array.from(values);
  const kept = ones([4]);
  const handles = words(kept.storage.handle);
  const copy = addon.kernelNames().indexOf("copy");
  const plans = [
    [words(copy, 99), /cut off/],
    [words(copy, Number.NaN), /cut off/],
    [words(-1, 2), /no such kernel/],
    [words(copy, 11, 3, 0, 8, 0, 1, 5, 1, 1, 0), /outside its memory/],
    [words(copy, 11, 3, 1, 8, 0, 1, 4, 1, 1, 0), /has been freed/],
  ];
  for (const [calls, message] of plans) {
    expect(() => addon.runPlan(calls, handles)).toThrow(message);
    await expect(addon.startPlan(calls, handles)).rejects.toThrow(message);
  }
  expect(() => addon.startPlan(words(), words(1e9))).toThrow("has been freed");
  expect(() => addon.runPlan([], handles)).toThrow("Float64Array");
  expect(kept.sum().item()).toBe(4);
});
