import { grad, ones, type Tensor, tensor, zeros } from "@x/core";
import { GATE_COUNTS, recur } from "@x/core/internal";
import { kernel, runComposed, runFused } from "@x/test-support";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { expectSameOnAnyThreads, expectWithin, kernelTest } from "./sequence-checks.js";
import { leaf, sampler, scattered } from "./tensors.js";

const KERNELS = ["recurrence", "recurrenceGradient"];

/** The operands of one direction of one layer, and its settings. */
function layerOf(kind: string, { batch, steps, units, projected, hasBias, isPacked, reverse, dtype, seed }) {
  const sample = sampler(seed, dtype);
  const gates = GATE_COUNTS[kind] * units;
  const outputs = (kind === "lstm" && projected) || units;
  const batchSizes = isPacked ? Array.from({ length: steps }, (_, step) => Math.ceil(batch / (1 + (step >> 1)))) : null;
  const weight = (rows: number, columns: number) => sample(rows, columns).div(Math.sqrt(columns));
  const operands = [
    batchSizes
      ? sample(
          batchSizes.reduce((sum, size) => sum + size),
          3,
        )
      : sample(steps, batch, 3),
    sample(batch, outputs),
    kind === "lstm" ? sample(batch, units) : null,
    weight(gates, 3),
    weight(gates, outputs),
    hasBias ? sample(gates) : null,
    hasBias ? sample(gates) : null,
    kind === "lstm" && projected ? weight(outputs, units) : null,
  ];
  return { operands, recurrence: { kind, reverse, batchSizes } };
}

/** The results, and the gradients of the operands that are not frozen, from the results that are used. */
function runAndBack(operands: (Tensor | null)[], recurrence, { frozen = [], unused = -1 } = {}): Tensor[] {
  const inputs = operands.map((operand, at) => (operand && !frozen.includes(at) ? leaf(operand) : operand));
  const results = recur(inputs, recurrence);
  const terms = results.map((result, at) => result.mul(sampler(at)(...result.shape).to(result.dtype)).sum());
  const loss = terms.filter((_, at) => at !== unused).reduce((sum, term) => sum.add(term));
  return [
    ...results.map((result) => result.detach()),
    ...grad(
      loss,
      inputs.filter((input) => input?.requiresGrad),
    ),
  ];
}

// Around the vector widths, a tile of 6 rows and up to 64 units, and a sum of 256 terms.
const problems = fc.record({
  batch: fc.constantFrom(1, 2, 6, 7, 20),
  steps: fc.constantFrom(1, 2, 5),
  units: fc.constantFrom(1, 3, 8, 17, 64, 65, 130, 260),
  projected: fc.constantFrom(0, 0, 1, 9, 70),
  hasBias: fc.boolean(),
  isPacked: fc.boolean(),
  reverse: fc.boolean(),
  dtype: fc.constantFrom("float32", "float64"),
  seed: fc.nat(),
  isScattered: fc.boolean(),
  frozen: fc.subarray([0, 1, 2, 3, 5, 6, 7]),
  unused: fc.integer({ min: -1, max: 2 }),
});

describe.each(Object.keys(GATE_COUNTS))("the %s cell", (kind) => {
  kernelTest("equals its composed form in float64", () => {
    fc.assert(
      fc.property(problems, (problem) => {
        const { operands, recurrence } = layerOf(kind, problem);
        const wide = operands.map((operand) => operand?.to("float64") ?? null);
        const laidOut = operands.map((operand) => (operand && problem.isScattered ? scattered(operand) : operand));
        const expected = runComposed(KERNELS, () => runAndBack(wide, recurrence, problem));
        expectWithin(
          runFused(KERNELS, () => runAndBack(laidOut, recurrence, problem)),
          expected,
        );
      }),
      { numRuns: 25 },
    );
  });

  kernelTest.each([1, 4])("gives the same on any number of threads, over %d steps", (steps) => {
    const sizes = { batch: 40, steps, units: 150, projected: 100 };
    const { operands, recurrence } = layerOf(kind, {
      ...sizes,
      hasBias: true,
      isPacked: true,
      reverse: true,
      dtype: "float32",
      seed: 1,
    });
    expectSameOnAnyThreads(() => runAndBack(operands, recurrence));
  });

  test("keeps NaN in its sequence, from its step on", () => {
    const { operands, recurrence } = layerOf(kind, {
      batch: 2,
      steps: 3,
      units: 1,
      reverse: false,
      dtype: "float32",
      seed: 1,
    });
    operands[0].select(0, 1).select(0, 0).fill_(NaN);
    const [output] = recur(operands, recurrence);
    expect(output.isnan().flatten().toArray()).toEqual([false, false, true, false, true, false]);
  });
});

kernelTest.each([
  ["never increase", [2, 3], 0],
  ["the steps have 3 rows, and the gates 5", [2, 1], 0],
  ["does not suit this kind of cell", [2, 2, 1], 3],
  ["index 4 is out of range", [2, 2, 1], 4],
])("the kernel refuses with: %s", (message, sizes, kind) => {
  const outputs = [zeros([5, 1]), zeros([2, 1]), null, zeros([5, 1]), null];
  const operands = [null, ones([2, 1]), null, ones([1, 1]), null, tensor(sizes, { dtype: "int64" })];
  expect(() => kernel("recurrence")(...outputs, ...operands, kind, false)).toThrow(message);
});
