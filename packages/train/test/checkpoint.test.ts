import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Generator, rand, randn, tensor } from "@x/core";
import { saveSafetensors } from "@x/core/io";
import { Linear } from "@x/nn";
import { Adam, StepLR } from "@x/nn/optim";
import { temporaryFolder } from "@x/test-support";
import { loadCheckpoint, saveCheckpoint } from "@x/train";
import fc from "fast-check";
import { expect, test } from "vitest";

const newPath = () => join(temporaryFolder(), "checkpoint.safetensors");

function objects(outputs = 3) {
  const model = new Linear(2, outputs);
  const optimizer = new Adam(model.parameters(), { lr: 0.1 });
  return { model, nested: { optimizer, schedulers: [new StepLR(optimizer, 1)] }, generator: new Generator(5) };
}

function step({ model, nested, generator }) {
  nested.optimizer.zeroGrad();
  model
    .forward(rand([4, 2], { generator }))
    .square()
    .sum()
    .backward();
  nested.optimizer.step();
  nested.schedulers[0].step();
}

test("any plain data comes back as it was", async () => {
  const path = newPath();
  const key = fc.constantFrom("a", "a.a", "tensor", "entries", "number", "__metadata__", "");
  await fc.assert(
    fc.asyncProperty(
      fc.dictionary(key, fc.anything({ key, withBigInt: true, maxDepth: 3 }), { noNullPrototype: true }),
      async (state) => {
        await saveCheckpoint(path, state);
        expect(await loadCheckpoint(path)).toStrictEqual(state);
      },
    ),
    { numRuns: 30 },
  );
});

test("tensors whose paths read alike stay apart", async () => {
  const path = newPath();
  const state = { "a.b": tensor([1]), a: { b: tensor([2]) }, __metadata__: tensor([3]) };
  await saveCheckpoint(path, state);
  expect(await loadCheckpoint(path)).toEqualObjects(state);
});

test("restored objects go on as the saved ones do", async () => {
  const [path, first, second] = [newPath(), objects(), objects()];
  step(first);
  await saveCheckpoint(path, { ...first, epoch: 7 });
  expect((await loadCheckpoint(path, second)).epoch).toBe(7);
  for (const each of [first, second]) step(each);
  expect(second.model.stateDict()).toEqualObjects(first.model.stateDict());
});

test("a checkpoint that does not fit changes nothing", async () => {
  const path = newPath();
  await saveCheckpoint(path, { a: new Linear(2, 3), b: new Linear(2, 3) });
  const into = { a: new Linear(2, 3), b: new Linear(2, 4) };
  const before = into.a.weight.toArray();
  await expect(loadCheckpoint(path, into)).rejects.toThrow(/does not fit.*weight/s);
  await expect(loadCheckpoint(path, { a: into.a, c: into.a })).rejects.toThrow('no state for "c"');
  await expect(loadCheckpoint(path, { a: 3 })).rejects.toThrow("cannot take a state");
  expect(into.a.weight.toArray()).toEqual(before);
});

test("what cannot be saved or read is named", async () => {
  const path = newPath();
  const loop = {};
  loop.self = loop;
  await expect(saveCheckpoint(path, { a: [new Map()] })).rejects.toThrow('at "a.0"');
  await expect(saveCheckpoint(path, loop)).rejects.toThrow("holds itself");
  for (const [metadata, cause] of [
    [{}, "not saved by saveCheckpoint"],
    [{ format: "x.checkpoint", version: "2" }, "format version 2"],
    [{ format: "x.checkpoint", version: "1", state: '{"tensor":"b"}' }, 'lacks the tensor "b"'],
  ]) {
    await saveSafetensors(path, { a: randn([1]) }, { metadata });
    await expect(loadCheckpoint(path)).rejects.toThrow(cause);
  }
});

test("a checkpoint of version 1 opens", async () => {
  const model = new Linear(1, 2);
  const path = fileURLToPath(new URL("../../../test-fixtures/train/checkpoint-v1.safetensors", import.meta.url));
  const { notes } = await loadCheckpoint(path, { model });
  expect(model.weight.toArray()).toEqual([[1], [2]]);
  expect(notes).toStrictEqual([-Infinity, 7n, undefined, { a: null }]);
});
