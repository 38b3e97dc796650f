import { execFile } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { cat, ones, profile, randn } from "@x/core";
import { SparseMatrix } from "@x/core/sparse";
import { afterAll, beforeAll, expect, test } from "vitest";
import { IS_EMULATED } from "./emulation.js";
import { copyExamples } from "./small-examples.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const page = readFileSync(join(ROOT, "docs/cuda.md"), "utf8");
const table = page.split("## What goes through the CPU")[1].split("\n## ")[0];
const namesOf = (rows) => [...table.matchAll(rows)].map(([, name]) => name);
const [listed, copied] = [/^\| `(\w+)`/gm, /^\| `(\w+)`.*copied to the CPU/gm].map(namesOf);

test("the kernels that a GPU lacks are exactly those that the docs list", () => {
  const [onCpu, onGpu] = ["cpu", "cuda"].map((device) => ones([], { device }).storage.backend.kernelIds);
  expect([...onCpu.keys()].filter((name) => !onGpu.has(name)).sort()).toEqual(listed.toSorted());
});

test("cat stays on the GPU at a size for which the CPU has its own kernel", () => {
  const [onCpu, onGpu] = ["cpu", "cuda"].map((device) => {
    const part = ones([20, 20], { device });
    return profile(() => cat([part, part], 1)).ops.map(({ name }) => name);
  });
  expect([onCpu, onGpu]).toEqual([["concatenate"], ["copy"]]);
});

test("the product of sparse matrices goes through the CPU, and leaves its result on the GPU", () => {
  const dense = randn([9, 9]).relu();
  const matrix = SparseMatrix.fromDense(dense).to("cuda");
  const { value, ops } = profile(() => matrix.matmul(matrix));
  expect(ops.flatMap(({ name }) => (listed.includes(name) ? name : [])).sort()).toEqual(
    copied.filter((name) => name.startsWith("sparse")).sort(),
  );
  expect(value.toDense()).toBeAllclose(dense.matmul(dense).to("cuda"), { atol: 1e-5 });
});

const out = mkdtempSync(join(tmpdir(), "x-cuda-examples-"));
// The quick start shows 24 test images.
beforeAll(() => copyExamples(out, 24));
afterAll(() => rmSync(out, { recursive: true, force: true }));

const ONE_STEP = "--epochs 1 --use 0.25";
/** The least that takes each example through a step. The others get `ONE_STEP`. */
const ARGUMENTS = {
  "conformal-3-depth": "--depth 1 --batch-size 1 --num-inferences 1",
  "conformal-4-batch-size": "--batch-size 1 --num-inferences 1",
  "char-gpt": "--text LICENSE --steps 4 --batch-size 2 --context 4 --head-size 2 --layers 1 --generate 4",
  "lstm-adding": "--steps 4 --batch-size 2 --longest 3 --test-size 2",
  "physics-informed": "--steps 4 --points 4",
  "point-clouds": "--epochs 1 --clouds 4 --points 100",
  "quick-start": "--ff-epochs 1 --conformal-epochs 1",
  segmentation: "--steps 1 --batch-size 1 --test-scenes 1 --points 60",
  "table-regression": "--epochs 1 --use 0.02",
};
const WITH_LENET_CL = ["conformal-2-lenet", "quick-start"];
const TRAINING_KERNEL = /gemm|convolution|pool|norm$|entropy|adam|sgd|activate|gradient|sparse/i;
const trainings = readdirSync(join(ROOT, "examples/src"))
  .flatMap((file) => file.match(/^(.+)\.ts$/)?.[1] ?? [])
  .filter((name) => !["ff-predict", "serve-classifier"].includes(name));

/** The kernels that an example runs on the CPU. */
async function cpuKernelsOf(name, device) {
  const args = [...(ARGUMENTS[name] ?? ONE_STEP).split(" "), "--device", device, "--out", join(out, name)];
  const log = join(out, `${name}-${device}.log`);
  const { stdout } = await promisify(execFile)(process.execPath, [join(out, `dist/${name}.js`), ...args], {
    env: {
      ...process.env,
      // In the environment, so that it reaches the processes that an example starts.
      NODE_OPTIONS: `--import ${new URL("record-cpu-kernels.js", import.meta.url)}`,
      X_KERNEL_LOG: log,
      X_COLLAPSE_ON_CPU: IS_EMULATED && WITH_LENET_CL.includes(name) ? "1" : "",
    },
  });
  expect(stdout).not.toMatch(/\bNaN\b/);
  return readFileSync(log, "utf8").split(" ");
}

test.each(trainings)("with --device cuda, the example %s trains without the CPU", async (name) => {
  const used = await cpuKernelsOf(name, "cuda");
  expect(used.filter((kernel) => copied.includes(kernel) || TRAINING_KERNEL.test(kernel))).toEqual([]);
});

test("the record would show a training on the CPU", async () => {
  expect(await cpuKernelsOf("lenet", "cpu")).toEqual(expect.arrayContaining(["gemm", "convolution", "adamStep"]));
});
