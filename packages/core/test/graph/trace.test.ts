import { defineFunction, ones, rand, randn, tensor } from "@x/core";
import { dropDeadValues, isSameView, replay, trace } from "@x/core/internal";
import fc from "fast-check";
import { expect, test } from "vitest";
import { functionOf, inputsOf, programs } from "./random-programs.js";

const namesOf = (graph) => dropDeadValues(graph).nodes.map(({ op }) => op.name);

test("a traced program gives on other inputs what the program gives", () => {
  fc.assert(
    fc.property(programs, (program) => {
      const run = functionOf(program);
      const graph = dropDeadValues(trace("test", run, inputsOf(program, 1)));
      const [got, expected] = [replay(graph, inputsOf(program, 2)), run(...inputsOf(program, 2))];
      expect(got.map(({ shape }) => shape)).toEqual(expected.map(({ shape }) => shape));
      for (const [index, output] of got.entries()) {
        expect(output.allclose(expected[index], { rtol: 1e-4, atol: 1e-5 })).toBe(true);
      }
    }),
    { seed: 19, numRuns: 400 },
  );
});

test("a write through a view rebuilds the whole, and leaves the caller's tensor alone", () => {
  const input = ones([2, 3]);
  const model = (x) => {
    x.t().select(0, 1).mul_(2);
    return x;
  };
  const graph = trace("test", model, [input]);
  expect(namesOf(graph)).toEqual(["permute", "select", "mul", "replaceSelect", "permute"]);
  expect([...graph.changedInputs]).toEqual([[0, graph.outputs[0]]]);
  expect(input.sum().item()).toBe(6);
});

test("a constant is the model's own tensor, once, however it is reached", () => {
  const weight = randn([3, 3]);
  const { constants } = trace("test", (x) => x.matmul(weight.detach().t()).add(weight), [ones([3, 3])]);
  expect([...constants.values()].map((constant) => isSameView(constant, weight))).toEqual([true]);
  expect(isSameView(weight.t(), weight)).toBe(false);
});

test("the caller chooses which operations stay whole, but a user's function never does", () => {
  const twice = defineFunction({ forward: (_, x) => x.mul(2), backward: (_, grad) => grad });
  const model = (x) => twice(x).logsumexp(1);
  const namesIf = (isWhole) => namesOf(trace("test", model, [ones([2, 3])], { keepsWhole: () => isWhole }));
  expect(namesIf(true)).toEqual(["mul", "logsumexp"]);
  expect(namesIf(false)).toContain("exp");
});

const state = ones([2]);
test.each([
  ["item", (x) => x.mul(x.sum().item()), "reads a value"],
  ["toArray", (x) => tensor(x.toArray()), "reads a value"],
  ["nonzero", (x) => x.nonzero(), "gives a shape"],
  ["uniform", (x) => x.add(rand([2])), "draws random"],
  ["add", (x) => state.add_(x), "changes a tensor"],
])("%s is refused by name and line", (op, model, deed) => {
  expect(() => trace("test", model, [ones([2])])).toThrow(
    new RegExp(`^test: ${op} at .*trace.test.ts:\\d+:\\d+ ${deed}`),
  );
  expect(state.toArray()).toEqual([1, 1]);
});
