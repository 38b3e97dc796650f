import { cpSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { arange, tensor, zeros } from "@x/core";
import { DataLoader, TensorDataset } from "@x/core/data";
import * as mpi from "@x/core/distributed";
import { runScript, temporaryFolder } from "@x/test-support";
import { afterEach, expect, test, vi } from "vitest";
import { launchedProcesses, shareOfThreads } from "../../src/distributed/launcher.js";

const dataset = new TensorDataset(arange(10));
afterEach(() => vi.unstubAllEnvs());

test("without a launcher there is one rank, and collectives change nothing", async () => {
  const x = tensor([1, 2]);
  mpi.barrier();
  expect([mpi.rank(), mpi.worldSize()]).toEqual([0, 1]);
  expect(mpi.broadcast(mpi.allReduce(x, { op: "mean" }))).toBe(x);
  expect(mpi.allGather(x).map((copy) => copy.add_(1).toArray())).toEqual([[2, 3]]);
  await mpi.onRankZero(() => x.mul_(3));
  expect(x.toArray()).toEqual([3, 6]);
});

test("the MPI addon is not loaded without a launcher", async () => {
  const source = `
    import { barrier } from "@x/core/distributed";
    import { createRequire } from "node:module";
    import { zeros } from "@x/core";
    barrier(zeros([1]));
    console.log(Object.keys(createRequire(process.cwd() + "/").cache).join().match(/\\w+\\.node/g).join());`;
  expect(await runScript(source)).toBe("x_native.node");
});

test("a rank without the addon throws, and says how to build it", async () => {
  // A copy of the loader, with no binary beside it, takes the place of the real one.
  const loader = join(temporaryFolder(), "mpi", "index.mjs");
  cpSync(new URL("../../../../native/mpi/index.js", import.meta.url), loader);
  const hook = `export const resolve = (name, context, next) =>
    next(name === "@x/native/mpi" ? ${JSON.stringify(pathToFileURL(loader).href)} : name, context)`;
  const source = `
    import { register } from "node:module";
    register(${JSON.stringify(`data:text/javascript,${encodeURIComponent(hook)}`)});
    await import("@x/core/distributed").catch((error) => console.log(error.message));`;
  expect(await runScript(source, { OMPI_COMM_WORLD_SIZE: "4" })).toMatch(
    /is not built.*libopenmpi-dev.*build\.mjs" x_mpi/,
  );
});

test.each([
  [{ OMPI_COMM_WORLD_SIZE: "8", SLURM_STEP_NUM_TASKS: "2" }, 8],
  [{ PMI_SIZE: "3" }, 3],
  [{ SLURM_STEP_NUM_TASKS: "4" }, 4],
  [{ SLURM_NTASKS: "4" }, 1],
])("%j means %i processes", (variables, count) => {
  for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, value);
  expect(launchedProcesses()).toBe(count);
});

test.each([
  ["unbound", 16, { cores: 16, ranksOnCores: 3, ranksOnHost: 3 }, 5],
  ["bound to cores of its own", 4, { cores: 4, ranksOnCores: 1, ranksOnHost: 4 }, 4],
  ["bound to a socket", 8, { cores: 8, ranksOnCores: 2, ranksOnHost: 4 }, 4],
  ["bound under a quota", 8, { cores: 32, ranksOnCores: 2, ranksOnHost: 4 }, 2],
  ["one of more ranks than cores", 2, { cores: 2, ranksOnCores: 3, ranksOnHost: 3 }, 1],
])("the threads of a rank that is %s", (_, threads, place, share) => {
  expect(shareOfThreads(threads, place)).toBe(share);
});

test("a sampler has a new order in each pass, and can go back to an epoch", () => {
  const batchSampler = new mpi.DistributedSampler(dataset, 4, { shuffle: true, dropLast: true });
  const loader = new DataLoader(dataset, { batchSampler });
  const pass = () => Array.from(loader, ([batch]) => batch.toArray());
  const [first, second] = [pass(), pass()];
  expect([loader.length, new Set(first.flat()).size]).toEqual([2, 8]);
  expect(second).not.toEqual(first);
  batchSampler.setEpoch(1);
  expect(pass()).toEqual(second);
});

test.each([
  [() => mpi.allReduce([1, 2]), "allReduce: each value must be a tensor, got 1"],
  [() => mpi.allReduce(zeros([1]), { op: "avg" }), 'op must be one of "sum", "mean"'],
  [() => mpi.allReduce(arange(2), { op: "mean" }), "must be floating-point, got int64"],
  [() => mpi.broadcast(zeros([1]), { source: 1 }), "source must be a rank below 1, got 1"],
  [() => mpi.allGather([zeros([1])]), "must be a tensor, got an array"],
  [() => mpi.send(zeros([1]), 0), "destination must be another rank"],
  [() => mpi.receive(-1), "receive: source must be"],
  [() => new mpi.DistributedSampler(dataset, 0), "batchSize must be"],
  [() => new DataLoader(dataset, { batchSampler: 3 }), "batchSampler must be an iterable with a length"],
  [() => new DataLoader(dataset, { batchSampler: [], shuffle: true }), "so shuffle cannot be given too"],
  [() => [...new DataLoader(dataset, { batchSampler: [[1]] })], "each batch of the batchSampler must be a tensor"],
])("bad input %# is refused", (call, message) => {
  expect(call).toThrow(message);
});
