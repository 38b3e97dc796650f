import { setImmediate } from "node:timers/promises";
import { arange, cat, Generator, tensor } from "@x/core";
import { DataLoader, TensorDataset, WeightedRandomSampler } from "@x/core/data";
import { DistributedSampler } from "@x/core/distributed";
import fc from "fast-check";
import { expect, test } from "vitest";

/** Sample i is the number i, after a wait that differs from sample to sample. */
function slowNumbers(length: number, onGet = (_: number) => {}) {
  return {
    length,
    async get(index: number) {
      onGet(index);
      for (let turn = 0; turn < index % 3; turn++) await setImmediate();
      return [tensor(index)];
    },
  };
}

async function drain(loader, limit = Infinity) {
  const batches = [];
  if (limit > 0) for await (const [batch] of loader) if (batches.push(batch.toArray()) === limit) break;
  return batches;
}

test("for await keeps the order, and reads no more than prefetch batches ahead", async () => {
  let requested = 0;
  const ahead = [];
  const loader = new DataLoader(
    slowNumbers(20, () => requested++),
    { batchSize: 2, prefetch: 3 },
  );
  for await (const [batch] of loader) ahead.push((requested - batch.select(0, 1).item() - 1) / 2);
  expect(ahead).toEqual([3, 3, 3, 3, 3, 3, 3, 2, 1, 0]);
  expect(() => [...loader]).toThrow("go through it with for await");
});

test("a sample's error comes in its batch's turn, and not at all after the loop has ended", async () => {
  const failing = slowNumbers(6, (index) => {
    if (index === 2) throw new Error("no third sample");
  });
  expect(await drain(new DataLoader(failing), 2)).toEqual([[0], [1]]);
  await expect(drain(new DataLoader(failing))).rejects.toThrow("no third sample");
});

test("collateFn makes the batch of samples of any shapes", () => {
  const ragged = { length: 3, get: (index: number) => [arange(index + 1)] };
  const loader = new DataLoader(ragged, { batchSize: 2, collateFn: (samples) => cat(samples.flat()).toArray() });
  expect([...loader]).toEqual([
    [0, 0, 1],
    [0, 1, 2],
  ]);
});

test("weighted sampling follows the weights", () => {
  const sampler = new WeightedRandomSampler([1, 0, 3], 8000, { generator: new Generator(1) });
  const [[drawn]] = new DataLoader(new TensorDataset(arange(3)), { batchSize: 8000, sampler });
  expect(drawn.bincount().div(8000)).toBeAllclose(tensor([0.25, 0, 0.75]), { atol: 0.02 });
  expect(() => new WeightedRandomSampler([1, 0], 2, { replacement: false })).toThrow("at least 2 above 0");
  expect(() => new DataLoader(new TensorDataset(arange(3)), { sampler, shuffle: true })).toThrow(
    "shuffle cannot be given",
  );
});

test("a loader resumes in the middle of a pass, and goes on as it would have", async () => {
  const settings = [
    (_, seed) => ({ batchSize: 3, shuffle: true, generator: new Generator(seed) }),
    (_, seed) => ({
      batchSize: 3,
      sampler: new WeightedRandomSampler([1, 2, 3, 4], 10, { generator: new Generator(seed) }),
    }),
    (dataset) => ({ batchSampler: new DistributedSampler(dataset, 3, { shuffle: true }) }),
  ];
  const datasets = fc.constantFrom(slowNumbers(10), new TensorDataset(arange(10)));
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...settings),
      datasets,
      fc.nat(2),
      fc.nat(4),
      async (optionsOf, dataset, passes, done) => {
        const [whole, first, second] = [1, 1, 2].map((seed) => new DataLoader(dataset, optionsOf(dataset, seed)));
        for (let pass = 0; pass < passes; pass++) await Promise.all([drain(whole), drain(first)]);
        const before = await drain(first, done);
        second.loadStateDict(first.stateDict());
        expect([[...before, ...(await drain(second))], await drain(second)]).toEqual([
          await drain(whole),
          await drain(whole),
        ]);
      },
    ),
    { numRuns: 60 },
  );
});

test("the state of another loader is refused", () => {
  const [small, large] = [4, 5].map((length) => new DataLoader(new TensorDataset(arange(length))));
  small[Symbol.iterator]().next();
  expect(() => large.loadStateDict(small.stateDict())).toThrow("another loader");
});
