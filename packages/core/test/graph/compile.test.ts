import { cat, memoryStats, noGrad, ones, randn, tensor, zeros } from "@x/core";
import { compile } from "@x/core/graph";
import { apply, defineOp, linear } from "@x/core/internal";
import { SparseMatrix } from "@x/core/sparse";
import fc from "fast-check";
import { expect, test } from "vitest";
import { checkedSteps, expectSame } from "./compiled.js";
import { functionOf, inputsOf, programs } from "./random-programs.js";

/** A compiled function, and how often it has been traced. */
function counting(model) {
  const traces = { count: 0 };
  const compiled = compile((...inputs) => {
    traces.count++;
    return model(...inputs);
  });
  return { compiled, traces };
}

test("compiled equals eager on random programs with views and writes, also in what it does to its inputs", () => {
  fc.assert(
    fc.property(programs, (program) => {
      const model = functionOf(program);
      const compiled = compile(model);
      expect(compiled.explain(...inputsOf(program, 1))).toContain("in one native call");
      const [ours, theirs] = [inputsOf(program, 2), inputsOf(program, 2)];
      expectSame([compiled.forward(...ours), ours], [model(...theirs), theirs], 1e-4);
    }),
    { numRuns: 1500 },
  );
});

test("inputs and results may be nested, and hold plain values", () => {
  const { compiled, traces } = counting(({ pair: [a, b] }, { scale }) => ({
    sum: [a.add(b).mul(scale)],
    scale,
    none: null,
  }));
  const run = (scale) => compiled.forward({ pair: [ones([1]), ones([1])] }, { scale });
  expect([2, 3, 2].map((scale) => run(scale).sum[0].item())).toEqual([4, 6, 4]);
  expect(run(3)).toMatchObject({ scale: 3, none: null });
  expect(traces.count).toBe(2);
});

test("each shape and dtype is traced once, and the plan that was used longest ago makes room", () => {
  const { compiled, traces } = counting((x) => x.add(1));
  for (const dtype of ["float32", "int32", "float32"])
    expect(compiled.forward(zeros([1], { dtype })).dtype).toBe(dtype);
  expect(traces.count).toBe(2);
  for (let size = 2; size <= 64; size++) compiled.forward(zeros([size]));
  compiled.forward(zeros([1]));
  expect(traces.count).toBe(65);
  compiled.forward(zeros([1], { dtype: "int32" }));
  expect(traces.count).toBe(66);
});

test("plans share their packed weights, and free them when the weights change", () => {
  const weight = randn([1024, 1024]);
  const compiled = compile((x) => linear(x, weight.mul(2).t()));
  const collect = () => weight.storage.backend.memory.collectAll();
  compiled.forward(randn([1, 1024]));
  collect();
  const { liveBytes } = memoryStats();
  for (let rows = 2; rows < 8; rows++) compiled.forward(randn([rows, 1024]));
  for (let reload = 0; reload < 4; reload++) compiled.forward(weight.add_(1).narrow(0, 0, 1));
  collect();
  expect(memoryStats().liveBytes - liveBytes).toBeLessThan(2 ** 20);
});

test("a strided input, one that is given twice, and an empty one are read as they are", () => {
  const model = (a, b) => a.sub(b.mul(2));
  const compiled = compile(model);
  const x = randn([3, 3]);
  for (const inputs of [
    [x, x],
    [x.t(), x],
    [randn([4, 3]).narrow(0, 1, 3), x],
    [zeros([0, 3]), zeros([3])],
  ]) {
    expectSame(compiled.forward(...inputs), model(...inputs));
  }
});

test("results belong to the caller, and have no gradients", () => {
  const weight = ones([2], { requiresGrad: true });
  const compiled = compile((x) => [x, weight, ...Array(2).fill(x.mul(weight))]);
  const x = tensor([2, 3]);
  const first = compiled.forward(x);
  expect(first.map(({ requiresGrad }) => requiresGrad)).toEqual([false, false, false, false]);
  for (const result of first.slice(0, 3)) result.fill_(9);
  const second = compiled.forward(tensor([4, 5]));
  expect([x, weight, first[3], second[1]].map((result) => result.toArray())).toEqual([
    [2, 3],
    [1, 1],
    [2, 3],
    [1, 1],
  ]);
});

test("the next call follows a changed weight, even one that was only read as a number", () => {
  const [weight, scale] = [ones([2, 2], { requiresGrad: true }), tensor(1)];
  const compiled = compile((x) => linear(x, weight.detach()).sum().mul(scale.item()));
  const run = () => compiled.forward(ones([1, 2])).item();
  expect(run()).toBe(4);
  noGrad(() => weight.select(0, 0).mul_(2));
  expect(run()).toBe(6);
  scale.fill_(10);
  expect(run()).toBe(60);
});

test("an index out of range in a later call is the eager error, and the plan goes on working", async () => {
  const table = randn([4, 2]);
  const model = (index) => table.indexSelect(0, index);
  const compiled = compile(model);
  const [good, bad] = [
    [0, 3],
    [0, 4],
  ].map((values) => tensor(values, { dtype: "int64" }));
  compiled.forward(good);
  expect(() => compiled.forward(bad)).toThrow(/indexSelect: .*4/);
  await expect(compiled.forwardAsync(bad)).rejects.toThrow(/indexSelect: .*4/);
  expectSame(await compiled.forwardAsync(good), model(good));
});

test("a sparse matrix with fixed structure compiles", () => {
  const matrix = SparseMatrix.fromDense(randn([6, 5]).relu());
  expect(checkedSteps((x) => matrix.matmul(x), randn([5, 3]))).toEqual(["sparseTimesDense: sparseTimesDense"]);
});

test("an operation that passes values through JavaScript is replayed, and explain says so", async () => {
  const reversed = defineOp({
    name: "reversed",
    infer: ([{ shape, dtype }]) => [{ shape, dtype }],
    run: ([out], [x]) => out.copy_(tensor(x.toArray().reverse())),
    gradient: "constant",
  });
  const compiled = compile((x) => apply(reversed, [x.add(1)])[0]);
  expect(compiled.explain(zeros([2]))).toContain("since reversed passes values through JavaScript");
  expect(compiled.forward(tensor([1, 2])).toArray()).toEqual([3, 2]);
  expect((await compiled.forwardAsync(tensor([3, 4]))).toArray()).toEqual([5, 4]);
});

test("a compiled model can be part of another", () => {
  const inner = compile((x) => x.mul(2));
  expect(checkedSteps((x) => inner.forward(x).add(1), randn([3]))).toEqual(["elementChain: mul + add"]);
});

test("a refusal stands although the model catches it", () => {
  const model = (x) => {
    try {
      return x.mul(x.item());
    } catch {
      return x;
    }
  };
  expect(() => compile(model).forward(ones([]))).toThrow(/^compile: item at .*compile.test.ts:\d+/);
});

test("what cannot be compiled is named", async () => {
  const x = ones([2]);
  expect(() => compile({})).toThrow("compile: expected a function, or an object with a forward method");
  expect(() => compile((a) => a).forward(new Map())).toThrow("compile: each input must be made of tensors");
  expect(() => compile(() => 1).forward(x)).toThrow("compile: the model gave no tensor");
  expect(() => compile(async (a) => a).forward(x)).toThrow("compile: the model must not be async");
  const changing = compile((a, b) => cat([a.add_(1), b]));
  expect(() => changing.forward(x, x)).toThrow("shares memory with another");
  await expect(changing.forwardAsync(x, ones([2]))).rejects.toThrow("changes its input");
  const disposed = ones([2]);
  disposed.dispose();
  expect(() => changing.forward(disposed, x)).toThrow("disposed");
  expect(x.toArray()).toEqual([1, 1]);
});
